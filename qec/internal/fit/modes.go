package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// leastVariance is the share of a variance below which there is only rounding.
const leastVariance = 1e-12

// modes writes a centred record as series × patternsᵀ. The series are uncorrelated, with variance 1.
type modes struct {
	series      *mat.Dense // a row per cycle, a column per mode
	patterns    *mat.Dense // a row per qubit, a column per mode
	shot        int
	scales      []scale
	covariances []*mat.Dense // by scale
	spectra     [][]float64  // by mode, its variance at each scale
}

// scale is a way to measure the noise on one time scale. White noise has the same variance on all.
type scale struct {
	// block is the number of cycles that are summed.
	block int
	// ofShots says that the blocks are whole shots. Otherwise neighbouring blocks are subtracted.
	ofShots bool
	// count is the number of values that one series gives.
	count float64
}

// centre returns the angles less their means.
func centre(angles [][]float64) (centred *mat.Dense, means []float64) {
	means = make([]float64, len(angles[0]))
	centred = mat.NewDense(len(angles), len(means), nil)
	// Counting from the first row leaves a constant angle exactly without variance.
	for r, row := range angles {
		floats.Add(means, floats.SubTo(centred.RawRowView(r), row, angles[0]))
	}
	floats.Scale(1/float64(len(angles)), means)
	for r := range angles {
		floats.Sub(centred.RawRowView(r), means)
	}
	floats.Add(means, angles[0])
	return centred, means
}

// meanSquare returns rowsᵀ·rows/count.
func meanSquare(rows *mat.Dense, count float64) *mat.Dense {
	square := product(rows.T(), rows)
	square.Scale(1/count, square)
	return square
}

// eigen returns the eigenvalues in rising order, and the eigenvectors as columns.
func eigen(matrix mat.Symmetric) ([]float64, *mat.Dense) {
	var decomposition mat.EigenSym
	decomposition.Factorize(matrix, true)
	var vectors mat.Dense
	decomposition.VectorsTo(&vectors)
	return decomposition.Values(nil), &vectors
}

func product(a, b mat.Matrix) *mat.Dense {
	var p mat.Dense
	p.Mul(a, b)
	return &p
}

// whiten returns some set of modes, or nil if the record is constant. It works on correlations, since
// the variances may differ by many decades.
func whiten(centred *mat.Dense) *modes {
	rows, n := centred.Dims()
	covariance := meanSquare(centred, float64(rows))
	sigmas, inverses := make([]float64, n), make([]float64, n)
	for q := range n {
		sigmas[q] = math.Sqrt(covariance.At(q, q))
		if sigmas[q] > 0 {
			inverses[q] = 1 / sigmas[q]
		}
	}
	correlation := mat.NewSymDense(n, nil)
	for i := range n {
		for j := i; j < n; j++ {
			correlation.SetSym(i, j, covariance.At(i, j)*inverses[i]*inverses[j])
		}
	}
	values, vectors := eigen(correlation)
	first := slices.IndexFunc(values, func(value float64) bool { return value > leastVariance*values[n-1] })
	if first < 0 {
		return nil
	}
	kept := vectors.Slice(0, n, first, n)
	var filters, patterns mat.Dense
	filters.Apply(func(q, i int, v float64) float64 { return v * inverses[q] / math.Sqrt(values[first+i]) }, kept)
	patterns.Apply(func(q, i int, v float64) float64 { return v * sigmas[q] * math.Sqrt(values[first+i]) }, kept)
	return &modes{series: product(centred, &filters), patterns: &patterns}
}

// findModes returns the modes from the whitest to the most coloured, or nil if the record is constant.
func findModes(centred *mat.Dense, shot int) *modes {
	const refinements = 3
	m := whiten(centred)
	if m == nil {
		return nil
	}
	m.shot = shot
	m.scales, m.covariances = byScale(m.series, shot)
	rotation := m.byColour()
	m.rotate(rotation)
	for range refinements {
		groups := m.groups()
		if len(groups) == 1 {
			break
		}
		step := m.separating(groups)
		m.rotate(step)
		rotation = product(rotation, step)
	}
	m.series = product(m.series, rotation)
	m.patterns = product(m.patterns, rotation)
	return m
}

