package noise

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Covariance is a positive semidefinite matrix with a factor: Matrix = factor·factorᵀ.
type Covariance struct {
	Matrix [][]float64
	factor [][]float64 // rows leave out their trailing zeros
	rank   int
}

// ErrIndefinite marks a matrix with a negative eigenvalue.
var ErrIndefinite = errors.New("not positive semidefinite")

// Square returns an n×n matrix with the given entries.
func Square(n int, entry func(i, j int) float64) [][]float64 {
	rows := make([][]float64, n)
	values := make([]float64, n*n)
	for i := range rows {
		rows[i] = values[i*n : (i+1)*n : (i+1)*n]
		for j := range n {
			rows[i][j] = entry(i, j)
		}
	}
	return rows
}

// Factor takes the Cholesky factor of a symmetric matrix, which may be singular. It keeps the
// given order where it can: that factor is unique and moves smoothly with the matrix, so a seed
// means the same everywhere and the points of a sweep share their random numbers.
func Factor(matrix [][]float64) (*Covariance, error) {
	for _, pivoting := range []bool{false, true} {
		if factor, rank, ok := cholesky(matrix, pivoting); ok {
			return &Covariance{Matrix: matrix, factor: factor, rank: rank}, nil
		}
	}
	return nil, ErrIndefinite
}

// cholesky builds the factor a column at a time. Each variable in turn is the pivot: the part of it
// that the earlier columns do not explain becomes a new column, unless nothing is left of it.
// It is not ok if the matrix is indefinite, or looks so after rounding in this order of pivots.
func cholesky(matrix [][]float64, pivoting bool) (factor [][]float64, rank int, ok bool) {
	// Both are relative to the variances, which may differ by many decades.
	const (
		negligible = 1e-13 // an unexplained share up to this gets no column
		tolerance  = 1e-10 // the most that the factor may miss an entry by
	)
	n := len(matrix)
	factor = make([][]float64, n)
	unexplained := make([]float64, n) // the share of each variance that no column explains yet
	waiting := make([]int, n)         // the variables that have not been the pivot
	for i := range n {
		waiting[i] = i
		if matrix[i][i] > 0 {
			unexplained[i] = 1
		}
	}
	for ; len(waiting) > 0; waiting = waiting[1:] {
		if pivoting {
			moveLargestFirst(waiting, unexplained)
		}
		pivot := waiting[0]
		pivotRow := factor[pivot]
		share := unexplained[pivot]
		root := math.Sqrt(share * matrix[pivot][pivot])
		for _, i := range waiting {
			shared := min(len(pivotRow), len(factor[i]))
			rest := matrix[i][pivot] - floats.Dot(pivotRow[:shared], factor[i][:shared])
			switch {
			case share <= negligible && i != pivot, share < -tolerance:
				// The pivot gets no column, so the earlier ones must explain its covariances too.
				allowed := tolerance * math.Sqrt(matrix[i][i]) * math.Sqrt(matrix[pivot][pivot])
				if !(math.Abs(rest) <= allowed) {
					return nil, 0, false
				}
			case share > negligible && rest != 0:
				if matrix[i][i] == 0 {
					return nil, 0, false // a constant is correlated with nothing
				}
				if i == pivot {
					rest = root * root
				}
				entry := rest / root
				if i != pivot {
					unexplained[i] -= entry * entry / matrix[i][i]
				}
				skipped := rank - len(factor[i]) // zeros that are no longer trailing
				factor[i] = append(factor[i], make([]float64, skipped)...)
				factor[i] = append(factor[i], entry)
			}
		}
		if share > negligible {
			rank++
		}
	}
	return factor, rank, true
}

// moveLargestFirst brings the variable with the largest share to the front of waiting.
func moveLargestFirst(waiting []int, share []float64) {
	const margin = 1e-9 // so that rounding does not choose between equal shares
	for k := 1; k < len(waiting); k++ {
		if share[waiting[k]] > share[waiting[0]]*(1+margin) {
			waiting[0], waiting[k] = waiting[k], waiting[0]
		}
	}
}

// eigen decomposes a symmetric matrix. Its eigenvalues come in rising order.
func eigen(n int, entry func(i, j int) float64, vectors bool) *mat.EigenSym {
	symmetric := mat.NewSymDense(n, nil)
	for i := range n {
		for j := i; j < n; j++ {
			symmetric.SetSym(i, j, entry(i, j))
		}
	}
	var decomposition mat.EigenSym
	decomposition.Factorize(symmetric, vectors)
	return &decomposition
}

