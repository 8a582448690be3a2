package lanes

import "math"

// Term is a coefficient and the index of the row it multiplies.
type Term struct {
	Index int64
	Value float64
}

// Matrix is a sparse matrix, stored row after row. Its first rows may be dense instead.
type Matrix struct {
	// Dense rows come in blocks, which read each input once. A block has the first so many columns.
	widths     []int64
	columns    [][blockRows]float64
	denseTerms int

	counts []int64
	terms  []Term
}

const blockRows = 4

// AddRow appends a row.
func (m *Matrix) AddRow(terms ...Term) {
	m.counts, m.terms = append(m.counts, int64(len(terms))), append(m.terms, terms...)
}

// Terms counts the entries, without the zeros that fill blocks.
func (m *Matrix) Terms() int { return m.denseTerms + len(m.terms) }

// NewMatrix stores the non-zero entries of scale × dense.
func NewMatrix(dense [][]float64, scale float64) *Matrix {
	m := &Matrix{}
	if paysInBlocks(dense) {
		for ; len(dense) >= blockRows; dense = dense[blockRows:] {
			m.addBlock(dense[:blockRows], scale)
		}
	}
	var terms []Term
	for _, row := range dense {
		terms = terms[:0]
		for j, value := range row {
			if value*scale != 0 {
				terms = append(terms, Term{int64(j), value * scale})
			}
		}
		m.AddRow(terms...)
	}
	return m
}

// NewBlock stores four rows that are mostly filled, so that each input is read once for all of them.
func NewBlock(rows [blockRows][]float64) *Matrix {
	m := &Matrix{}
	m.addBlock(rows[:], 1)
	return m
}

// paysInBlocks reports whether the rows are many, and mostly filled up to where they end.
func paysInBlocks(dense [][]float64) bool {
	const leastRows, leastFill = 16, 0.75
	entries, filled := 0, 0
	for _, row := range dense {
		entries += len(row)
		for _, value := range row {
			if value != 0 {
				filled++
			}
		}
	}
	return len(dense) >= leastRows && float64(filled) > leastFill*float64(entries)
}

func (m *Matrix) addBlock(rows [][]float64, scale float64) {
	first := len(m.columns)
	for i, row := range rows {
		for j, value := range row {
			if value*scale == 0 {
				continue
			}
			for len(m.columns) <= first+j {
				m.columns = append(m.columns, [blockRows]float64{})
			}
			m.columns[first+j][i] = value * scale
			m.denseTerms++
		}
	}
	m.widths = append(m.widths, int64(len(m.columns)-first))
}

// Apply sets out ← keep·out + m·in. With dense rows, out must not overlap the rows that are read.
func (m *Matrix) Apply(out, in []Row, keep float64) {
	if dense := blockRows * len(m.widths); dense > 0 {
		active.blocks(out[:dense], in, m.widths, m.columns, keep)
		out = out[dense:]
	}
	active.combine(out[:len(m.counts)], in, m.counts, m.terms, keep)
}

func blocksGo(out, in []Row, widths []int64, columns [][blockRows]float64, keep float64) {
	for block, width := range widths {
		sums := (*[blockRows]Row)(out[block*blockRows:])
		inputs := in[:width]
		for lane := range Width {
			a, b, c, d := sums[0][lane]*keep, sums[1][lane]*keep, sums[2][lane]*keep, sums[3][lane]*keep
			for j := range columns[:width] {
				column, x := &columns[j], inputs[j][lane]
				a, b = math.FMA(column[0], x, a), math.FMA(column[1], x, b)
				c, d = math.FMA(column[2], x, c), math.FMA(column[3], x, d)
			}
			sums[0][lane], sums[1][lane], sums[2][lane], sums[3][lane] = a, b, c, d
		}
		columns = columns[width:]
	}
}

// Polynomial is a sum of products of rows.
type Polynomial struct{ Matrix }

// Add appends coefficient times the product of one or more rows.
func (p *Polynomial) Add(coefficient float64, rows []int) {
	terms := make([]Term, len(rows))
	for i, row := range rows {
		terms[i] = Term{int64(row), coefficient} // the kernel reads the value of the first alone
	}
	p.AddRow(terms...)
}

// Evaluate writes the polynomial's value.
func (p *Polynomial) Evaluate(value *Row, in []Row) {
	*value = Row{}
	active.monomials(value, in, p.counts, p.terms)
}
