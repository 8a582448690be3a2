package fault

import (
	"math"
	"testing"
)

// A Pauli channel shrinks each axis of the Bloch sphere, and relaxation does so by exp(−t/2T₁) across
// and exp(−t/T₁) along Z.
func TestRelaxationShrinksTheBlochSphere(t *testing.T) {
	const ratio = 0.3
	shrinking := func(f Faults) [3]float64 {
		x, y, z := At(f.X, 0), At(f.Y, 0), At(f.Z, 0)
		return [3]float64{1 - 2*(y+z), 1 - 2*(x+z), 1 - 2*(x+y)}
	}
	given := Faults{X: []float64{0.02}, Y: []float64{0.05}, Z: []float64{0.11}}
	before, after := shrinking(given), shrinking(given.Relaxed([]float64{ratio}))
	for axis, exponent := range [3]float64{ratio / 2, ratio / 2, ratio} {
		if want := before[axis] * math.Exp(-exponent); math.Abs(after[axis]-want) > 1e-15 {
			t.Errorf("axis %d shrinks by %g, want %g", axis, after[axis], want)
		}
	}
	if !(Faults{}).Relaxed([]float64{0}).None() {
		t.Error("an infinite T₁ flips something")
	}
}

func TestHalfLifeIsWhereTheMeanSignIsAHalf(t *testing.T) {
	f := Faults{X: []float64{1e-3, 0, 0, 0}, Y: []float64{1e-3, 3e-3, 0, 0}, Frame: true}
	cycles := f.HalfLife([][]int{{0, 1}})
	if sign := math.Pow(0.996*0.994, cycles); math.Abs(sign-0.5) > 1e-9 {
		t.Errorf("after %g cycles the mean sign is %g", cycles, sign)
	}
	if !math.IsInf(f.HalfLife([][]int{{2, 3}}), 1) {
		t.Error("a stabilizer without flips fades")
	}
	f.Frame = false
	if !math.IsInf(f.HalfLife([][]int{{0, 1}}), 1) {
		t.Error("a stabilizer fades under active recovery")
	}
}
