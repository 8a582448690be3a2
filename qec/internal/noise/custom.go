package noise

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"

	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// Custom draws from a function that fills one realization, a row per cycle.
type Custom struct {
	Qubits int
	Sample func(rng *rand.Rand, angles [][]float64)
	// Flips holds ⟨sin²θ⟩ per qubit; nil asks for an estimate.
	Flips []float64
	// Placement puts the sampler's angles among those of a cycle. The zero value leaves them as they are.
	Placement Placement
	// Noun is what messages call a place in a cycle, by default a qubit.
	Noun string
}

func (c Custom) placement() Placement {
	if c.Placement.Rows == nil {
		return InOrder(c.Qubits)
	}
	return c.Placement
}

// Plan implements Source.
func (c Custom) Plan(cycles, _ int) (Plan, error) {
	return Plan{Horizon: cycles}, checkHeld(cycles, max(c.Qubits, c.Placement.Size))
}

// Open implements Source.
func (c Custom) Open(plan Plan) (*Process, error) {
	dephasing, err := c.dephasing(plan.Horizon)
	newStream := func() Stream { return c.newStream(plan.Horizon) }
	return &Process{Dephasing: [][]complex128{dephasing}, NewStream: newStream}, err
}

// dephasing returns that of each row. Given flips that share a row count as independent.
func (c Custom) dephasing(cycles int) ([]complex128, error) {
	placement := c.placement()
	dephasing := make([]complex128, placement.Size)
	if c.Flips != nil {
		for i, row := range placement.Rows {
			dephasing[row] = joint(dephasing[row], complex(-2*c.Flips[i], 0))
		}
		return dephasing, nil
	}
	// The rows of other sources stay out of the estimate, or their zeros would keep it from pooling.
	adding, moving := placement.split()
	estimated, err := c.estimate(cycles, adding)
	for i, value := range estimated {
		dephasing[moving.Rows[i]] = value
	}
	return dephasing, err
}

// newStream calls the sampler once for each lane of a batch.
func (c Custom) newStream(cycles int) Stream {
	angles := c.newRealization(cycles)
	placement := c.placement()
	size := placement.Size
	drawBatch := func(rng *lanes.Rand, rows []lanes.Row) error {
		clear(rows)
		for lane := range lanes.Width {
			if err := c.draw(rng.Scalar, angles); err != nil {
				return err
			}
			for r, row := range angles {
				for q, angle := range row {
					rows[r*size+placement.Rows[q]][lane] += angle
				}
			}
		}
		return nil
	}
	return &held{rows: make([]lanes.Row, cycles*size), n: size, draw: drawBatch}
}

// Fingerprint hashes one seeded realization. Faults are left for Plan and sampling to report.
func (c Custom) Fingerprint(cycles int) string {
	if checkHeld(cycles, c.Qubits) != nil {
		return ""
	}
	const seed = 3
	angles := c.newRealization(cycles)
	if c.draw(rand.New(rand.NewPCG(seed, seed)), angles) != nil {
		return ""
	}
	var hash uint64
	for _, row := range angles {
		for _, angle := range row {
			hash = lanes.Mix(hash, math.Float64bits(angle))
		}
	}
	return fmt.Sprintf("%016x", hash)
}

func (c Custom) newRealization(cycles int) [][]float64 {
	angles := make([][]float64, cycles)
	for r := range angles {
		angles[r] = make([]float64, c.Qubits)
	}
	return angles
}

func (c Custom) draw(rng *rand.Rand, angles [][]float64) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the sampler panicked while filling %d cycles of %d angles: %v",
				len(angles), c.Qubits, cause)
		}
	}()
	for _, row := range angles {
		clear(row)
	}
	c.Sample(rng, angles)
	for r, row := range angles {
		if len(row) != c.Qubits {
			return fmt.Errorf("the sampler left %d angles in cycle %d; it was given %d to fill",
				len(row), r+1, c.Qubits)
		}
		for q, angle := range row {
			if !(math.Abs(angle) <= MaxSigma) {
				return fmt.Errorf("the sampler gave the angle %g for %s %d in cycle %d; angles lie within ±%g rad",
					angle, cmp.Or(c.Noun, "qubit"), q+1, r+1, MaxSigma)
			}
		}
	}
	return nil
}

// estimate averages over cycles, and over qubits too unless they differ significantly, so that
// sampling noise does not break the decoder's ties.
func (c Custom) estimate(cycles int, adding Placement) ([]complex128, error) {
	const (
		fewestDraws, mostDraws = 256, 8192
		angleBudget            = 1 << 23 // over all draws, where their limits allow
		significant            = 5       // standard errors
		seed                   = 4
	)
	draws := min(mostDraws, max(fewestDraws, angleBudget/(cycles*c.Qubits)))
	rng := rand.New(rand.NewPCG(seed, seed))
	angles := c.newRealization(cycles)
	added := make([]float64, adding.Size)
	means := make([]complex128, adding.Size)
	excess := make([][]float64, adding.Size) // of each qubit over the mean of all, draw by draw
	var pooled complex128
	for range draws {
		if err := c.draw(rng, angles); err != nil {
			return nil, err
		}
		sums := make([]complex128, adding.Size)
		var total complex128
		for _, row := range angles {
			adding.spreadInto(added, row)
			for q, angle := range added {
				d := dephasingOf(angle) / complex(float64(cycles*draws), 0)
				sums[q] += d
				total += d / complex(float64(adding.Size), 0)
			}
		}
		pooled += total
		for q, sum := range sums {
			means[q] += sum
			excess[q] = append(excess[q], real(sum-total))
		}
	}
	for _, values := range excess {
		mean, spread := stat.MeanStdDev(values, nil)
		if math.Abs(mean) > significant*stat.StdErr(spread, float64(draws)) {
			return means, nil
		}
	}
	for q := range means {
		means[q] = pooled
	}
	return means, nil
}
