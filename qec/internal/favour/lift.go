package favour

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// lift is the distribution of one cycle's angles times exp(Σ stiffness·θ²/2) over some qubits.
type lift struct {
	qubits    []int
	stiffness []float64
	// logNorm is the logarithm of that factor's mean.
	logNorm float64
	// The field h of the package comment is fieldMean + fieldRoot·normals.
	fieldMean []float64
	fieldRoot *mat.TriDense
}

// normal is a Gaussian over a lift's qubits, which is changed one qubit's stiffness at a time.
type normal struct {
	mean       []float64
	covariance [][]float64
}

func marginal(mean []float64, covariance [][]float64, qubits []int) normal {
	var n normal
	for _, p := range qubits {
		row := make([]float64, len(qubits))
		for j, q := range qubits {
			row[j] = covariance[p][q]
		}
		n.mean = append(n.mean, mean[p])
		n.covariance = append(n.covariance, row)
	}
	return n
}

// stiffen multiplies the density by exp(more·θᵢ²/2), which changes the covariance by rank one.
func (n normal) stiffen(i int, more float64) {
	column := append([]float64(nil), n.covariance[i]...)
	gain := more / (1 - more*column[i])
	floats.AddScaled(n.mean, gain*n.mean[i], column)
	for j, row := range n.covariance {
		floats.AddScaled(row, gain*column[j], column)
	}
}

// wantedStiffness is the one at which exp(stiffness·θ²/2) rises with θ as |sin 2θ|^power does, at a
// given mean square. Near a quarter turn a larger angle does no more harm.
func wantedStiffness(power, meanSquare float64) float64 {
	const saturation = 4. / 3 // 2θ·cot 2θ ≈ 1 − 4θ²/3
	return power * max(0, 1/meanSquare-saturation)
}

// consistentStiffness returns the stiffness of one angle that is the wanted one at the mean square
// that it causes. mean and variance are those without it.
func consistentStiffness(power, mean, variance float64) float64 {
	const halvings = 24
	low, high := 0.0, min(1/variance, wantedStiffness(power, mean*mean+variance))
	for range halvings {
		stiffness := (low + high) / 2
		growth := 1 / (1 - stiffness*variance)
		meanSquare := variance*growth + mean*mean*growth*growth
		if stiffness < wantedStiffness(power, meanSquare) {
			low = stiffness
		} else {
			high = stiffness
		}
	}
	return low
}

// fitStiffness returns the stiffness of each qubit, and leaves n as the lifted distribution.
func (n normal) fitStiffness(power float64) []float64 {
	const sweeps = 3
	// The first guess is right for independent and for identical angles, and never too stiff to be normalised.
	stiffness := make([]float64, len(n.mean))
	for i, row := range n.covariance {
		kin := 0.0
		for j, covariance := range row {
			kin += math.Abs(covariance) / math.Sqrt(row[i]) / math.Sqrt(n.covariance[j][j])
		}
		stiffness[i] = wantedStiffness(power, row[i]+n.mean[i]*n.mean[i]) / (1 + power*kin)
	}
	for i, guess := range stiffness {
		n.stiffen(i, guess)
	}
	for range sweeps {
		for i, old := range stiffness {
			shrink := 1 / (1 + old*n.covariance[i][i]) // takes the qubit's own stiffness away
			stiffness[i] = consistentStiffness(power, n.mean[i]*shrink, n.covariance[i][i]*shrink)
			n.stiffen(i, stiffness[i]-old)
		}
	}
	return stiffness
}

// newLift imitates Π|θ|^power over the qubits, which must all have some variance.
func newLift(mean []float64, covariance [][]float64, qubits []int, power float64) lift {
	n := marginal(mean, covariance, qubits)
	stiffness := n.fitStiffness(power)
	var l lift
	var kept []int // places among the qubits
	for i, q := range qubits {
		if stiffness[i] > 0 {
			kept = append(kept, i)
			l.qubits = append(l.qubits, q)
			l.stiffness = append(l.stiffness, stiffness[i])
			l.fieldMean = append(l.fieldMean, stiffness[i]*n.mean[i])
		}
	}
	if len(kept) == 0 {
		return l
	}
	// With D the stiffness and Σ the lifted covariance, the field has the covariance D + DΣD.
	field := mat.NewSymDense(len(kept), nil)
	for a, i := range kept {
		for b, j := range kept[:a] {
			field.SetSym(a, b, stiffness[i]*n.covariance[i][j]*stiffness[j])
		}
		field.SetSym(a, a, stiffness[i]*(1+n.covariance[i][i]*stiffness[i]))
	}
	var root mat.Cholesky
	positive := root.Factorize(field)
	if !positive {
		return lift{} // rounding has spoilt it; drawing plainly is always right
	}
	l.fieldRoot = &mat.TriDense{}
	root.LTo(l.fieldRoot)
	for a, q := range l.qubits {
		l.logNorm += math.Log(l.fieldRoot.At(a, a)/math.Sqrt(l.stiffness[a])) + mean[q]*l.fieldMean[a]/2
	}
	return l
}

// drawField appends a value of the field for each of the lift's qubits.
func (l *lift) drawField(into []float64, rng *rand.Rand) []float64 {
	for range l.qubits {
		into = append(into, rng.NormFloat64())
	}
	// The root is lower triangular, so going upwards needs no second buffer.
	for a := len(into) - 1; a >= 0; a-- {
		root := l.fieldRoot.RawTriangular()
		into[a] = l.fieldMean[a] + floats.Dot(root.Data[a*root.Stride:][:a+1], into[:a+1])
	}
	return into
}
