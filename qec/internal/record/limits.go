package record

import (
	"fmt"
	"math"

	"github.com/proseqec/proseqec/qec/internal/amplitude"
	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/logical"
	"github.com/proseqec/proseqec/qec/internal/prepared"
)

// The most bits that a label may have, in the paper's model and with a circuit.
const (
	MaxBits        = 13
	MaxCircuitBits = 14
)

// maxEntries bounds sites × labels, the size of the tables that errors and paths are drawn from.
const maxEntries = 1 << 22

// labelBits counts the bits of the syndrome and the class that the faults can change.
func labelBits(code *prepared.Code, faults fault.Faults) int {
	if faults.FlipsBits() {
		return code.N + 1
	}
	return len(code.Checks) + 1
}

// Check refuses a code that is too large.
func Check(code *prepared.Code, faults fault.Faults) error {
	const repair = `use the decoder "matching"`
	bits := labelBits(code, faults)
	switch {
	case bits > MaxBits && faults.FlipsBits():
		return fmt.Errorf("the code is too large for exact decoding of X and Y flips: it has %d qubits, "+
			"and the limit is %d; %s", code.N, MaxBits-1, repair)
	case bits > MaxBits:
		return fmt.Errorf("the code is too large for exact decoding of misread syndromes: its errors have "+
			"2^%d labels, and the limit is 2^%d; %s", bits, MaxBits, repair)
	case code.N<<bits > maxEntries:
		return fmt.Errorf("the code is too large for exact decoding of misread syndromes: it has %d qubits, "+
			"and with 2^%d labels the limit is %d; %s", code.N, bits, maxEntries>>bits, repair)
	}
	return nil
}

// CheckCircuit refuses a circuit that is too large. A coherent run needs the amplitudes of its classes, and
// not just their chances.
func CheckCircuit(c *prepared.Circuit, faults fault.Faults, coherent bool) error {
	const mostProductCost = 4e6 // nanoseconds
	flipped := c.WithFlips(faults)
	bits := flipped.Errors.LabelBits()
	if bits > MaxCircuitBits {
		return fmt.Errorf("its errors have 2^%d labels, and the limit is 2^%d", bits, MaxCircuitBits)
	}
	if sites := len(sitesOf(flipped)); sites<<bits > maxEntries {
		return fmt.Errorf("it has %d axes and flipping qubits, and with 2^%d labels the limit is %d",
			sites, bits, maxEntries>>bits)
	}
	if group := logical.GroupOf(c.Circuit); group.ProductCost(coherent) > mostProductCost {
		return fmt.Errorf("the rotations make 2^%d logical operators that do not all commute, too many to multiply "+
			"in each cycle; use the protocol lt or pt", group.Bits())
	}
	return nil
}

// passCost returns about the nanoseconds of one lane's forward pass through a cycle.
func passCost(blends float64, labelBits int) float64 {
	const perLabel, perBlend = 0.75, 0.14
	return math.Ldexp(perLabel+perBlend*blends, labelBits)
}

// blendsOfPauli is the number of blends for a site with all Pauli errors. Any other takes one.
const blendsOfPauli = 3

// usualPasses are the decoder's and that of the usual paths.
const usualPasses = 2

func paperPassCost(code *prepared.Code, faults fault.Faults) float64 {
	if faults.Misread == nil {
		return 0
	}
	blends := float64(code.N)
	if faults.FlipsBits() {
		blends *= blendsOfPauli
	}
	return passCost(blends, min(labelBits(code, faults), MaxBits))
}

// Cost returns about the nanoseconds that one cycle of one favoured run takes, with only the usual paths.
func Cost(code *prepared.Code, faults fault.Faults) float64 {
	const fixed, perQubit = 60, 6
	const perAmplitude = 0.015 // and qubit
	amplitudes := math.Ldexp(1, min(len(code.Checks)+1, MaxBits))
	return fixed + float64(code.N)*(perQubit+perAmplitude*amplitudes) + usualPasses*paperPassCost(code, faults)
}

// CancellingCost returns the most that further kinds of path add to Cost, where the rotations may cancel.
func CancellingCost(code *prepared.Code, faults fault.Faults) float64 {
	if faults.Misread == nil || Check(code, faults) != nil {
		return 0
	}
	passes := 0.0
	if faults.FlipsBits() {
		passes++
	}
	if mayCancelWholly(code.Table.Columns, 1) {
		passes++
	}
	return passes * paperPassCost(code, faults)
}

// CircuitCost is Cost for a circuit, with the kinds of path that it is likely to need.
func CircuitCost(c *prepared.Circuit, faults fault.Faults, coherent bool) float64 {
	const (
		fixed, perSite, perClass = 100, 8, 15
		products                 = 1.5  // in a cycle, with those of the syndromes that are not drawn
		unremembered             = 0.15 // the share of the passes that run without misreads
	)
	flipped := c.WithFlips(faults)
	sites := len(c.Axes) + len(flipped.Flips)
	group := logical.GroupOf(c.Circuit)
	cost := fixed + perSite*float64(sites) + amplitude.TableCost(c) + perClass*float64(group.Classes())
	if coherent {
		cost += products * group.ProductCost(true)
	} else {
		cost += group.ProductCost(false)
	}
	bits := flipped.Errors.LabelBits()
	if bits > MaxCircuitBits {
		return cost
	}

	blends := 0.0
	for _, s := range sitesOf(flipped) {
		blends++
		if s.x != absent {
			blends += blendsOfPauli - 1
		}
	}
	families := 1.0
	if flipped.Flips != nil {
		families++
	}
	if faults.FlipsBits() || !c.Commutes() {
		families++ // errors of several kinds are often uneven
	}
	if faults.Misread == nil {
		return cost + unremembered*families*passCost(blends, bits)
	}
	if mayCancelWholly(c.Columns(), len(c.Classes)) {
		families++
	}
	return cost + (1+families)*passCost(blends, bits)
}
