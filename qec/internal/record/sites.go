package record

import (
	"math/bits"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/logical"
	"github.com/proseqec/proseqec/qec/internal/prepared"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// A site is where a cycle can err independently of all else: it has at most one rotation, and flips that exclude
// each other. In the paper's model the sites are the qubits.
//
// A circuit has a site for each axis, whose Z stands for that axis. A qubit's flips join the site of an axis that
// equals one of them, or else get a site of their own, after the axes. Its Z is then one of the flips, and its X
// and Y are the qubit's other two.
type site struct {
	// z and x are places among the errors of the circuit. x is absent where Z is the only error.
	z, x  int
	flips pauliChances
}

const absent = -1

func sitesOf(f prepared.Flipped) []site {
	axes := f.Rotations.Axes
	var sites []site
	for axis := range axes {
		sites = append(sites, site{z: axis, x: absent, flips: pauliChances{identity: 1}})
	}
	for _, flips := range f.Flips {
		host := absent
		for i, flip := range flips {
			letters := f.Errors.Axes[flip.Place].Letters()
			host = slices.IndexFunc(axes, func(axis stabilizer.Pauli) bool { return axis.Letters() == letters })
			if host != absent {
				flips = slices.Concat(flips[i:], flips[:i])
				break
			}
		}
		s := site{z: flips[0].Place, x: absent, flips: pauliChances{identity: 1}}
		if len(flips) > 1 {
			s.x = flips[1].Place
		}
		for i, flip := range flips {
			s.flips[int(pauliZ)+i] = flip.Chance
			s.flips[identity] = max(0, s.flips[identity]-flip.Chance)
		}
		if host == absent {
			sites = append(sites, s)
		} else {
			sites[host] = s
		}
	}
	return sites
}

// probe is a Pauli operator, by the bits of a label whose parity says whether an error anticommutes with it.
//
// Errors with one label differ by stabilizers, so for an axis that is true of just one of them. But a stabilizer
// that is left on the qubits changes nothing.
type probe label

func (p probe) sees(l label) bool { return bits.OnesCount16(label(p)&l)&1 == 1 }

func probesOf(errors *prepared.Circuit, operators []stabilizer.Pauli) []probe {
	probes := make([]probe, len(operators))
	byBit := gf2.Duals(slices.Concat(errors.Classes, errors.Checks), len(errors.Axes))
	for i, operator := range operators {
		for _, bit := range gf2.Apply(byBit, errors.InvertedBy(operator)).Ones() {
			probes[i] |= 1 << bit
		}
	}
	return probes
}

func newCircuitLabels(f prepared.Flipped, sites []site, misreads []float64) *labels {
	algebra := logical.NewAlgebra(logical.GroupOf(f.Errors.Circuit))
	l := &labels{count: 1 << f.Errors.LabelBits(), classes: algebra.Classes(), algebra: algebra}
	columns := f.Errors.Columns()
	for _, s := range sites {
		z, x, errors := label(columns[s.z]), label(0), pauliX
		if s.x != absent {
			x, errors = label(columns[s.x]), paulis
		}
		l.columns = append(l.columns, [paulis]label{pauliZ: z, pauliX: x, pauliY: x ^ z})
		l.errors = append(l.errors, errors)
	}
	for i, generator := range probesOf(f.Errors, f.Errors.Code.Generators) {
		l.addReading(generator, fault.At(misreads, i))
	}
	return l
}

// spoilsOf says which of each site's errors invert an angle, if they are left on the qubits.
func spoilsOf(f prepared.Flipped, sites []site) [][paulis]bool {
	spoils := make([][paulis]bool, len(sites))
	for i, s := range sites {
		byZ, byX := f.Rotations.InvertedBy(f.Errors.Axes[s.z]), f.Rotations.Conventional()
		if s.x != absent {
			byX = f.Rotations.InvertedBy(f.Errors.Axes[s.x])
		}
		spoils[i] = [paulis]bool{pauliZ: byZ.Weight() > 0, pauliX: byX.Weight() > 0, pauliY: byX.Plus(byZ).Weight() > 0}
	}
	return spoils
}