// byColour returns a first guess at the modes. Where the covariances of all scales share eigenvectors,
// these are those of the sum of their squares.
func (m *modes) byColour() *mat.Dense {
	_, count := m.series.Dims()
	colour := mat.NewSymDense(count, nil)
	for i, s := range m.scales {
		inflation := 1 + float64(count)/s.count // of the eigenvalues, by chance alone
		colour.SymRankK(colour, s.count/(inflation*inflation), m.covariances[i])
	}
	_, rotation := eigen(colour)
	return rotation
}

// rotate turns the covariances to new modes, and reads off their spectra.
func (m *modes) rotate(rotation *mat.Dense) {
	_, count := rotation.Dims()
	m.spectra = make([][]float64, count)
	for i, covariance := range m.covariances {
		m.covariances[i] = product(rotation.T(), product(covariance, rotation))
		for mode := range count {
			m.spectra[mode] = append(m.spectra[mode], max(m.covariances[i].At(mode, mode), leastVariance))
		}
	}
}

// separating returns the rotation that best removes the covariances between modes of different groups:
// a Newton step on the likelihood. It weighs most the scales on which one of the two is quiet.
func (m *modes) separating(groups []group) *mat.Dense {
	count := len(m.spectra)
	halfAngles := mat.NewDense(count, count, nil)
	for k, a := range groups {
		for _, b := range groups[:k] {
			weights := make([]float64, len(m.scales))
			information := 0.0
			for s := range weights {
				gap := a.spectrum[s] - b.spectrum[s]
				weights[s] = m.scales[s].count * gap / (a.spectrum[s] * b.spectrum[s])
				information += weights[s] * gap
			}
			for i := a.first; i < a.first+a.size && information > 0; i++ {
				for j := b.first; j < b.first+b.size; j++ {
					angle := 0.0
					for s, weight := range weights {
						angle += weight * m.covariances[s].At(i, j) / information
					}
					halfAngles.Set(j, i, angle/2)
					halfAngles.Set(i, j, -angle/2)
				}
			}
		}
	}
	return cayley(halfAngles)
}

// cayley returns (1 − A)⁻¹(1 + A), which is a rotation if A is antisymmetric.
func cayley(a *mat.Dense) *mat.Dense {
	n, _ := a.Dims()
	identity := mat.NewDiagDense(n, slices.Repeat([]float64{1}, n))
	var minus, plus, rotation mat.Dense
	minus.Sub(identity, a)
	plus.Add(identity, a)
	if err := rotation.Solve(&minus, &plus); err != nil {
		return mat.DenseCopyOf(identity) // angles so large are no refinement
	}
	return &rotation
}

// byScale returns the covariances of a Haar transform within the shots, then that between the shots.
func byScale(series *mat.Dense, shot int) (scales []scale, covariances []*mat.Dense) {
	rows, width := series.Dims()
	shots := rows / shot
	sums := series // of blocks, shot after shot
	for block := 1; 2*block <= shot; block *= 2 {
		blocks, pairs := shot/block, shot/(2*block)
		differences := mat.NewDense(shots*pairs, width, nil)
		merged := mat.NewDense(shots*pairs, width, nil)
		for pair := range shots * pairs {
			left := pair/pairs*blocks + 2*(pair%pairs)
			floats.SubTo(differences.RawRowView(pair), sums.RawRowView(left), sums.RawRowView(left+1))
			floats.AddTo(merged.RawRowView(pair), sums.RawRowView(left), sums.RawRowView(left+1))
		}
		count := float64(shots * pairs)
		scales = append(scales, scale{block: block, count: count})
		covariances = append(covariances, meanSquare(differences, 2*float64(block)*count))
		sums = merged
	}
	if shots == 1 {
		return scales, covariances
	}
	totals := mat.NewDense(shots, width, nil)
	for row := range rows {
		floats.Add(totals.RawRowView(row/shot), series.RawRowView(row))
	}
	count := float64(shots - 1) // the mean has taken one
	scales = append(scales, scale{block: shot, ofShots: true, count: count})
	return scales, append(covariances, meanSquare(totals, float64(shot)*count))
}
