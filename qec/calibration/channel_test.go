package calibration

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/proseqec/proseqec/qec"
)

// A cycle gives one cycle's channel when all qubits share an angle.
type cycle func(angle float64) qec.Channel

// rows is a repetition or Shor code. It acts as a repetition code whose angles are the signed sums of its rows.
type rows struct {
	sums    []float64 // of the signs that the eigenspace gives each row's qubits
	columns int
}

// flipProbability returns ⟨sin²θ⟩ for a normal angle.
func flipProbability(mean, variance float64) float64 {
	sin := math.Sin(mean)
	return math.Exp(-2*variance)*sin*sin - math.Expm1(-2*variance)/2
}

// failure is the chance that a majority vote goes wrong when so many rows flip.
func failure(flipped, distance int) float64 {
	switch {
	case 2*flipped > distance:
		return 1
	case 2*flipped == distance:
		return 0.5
	}
	return 0
}

// majorityFailure is the chance that a majority vote over independent flips goes wrong.
func majorityFailure(flips []float64) (total float64) {
	chances := make([]float64, len(flips)+1) // by the number of flips
	chances[0] = 1
	for row, p := range flips {
		for count := row + 1; count > 0; count-- {
			chances[count] = chances[count]*(1-p) + chances[count-1]*p
		}
		chances[0] *= 1 - p
	}
	for count, chance := range chances {
		total += chance * failure(count, len(flips))
	}
	return total
}

// cycle averages over white noise of the given σ on each qubit. The sign of χZI is arbitrary, but fixed.
func (r rows) cycle(protocol qec.Protocol, white float64) cycle {
	distance := len(r.sums)
	if protocol == qec.PT {
		return func(angle float64) qec.Channel {
			qubit, odd := flipProbability(angle, white*white), 0.0
			for range r.columns {
				odd += qubit * (1 - 2*odd)
			}
			return qec.Channel{ZZ: majorityFailure(slices.Repeat([]float64{odd}, distance))}
		}
	}
	variance := float64(r.columns) * white * white
	damping := math.Exp(-2 * variance)
	// Each syndrome adds ±Π sin·cos to χZI. The signs sum to a binomial, and at even distance nothing is left.
	syndromes := float64(distance % 2 * combin.Binomial(distance-1, distance/2))
	return func(angle float64) qec.Channel {
		flips, zi := make([]float64, distance), syndromes
		for row, sum := range r.sums {
			flips[row] = flipProbability(sum*angle, variance)
			zi *= damping * math.Sin(2*sum*angle) / 2
		}
		return qec.Channel{ZZ: majorityFailure(flips), ZI: zi}
	}
}

// libraryCycle serves any code with a table. Other tests hold Model.Channel against a state vector.
func libraryCycle(model qec.Model) cycle {
	single := qec.Model{Code: model.Code, Noise: model.Noise, Eigenspace: model.Eigenspace}
	if model.Protocol == qec.PT {
		single.Protocol = qec.PT
	}
	return func(angle float64) qec.Channel {
		angles := slices.Repeat([]float64{angle}, model.Code.Qubits())
		return qec.Must(single.Channel(context.Background(), angles))
	}
}

// A run says how cycles combine. All products are carried less 1, so that 1e-30 keeps its digits.
type run struct {
	protocol qec.Protocol
	cycles   int
}

// pattern has a 1 for each cycle that is inverted, and repeats.
func (r run) pattern() string {
	switch r.protocol {
	case qec.QECOnly, qec.LT, qec.PT, qec.LDDBound:
		return "0"
	case qec.Echo:
		return "01"
	}
	return string(r.protocol)
}

func (r run) inverted(cycle int) bool {
	pattern := r.pattern()
	return pattern[cycle%len(pattern)] == '1'
}

// change returns a cycle's factor of Γ, less 1.
func (r run) change(c qec.Channel, cycle int) complex128 {
	switch {
	case r.protocol == qec.LT || r.protocol == qec.PT:
		return complex(-2*c.ZZ, 0)
	case r.protocol == qec.LDDBound:
		squareLessOne := 4 * (c.ZI*c.ZI - c.ZZ*(1-c.ZZ))
		return complex(squareLessOne/(1+math.Hypot(1-2*c.ZZ, 2*c.ZI)), 0)
	case r.inverted(cycle):
		return complex(-2*c.ZZ, -2*c.ZI)
	}
	return complex(-2*c.ZZ, 2*c.ZI)
}

// times returns (1 + a)(1 + b) − 1.
func times(a, b complex128) complex128 { return a + b + a*b }

// infidelity takes Γ − 1.
func infidelity(change complex128) float64 { return -real(change) / 3 }

// through returns Γ − 1 after a channel for each cycle.
func (r run) through(channels []qec.Channel) (total complex128) {
	for cycle, c := range channels {
		total = times(total, r.change(c, cycle))
	}
	return total
}

// constant returns the infidelity when all cycles have one channel.
func (r run) constant(c qec.Channel) float64 {
	period := len(r.pattern())
	channels := slices.Repeat([]qec.Channel{c}, period)
	total, power := r.through(channels[:r.cycles%period]), r.through(channels)
	for periods := r.cycles / period; periods > 0; periods /= 2 {
		if periods%2 == 1 {
			total = times(total, power)
		}
		power = times(power, power)
	}
	return infidelity(total)
}

// accuracy is the relative error that every reference is allowed.
const accuracy = 1e-7

// A reference is an exact infidelity, with a bound on its relative error.
type reference struct{ value, tolerance float64 }

// refine doubles a resolution until two results agree. If they never do, as at the kink that the bound has at
// strong noise, the last two gaps are the tolerance: one alone may be small by chance.
func refine(coarsest, finest int, at func(resolution int) float64) reference {
	value := at(coarsest)
	var gap, earlierGap float64
	for resolution := 2 * coarsest; resolution <= finest; resolution *= 2 {
		finer := at(resolution)
		earlierGap, gap = gap, math.Abs(value/finer-1)
		value = finer
		if gap <= accuracy {
			return reference{value, accuracy}
		}
	}
	return reference{value, earlierGap + gap}
}
