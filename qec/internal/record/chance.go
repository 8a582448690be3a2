package record

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A pauli is an error on one site, or a logical class in the paper's model. Errors multiply by exclusive or.
type pauli = uint8

const (
	identity pauli = iota
	pauliZ
	pauliX
	pauliY
	paulis
)

// An outcome is what befalls a site in a cycle: the pauli of its flip, and the bit rotated if its
// rotation counts as a Z.
type outcome = uint8

const (
	rotated  outcome = paulis
	outcomes         = 2 * paulis
)

func flipOf(o outcome) pauli { return o &^ rotated }

func errorOf(o outcome) pauli { return flipOf(o) ^ o/rotated*pauliZ }

// pauliChances holds a probability or a weight for each pauli.
type pauliChances [paulis]float64

// withRotations appends each site's chances of an error, where its rotation is one more Z flip.
func withRotations(into, flips []pauliChances, rotations []float64) []pauliChances {
	for q, chances := range flips {
		rotation := rotationAt(rotations, q)
		var both pauliChances
		for p := range paulis {
			both[p] = (1-rotation)*chances[p] + rotation*chances[p^pauliZ]
		}
		into = append(into, both)
	}
	return into
}

// rotationAt returns the chance of a site's rotation. The sites after the last angle have none.
func rotationAt(rotations []float64, site int) float64 {
	if site >= len(rotations) {
		return 0
	}
	return rotations[site]
}

// tempered returns the chances raised to a power, and normalised.
func (c pauliChances) tempered(power float64) pauliChances {
	for p, chance := range c {
		c[p] = math.Pow(chance, power)
	}
	floats.Scale(1/floats.Sum(c[:]), c[:])
	return c
}

// dice is the random stream of one lane.
type dice struct{ rand.PCG }

// uniform draws from [0, 1).
func (d *dice) uniform() float64 {
	const mantissaBits = 53
	return float64(d.Uint64()>>(64-mantissaBits)) / (1 << mantissaBits)
}

// pick is pickIndex among a few weights.
func (d *dice) pick(weights []float64) uint8 { return uint8(d.pickIndex(weights)) }

// pickIndex draws an index in proportion to its weight.
func (d *dice) pickIndex(weights []float64) int {
	total := 0.0
	for _, weight := range weights {
		total += weight
	}
	left := d.uniform() * total
	picked := 0
	for i, weight := range weights {
		if weight > 0 && left >= 0 {
			picked = i
			left -= weight
		}
	}
	return picked
}

// rareEvents draws independent events, with one random number where none of them happens.
type rareEvents struct {
	places  []int     // of the events that can happen
	chances []float64 // of each of those
	anyFrom []float64 // the chance of this event or a later one
}

func newRareEvents(chances []float64) *rareEvents {
	e := &rareEvents{}
	for place, chance := range chances {
		if chance > 0 {
			e.places = append(e.places, place)
			e.chances = append(e.chances, chance)
		}
	}
	e.anyFrom = make([]float64, len(e.chances))
	later := 0.0
	for i, chance := range slices.Backward(e.chances) {
		later = chance + (1-chance)*later
		e.anyFrom[i] = later
	}
	return e
}

// draw appends the places of the events that happen.
func (e *rareEvents) draw(into []int, d *dice) []int {
	for i := 0; i < len(e.places); i++ {
		u := d.uniform()
		if u >= e.anyFrom[i] {
			break
		}
		for ; u >= e.chances[i] && i+1 < len(e.places); i++ {
			u = (u - e.chances[i]) / (1 - e.chances[i])
		}
		into = append(into, e.places[i])
	}
	return into
}
