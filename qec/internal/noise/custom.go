package noise

import (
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
}

// Plan implements Source.
func (c Custom) Plan(cycles, _ int) (Plan, error) {
	return Plan{Horizon: cycles}, checkHeld(cycles, c.Qubits)
}

// Open implements Source.
func (c Custom) Open(plan Plan) (*Process, error) {
	process := &Process{
		Dephasing: make([][]complex128, 1),
		NewStream: func() Stream { return c.newStream(plan.Horizon) },
	}
	for _, p := range c.Flips {
		process.Dephasing[0] = append(process.Dephasing[0], complex(-2*p, 0))
	}
	var err error
	if c.Flips == nil {
		process.Dephasing[0], err = c.estimate(plan.Horizon)
	}
	return process, err
}

// newStream calls the sampler once for each lane of a batch.
func (c Custom) newStream(cycles int) Stream {
	angles := c.newRealization(cycles)
	drawBatch := func(rng *lanes.Rand, rows []lanes.Row) error {
		for lane := range lanes.Width {
			if err := c.draw(rng.Scalar, angles); err != nil {
				return err
			}
			for r, row := range angles {
				for q, angle := range row {
					rows[r*c.Qubits+q][lane] = angle
				}
			}
		}
		return nil
	}
	return &held{rows: make([]lanes.Row, cycles*c.Qubits), n: c.Qubits, draw: drawBatch}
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
			err = fmt.Errorf("the sampler panicked while filling %d cycles of %d qubits: %v",
				len(angles), c.Qubits, cause)
		}
	}()
	for _, row := range angles {
		clear(row)
	}
	c.Sample(rng, angles)
	for r, row := range angles {
		if len(row) != c.Qubits {
			return fmt.Errorf("the sampler left %d angles in cycle %d; the code has %d qubits",
				len(row), r+1, c.Qubits)
		}
		for q, angle := range row {
			if !(math.Abs(angle) <= MaxSigma) {
				return fmt.Errorf("the sampler gave the angle %g for qubit %d in cycle %d; angles lie within ±%g rad",
					angle, q+1, r+1, MaxSigma)
			}
		}
	}
	return nil
}

// estimate averages over cycles, and over qubits too unless they differ significantly, so that
// sampling noise does not break the decoder's ties.
func (c Custom) estimate(cycles int) ([]complex128, error) {
	const (
		fewestDraws, mostDraws = 256, 8192
		angleBudget            = 1 << 23 // over all draws, where their limits allow
		significant            = 5       // standard errors
		seed                   = 4
	)
	draws := min(mostDraws, max(fewestDraws, angleBudget/(cycles*c.Qubits)))
	rng := rand.New(rand.NewPCG(seed, seed))
	angles := c.newRealization(cycles)
	means := make([]complex128, c.Qubits)
	excess := make([][]float64, c.Qubits) // of each qubit over the mean of all, draw by draw
	var pooled complex128
	for range draws {
		if err := c.draw(rng, angles); err != nil {
			return nil, err
		}
		sums := make([]complex128, c.Qubits)
		var total complex128
		for _, row := range angles {
			for q, angle := range row {
				d := dephasingOf(angle) / complex(float64(cycles*draws), 0)
				sums[q] += d
				total += d / complex(float64(c.Qubits), 0)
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