// StrengthRange returns the ϱ for which I + ϱ·pattern is a correlation matrix, within [−1, 1].
func StrengthRange(pattern [][]float64) (low, high float64) {
	values := eigen(len(pattern), func(i, j int) float64 { return pattern[i][j] }, false).Values(nil)
	smallest, largest := values[0], values[len(values)-1]
	return -1 / max(1, largest), 1 / max(1, -smallest)
}

// mostRepair is the largest change of a correlation that rounding is taken to explain.
const mostRepair = 0.01

// Measured validates a matrix from outside. If rounding has left it slightly indefinite, the
// negative eigenvalues are dropped, the variances kept, and a warning says so.
func Measured(matrix [][]float64) (c *Covariance, warning string, err error) {
	if err := checkVariances(matrix); err != nil {
		return nil, "", err
	}
	if err := checkCorrelations(matrix); err != nil {
		return nil, "", err
	}
	symmetric := Square(len(matrix), func(i, j int) float64 { return (matrix[i][j] + matrix[j][i]) / 2 })
	c, err = Factor(symmetric)
	if err == nil {
		return c, "", nil
	}
	repaired, lowest, change := dropNegativeModes(symmetric)
	c, err = Factor(repaired)
	if err != nil || change > mostRepair {
		return nil, "", fmt.Errorf("the covariance is %w: its correlation matrix has the eigenvalue %.3g, "+
			"more than rounding explains, so no noise has it", ErrIndefinite, lowest)
	}
	warning = fmt.Sprintf("the covariance was slightly indefinite (eigenvalue %.2g of its correlation matrix) "+
		"and was repaired; no correlation changed by more than %.2g", lowest, change)
	return c, warning, nil
}

// checkVariances refuses a matrix that is not square, or whose diagonal is out of range.
func checkVariances(matrix [][]float64) error {
	const mostVariance = MaxSigma * MaxSigma
	for i, row := range matrix {
		if len(row) != len(matrix) {
			return fmt.Errorf("the covariance is not square: it has %d rows, and row %d has %d entries",
				len(matrix), i+1, len(row))
		}
		if !(row[i] >= 0 && row[i] <= mostVariance) {
			return fmt.Errorf("the covariance has %g at (%d, %d); a variance lies between 0 and %g rad²",
				row[i], i+1, i+1, mostVariance)
		}
	}
	return nil
}

// checkCorrelations refuses entries off the diagonal that are wrong by more than rounding.
func checkCorrelations(matrix [][]float64) error {
	const mostAsymmetry = 1e-6
	for i, row := range matrix {
		for j, value := range row[:i] {
			scale := sigmaProduct(matrix, i, j)
			if !(math.Abs(value-matrix[j][i]) <= mostAsymmetry*scale) {
				return fmt.Errorf("the covariance is not symmetric: (%d, %d) is %g and (%d, %d) is %g",
					j+1, i+1, matrix[j][i], i+1, j+1, value)
			}
			if math.Abs(value) > (1+mostRepair)*scale {
				return fmt.Errorf("the covariance is %w: %g at (%d, %d) is a correlation beyond ±1",
					ErrIndefinite, value, i+1, j+1)
			}
		}
	}
	return nil
}

// sigmaProduct returns σᵢσⱼ. The roots are taken first, since the product of variances may underflow.
func sigmaProduct(matrix [][]float64, i, j int) float64 {
	return math.Sqrt(matrix[i][i]) * math.Sqrt(matrix[j][j])
}

// dropNegativeModes sets the negative eigenvalues of the correlation matrix to zero and restores the
// variances. It also returns the lowest eigenvalue and the largest change of a correlation.
func dropNegativeModes(matrix [][]float64) (repaired [][]float64, lowest, change float64) {
	const leastScale = 1e-300 // spares a variable without variance the division 0/0
	n := len(matrix)
	correlation := func(i, j int) float64 { return matrix[i][j] / max(sigmaProduct(matrix, i, j), leastScale) }
	decomposition := eigen(n, correlation, true)
	values := decomposition.Values(nil)

	var root, clipped mat.Dense
	decomposition.VectorsTo(&root)
	root.Apply(func(_, mode int, v float64) float64 { return v * math.Sqrt(max(0, values[mode])) }, &root)
	clipped.Mul(&root, root.T())

	repaired = Square(n, func(i, j int) float64 {
		scale := sigmaProduct(matrix, i, j)
		if i == j || scale == 0 {
			return matrix[i][j]
		}
		corrected := clipped.At(i, j) / math.Sqrt(clipped.At(i, i)*clipped.At(j, j))
		change = max(change, math.Abs(corrected-matrix[i][j]/scale))
		return corrected * scale
	})
	return repaired, values[0], change
}
