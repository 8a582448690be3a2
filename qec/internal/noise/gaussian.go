package noise

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// MaxSigma bounds standard deviations and means, in radians, well inside the range of the kernels.
const MaxSigma = lanes.MaxAngle / 1000

// Gaussian is a sum of independent normal parts and a constant mean.
type Gaussian struct {
	Mean  []float64
	Parts []Separable
	// Whole holds covariances over all cycles, with index cycle·n + qubit.
	Whole []*Covariance
}

// Separable has the covariance Space × (correlation at the lag between two cycles).
type Separable struct {
	Space *Covariance
	// Tau gives the correlation exp(−lag/Tau), unless Series is set.
	Tau    float64
	Series *Series
}

// Series is any stationary correlation in time.
type Series struct {
	// Lags returns the correlations at lags below count, starting with 1.
	Lags func(count int) []float64
	// Known is the number of lags that there are.
	Known int
	// Unchecked says that the lags come from outside and may be those of no process.
	Unchecked bool
}

// Correlation returns the part's correlation as a function of lags below cycles.
func (s Separable) Correlation(cycles int) func(lag int) float64 {
	if s.Series != nil {
		lags := s.Series.Lags(cycles)
		return func(lag int) float64 { return lags[lag] }
	}
	return func(lag int) float64 {
		if lag == 0 {
			return 1
		}
		return math.Exp(-float64(lag) / s.Tau)
	}
}

// White reports whether the part is independent from cycle to cycle.
func (s Separable) White() bool { return s.Space.rank == 0 || s.Series == nil && s.Tau == 0 }

// Fixed reports whether the angles are just the mean.
func (g *Gaussian) Fixed() bool {
	return len(g.Whole) == 0 && !slices.ContainsFunc(g.Parts, func(s Separable) bool { return s.Space.rank > 0 })
}

// Independent reports whether different cycles are uncorrelated.
func (g *Gaussian) Independent() bool {
	n := len(g.Mean)
	for _, whole := range g.Whole {
		for i, row := range whole.Matrix {
			earlierCycles := row[:i-i%n]
			if !allZero(earlierCycles) {
				return false
			}
		}
	}
	return !slices.ContainsFunc(g.Parts, func(s Separable) bool { return !s.White() })
}

// Symmetric reports whether inverting all of one qubit's angles leaves the distribution as it is.
func (g *Gaussian) Symmetric() bool {
	covariances := slices.Clone(g.Whole)
	for _, part := range g.Parts {
		covariances = append(covariances, part.Space)
	}
	for _, c := range covariances {
		for i, row := range c.Matrix {
			for j, value := range row {
				if value != 0 && (i-j)%len(g.Mean) != 0 {
					return false // two different qubits are correlated
				}
			}
		}
	}
	return allZero(g.Mean)
}

func allZero(values []float64) bool {
	return !slices.ContainsFunc(values, func(value float64) bool { return value != 0 })
}

// Distinct returns how many of the first cycles may differ in distribution.
func (g *Gaussian) Distinct(cycles int) int {
	if len(g.Whole) == 0 {
		return 1
	}
	return cycles
}

// Between returns the covariance between two cycles below cycles, as a function.
func (g *Gaussian) Between(cycles int) func(r, s int) [][]float64 {
	n := len(g.Mean)
	var correlations []func(int) float64
	for _, part := range g.Parts {
		correlations = append(correlations, part.Correlation(cycles))
	}
	return func(r, s int) [][]float64 {
		weights := make([]float64, len(g.Parts))
		for k, correlation := range correlations {
			weights[k] = correlation(max(r-s, s-r))
		}
		return Square(n, func(i, j int) (sum float64) {
			for k, part := range g.Parts {
				sum += weights[k] * part.Space.Matrix[i][j]
			}
			for _, whole := range g.Whole {
				sum += whole.Matrix[r*n+i][s*n+j]
			}
			return sum
		})
	}
}

// Within returns the covariance of one cycle.
func (g *Gaussian) Within(cycle int) [][]float64 { return g.Between(1)(cycle, cycle) }

// Dephasing returns ⟨exp(2iθ)⟩ − 1 for the distinct cycles among the first ones.
func (g *Gaussian) Dephasing(cycles int) [][]complex128 {
	dephasing := make([][]complex128, g.Distinct(cycles))
	for r := range dephasing {
		covariance := g.Within(r)
		for q, mean := range g.Mean {
			ofSpread := complex(math.Expm1(-2*covariance[q][q]), 0)
			dephasing[r] = append(dephasing[r], joint(ofSpread, dephasingOf(mean)))
		}
	}
	return dephasing
}

// dephasingOf returns exp(2i·angle) − 1 without forming a difference from 1.
func dephasingOf(angle float64) complex128 {
	sin, cos := math.Sincos(angle)
	return complex(-2*sin*sin, 2*sin*cos)
}

// Plan implements Source.
func (g *Gaussian) Plan(cycles, _ int) (Plan, error) {
	var plan Plan
	known := math.MaxInt // the cycles for which all correlations are given
	for _, whole := range g.Whole {
		known = min(known, len(whole.Matrix)/len(g.Mean))
		plan.Horizon = known
	}
	for _, part := range g.Parts {
		if part.Series != nil {
			known = min(known, part.Series.Known)
			// Rounding up lets runs of similar length share their realizations.
			powerOfTwo := 1 << bits.Len(uint(cycles-1))
			plan.Horizon = min(known, powerOfTwo)
		}
	}
	if cycles > known {
		return Plan{}, fmt.Errorf("cycles is %d, but the noise's correlations are given for %d cycles only",
			cycles, known)
	}
	return plan, nil
}

