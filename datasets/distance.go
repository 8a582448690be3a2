package datasets

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/proseqec/proseqec/qec"
)

// distanceKey names the axis, as qec's fits expect, and the key of a study.
const distanceKey = "distance"

// families are the names that [Code] completes with a distance.
var families = []string{"repetition", "surface", "xzzx", "shor", "colour", "color", "toric"}

// OverDistance sweeps the code over a family: repetition, surface, xzzx, shor, colour or toric. It
// replaces the model's Code, which cannot be swept besides. [qec.Result.Lambda] and [qec.Result.Crossing]
// fit along this axis. Noise that has a value per qubit cannot follow it.
//
//	model.Run(ctx, datasets.OverDistance("surface", 3, 5, 7))
func OverDistance(family string, distances ...int) qec.Axis {
	return overDistance(family, distances, false)
}

// OverDistanceAndCycles is [OverDistance] with as many cycles as the distance. Do not sweep the
// cycles besides.
func OverDistanceAndCycles(family string, distances ...int) qec.Axis {
	return overDistance(family, distances, true)
}

func overDistance(family string, distances []int, cyclesFollow bool) qec.Axis {
	codes := &familyCodes{}
	return qec.Vary(distanceKey, distances, func(m *qec.Model, distance int) (err error) {
		if cyclesFollow {
			m.Cycles = distance
		}
		m.Code, err = codes.get(family, distance)
		return err
	})
}

// familyCodes builds each code once for all the points of a sweep that have it.
type familyCodes struct {
	notes []string
	built sync.Map // by name
}

func (c *familyCodes) get(family string, distance int) (*qec.Code, error) {
	name, err := memberName(family, distance)
	if err != nil {
		return nil, err
	}
	if code, known := c.built.Load(name); known {
		return code.(*qec.Code), nil
	}
	code, err := Code(name)
	if err != nil {
		return nil, err
	}
	code, _ = code.With(qec.CodeInfo{Notes: c.notes}) // only coordinates can be refused
	c.built.Store(name, code)
	return code, nil
}

// memberName returns the name by which [Code] knows the family's code of that distance.
func memberName(family string, distance int) (string, error) {
	lower := strings.ToLower(family)
	switch {
	case !slices.Contains(families, lower):
		return "", fmt.Errorf("a distance needs a family of codes, and %q is none; "+
			"use repetition, surface, xzzx, shor, colour or toric, without a size", family)
	case distance < 2:
		return "", fmt.Errorf("the distance is %d; it must be at least 2", distance)
	case strings.HasPrefix(lower, "colo") && distance%2 == 0:
		return "", fmt.Errorf("the distance is %d, and that of a colour code is odd", distance)
	}
	return fmt.Sprint(lower, ":", distance), nil
}
