package prepared

import (
	"slices"

	"github.com/proseqec/proseqec/qec/internal/fault"
	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/rotation"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
)

// Flipped is a circuit whose cycles end on Pauli flips. Those may make syndromes and classes that the axes cannot.
type Flipped struct {
	// Rotations has the axes alone.
	Rotations *Circuit
	// Errors has the axes and then every flip that can happen, and so gives the labels of both. It has only
	// those: no Trellis, no Distance, and no flips of its own.
	Errors *Circuit
	// Flips has a list for each qubit with any. Those of one list exclude each other.
	Flips [][]Flip
}

// Flip is a Pauli error on one qubit.
type Flip struct {
	// Place is the flip's among the axes of Errors.
	Place  int
	Chance float64
}

// WithFlips returns the circuit with the flips of the faults, which may have none.
func (c *Circuit) WithFlips(faults fault.Faults) Flipped {
	const letters = "XYZ"
	f := Flipped{Rotations: c, Errors: c}
	var possible []int // each is a qubit times the number of letters, plus a letter
	for q := range c.Code.N {
		var flips []Flip
		for letter, chances := range [len(letters)][]float64{faults.X, faults.Y, faults.Z} {
			if chance := fault.At(chances, q); chance > 0 {
				flips = append(flips, Flip{Place: len(c.Axes) + len(possible), Chance: chance})
				possible = append(possible, q*len(letters)+letter)
			}
		}
		if flips != nil {
			f.Flips = append(f.Flips, flips)
		}
	}
	if possible == nil {
		return f
	}
	key := gf2.New(len(letters)*c.Code.N, possible...).Key()
	errors, known := c.withFlips.Load(key)
	if !known {
		var byLetter [len(letters)][]stabilizer.Pauli
		for letter := range byLetter {
			byLetter[letter] = rotation.About(letters[letter], c.Code.N)
		}
		operators := slices.Clone(c.Axes)
		for _, flip := range possible {
			operators = append(operators, byLetter[flip%len(letters)][flip/len(letters)])
		}
		errors, _ = c.withFlips.LoadOrStore(key, &Circuit{Circuit: rotation.New(c.Code, c.Tableau, operators)})
	}
	f.Errors, _ = errors.(*Circuit) // nothing else is stored
	return f
}
