package datasets

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/proseqec/proseqec/qec"
)

// sizedStudy is a study's use of the distance. The study is read as if it named the code of its first
// family and distance, and addAxes then makes the code follow the sweep.
type sizedStudy struct {
	source       value // without families, and without a sweep over the distance
	families     []string
	distances    []int
	cyclesFollow bool
	// The places in the sweep as it was written, or -1.
	codeAxis, distanceAxis int
}

func indexOfKey(members []member, key string) int {
	return slices.IndexFunc(members, func(m member) bool { return m.key == key })
}

// readSizes takes the distance out of a study. One that has none stays as it is.
func readSizes(source value) (sizedStudy, error) {
	s := sizedStudy{source: source, codeAxis: -1, distanceAxis: -1}
	top, err := source.members()
	if err != nil {
		return s, err
	}
	var sweep []member
	sweepAt := indexOfKey(top, "sweep")
	if sweepAt >= 0 {
		sweep, _ = top[sweepAt].members() // the study's own reader reports a mistake here
	}
	cyclesAt := indexOfKey(top, "cycles")
	s.cyclesFollow = cyclesAt >= 0 && top[cyclesAt].String() == distanceKey
	if s.distances, err = plainOrSwept(distanceKey, top, sweep, natural); err != nil {
		return s, err
	}
	switch {
	case s.distances == nil && s.cyclesFollow:
		return s, errors.New(`"cycles": "distance" needs a distance, as in "code": "surface", "distance": 5`)
	case s.distances == nil:
		return s, nil
	case s.cyclesFollow && indexOfKey(sweep, "cycles") >= 0:
		return s, errors.New("the cycles follow the distance, and are swept too; keep one")
	}
	if s.families, err = plainOrSwept("code", top, sweep, familyName); err != nil {
		return s, err
	}
	if err = s.checkCodes(); err != nil {
		return s, err
	}

	s.codeAxis = indexOfKey(sweep, "code")
	s.distanceAxis = indexOfKey(sweep, distanceKey)
	isSize := func(m member) bool { return m.key == "code" || m.key == distanceKey }
	if sweep != nil {
		top[sweepAt].value = objectOf(slices.DeleteFunc(sweep, isSize))
	}
	if s.cyclesFollow {
		top[cyclesAt].value = value(strconv.Itoa(s.distances[0]))
	}
	first, err := memberName(s.families[0], s.distances[0])
	s.source = objectOf(append(slices.DeleteFunc(top, isSize), member{"code", value(strconv.Quote(first))}))
	return s, err
}

// plainOrSwept returns the values that a key takes in the sweep, or else its one value, or else nil.
func plainOrSwept[T any](key string, top, sweep []member, parse func(value) (T, error)) ([]T, error) {
	var values []T
	if i := indexOfKey(top, key); i >= 0 {
		values = make([]T, 1)
		if err := (keys{key: into(&values[0], parse)}).set(top[i]); err != nil {
			return nil, err
		}
	}
	i := indexOfKey(sweep, key)
	if i < 0 {
		return values, nil
	}
	values, err := listOf(parse)(sweep[i].value)
	if err == nil && len(values) == 0 {
		err = errors.New("the list is empty")
	}
	if err != nil {
		return nil, fmt.Errorf("sweep: %s: %w", key, err)
	}
	return values, nil
}

func familyName(v value) (string, error) {
	if !v.startsWith('"') {
		return "", v.wanted(`a family such as "surface", which a distance needs`)
	}
	return v.String(), nil
}

// checkCodes finds a family that lacks one of the distances before anything runs.
func (s sizedStudy) checkCodes() error {
	if s.families == nil {
		return errors.New(`a distance needs a family of codes; add one, such as "code": "surface"`)
	}
	for _, family := range s.families {
		for _, distance := range s.distances {
			if _, err := memberName(family, distance); err != nil {
				return err
			}
		}
	}
	return nil
}

func objectOf(members []member) value {
	var pairs []string
	for _, m := range members {
		key, _ := json.Marshal(m.key) // any string can be written
		pairs = append(pairs, string(key)+":"+string(m.value))
	}
	return value("{" + strings.Join(pairs, ",") + "}")
}

// addAxes puts the sweeps over family and distance back among the others. Each changes its own half
// of the code's name, so they may come in either order.
func (s sizedStudy) addAxes(others []qec.Axis, notes []string) []qec.Axis {
	codes := &familyCodes{notes: notes}
	setFamily := func(m *qec.Model, family string) (err error) {
		_, distance := s.halvesOf(m.Code)
		m.Code, err = codes.get(family, distance)
		return err
	}
	setDistance := func(m *qec.Model, distance int) (err error) {
		if s.cyclesFollow {
			m.Cycles = distance
		}
		family, _ := s.halvesOf(m.Code)
		m.Code, err = codes.get(family, distance)
		return err
	}
	axes := others
	for place := range max(s.codeAxis, s.distanceAxis) + 1 {
		switch place {
		case s.codeAxis:
			axes = slices.Insert(axes, place, qec.Vary("code", s.families, setFamily))
		case s.distanceAxis:
			axes = slices.Insert(axes, place, qec.Vary(distanceKey, s.distances, setDistance))
		}
	}
	return axes
}

// halvesOf returns the family and the distance in a code's name, or the study's first where it has none.
func (s sizedStudy) halvesOf(code *qec.Code) (family string, distance int) {
	if code == nil {
		return s.families[0], s.distances[0]
	}
	family, size, _ := strings.Cut(code.String(), ":")
	distance, err := strconv.Atoi(size)
	if err != nil {
		return family, s.distances[0]
	}
	return family, distance
}