// Open implements Source.
func (g *Gaussian) Open(plan Plan) (*Process, error) {
	n := len(g.Mean)
	process := &Process{Dephasing: g.Dephasing(max(1, plan.Horizon))}
	var makers []func() Stream
	for _, part := range g.Parts {
		switch {
		case part.Space.rank == 0: // nothing to draw
		case part.Series == nil || plan.Horizon == 1:
			makers = append(makers, exponential(part))
		default:
			maker, warnings, err := stationary(part, plan.Horizon)
			if err != nil {
				return nil, err
			}
			makers = append(makers, maker)
			process.Warnings = append(process.Warnings, warnings...)
		}
	}
	for _, whole := range g.Whole {
		newDraw := whole.drawer()
		makers = append(makers, func() Stream {
			return &held{rows: make([]lanes.Row, len(whole.Matrix)), n: n, draw: newDraw()}
		})
	}
	if len(makers) == 0 || !allZero(g.Mean) {
		makers = append(makers, fixedAt(g.Mean))
	}
	process.NewStream = adding(makers, n)
	return process, nil
}

// drawer returns a maker of functions that fill rows with one draw of the covariance.
func (c *Covariance) drawer() func() func(*lanes.Rand, []lanes.Row) error {
	factor := lanes.NewMatrix(c.factor, 1)
	return func() func(*lanes.Rand, []lanes.Row) error {
		normals := lanes.NormalRows(c.rank)
		return func(rng *lanes.Rand, rows []lanes.Row) error {
			rng.Normals(normals)
			factor.Apply(rows, normals, 0)
			return nil
		}
	}
}

// constant is a stream with the same angles in every cycle and lane.
type constant []lanes.Row

func fixedAt(angles []float64) func() Stream {
	rows := make(constant, len(angles))
	for q, angle := range angles {
		rows[q].Fill(angle)
	}
	return func() Stream { return rows }
}

func (constant) Start(*lanes.Rand, *lanes.Row) error { return nil }
func (c constant) Next() []lanes.Row                 { return c }

// recursion is the AR(1) process θ ← memory·θ + kick·normals, started in its stationary state.
type recursion struct {
	// These never change, and the streams of a process share them.
	first  *lanes.Matrix // the factor, which turns normals into the first cycle's angles
	kick   *lanes.Matrix // the factor times √(1 − memory²); empty for static noise
	memory float64       // the correlation between neighbouring cycles
	rank   int           // the rows of normals that a cycle takes

	// Start resets these for each batch.
	rng     *lanes.Rand
	started bool // whether Next has returned the first cycle
	unused  int  // how many rows at the front of normals are still fresh

	normals []lanes.Row
	angles  []lanes.Row // of the current cycle, a row per qubit
}

// exponential returns a maker of streams with the correlation exp(−lag/part.Tau).
func exponential(part Separable) func() Stream {
	space := part.Space
	first := lanes.NewMatrix(space.factor, 1)
	kick := lanes.NewMatrix(space.factor, math.Sqrt(-math.Expm1(-2/part.Tau)))
	// Normals come in pairs of rows, so an odd rank draws for two cycles at once.
	rowsPerDraw := space.rank
	if space.rank%2 == 1 {
		rowsPerDraw *= 2
	}
	return func() Stream {
		return &recursion{
			first:   first,
			kick:    kick,
			memory:  math.Exp(-1 / part.Tau),
			rank:    space.rank,
			normals: make([]lanes.Row, rowsPerDraw),
			angles:  make([]lanes.Row, len(space.Matrix)),
		}
	}
}

// fresh returns a row of unused normals per column of the factor.
func (s *recursion) fresh() []lanes.Row {
	if s.unused == 0 {
		s.rng.Normals(s.normals)
		s.unused = len(s.normals)
	}
	s.unused -= s.rank
	return s.normals[s.unused : s.unused+s.rank]
}

func (s *recursion) Start(rng *lanes.Rand, _ *lanes.Row) error {
	s.rng = rng
	s.started = false
	s.unused = 0
	s.first.Apply(s.angles, s.fresh(), 0)
	return nil
}

func (s *recursion) Next() []lanes.Row {
	if s.started && s.kick.Terms() > 0 {
		s.kick.Apply(s.angles, s.fresh(), s.memory)
	}
	s.started = true
	return s.angles
}

// Check refuses correlations in time that no process has. Very long ones are checked in part.
func (g *Gaussian) Check(plan Plan) error {
	const mostLags = 1 << 16
	for _, part := range g.Parts {
		if part.Series != nil && part.Series.Unchecked {
			if _, _, err := part.Series.signals(min(plan.Horizon, mostLags), maxHeld); err != nil {
				return err
			}
		}
	}
	return nil
}

// AveragesToFlips reports whether each rotation of a run is, on average, an independent flip of its axis. That holds
// for independent angles that are as likely to have either sign.
func (g *Gaussian) AveragesToFlips(cycles int) bool {
	return (cycles == 1 || g.Independent()) && g.Symmetric()
}
