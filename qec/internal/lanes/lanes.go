// Package lanes holds the vector kernels. A lane is one noise realization. Every kernel exists in
// plain Go, AVX2 and AVX-512, and the three round alike, so they give the same bits.
//
// Realizations all go through the same steps with different numbers, so the vectors run across
// them: a [Row] holds one quantity for a whole batch, and lanes never mix. The kernels cover a cycle
// from end to end. [Rand] draws normals by the Box–Muller transform, a sparse [Matrix] correlates
// them, [SinCos] reduces the angles to within π/4 and sums Taylor series, [Butterflies] applies
// each qubit's rotation to a table of amplitudes, [Products] reads the channel from the table, and
// [Compose] multiplies it into Γ. To round alike, the three versions use the same series and fuse
// the same multiplications and additions. The assembly is written by the program in gen, and the
// widest version that the processor runs is chosen at start-up.
package lanes

//go:generate go run -C gen . -out ../kernels_amd64.s

// Width is the number of lanes in a Row, and VecWidth the number in a Vec.
const (
	Width    = 32
	VecWidth = 8
	Parts    = Width / VecWidth
)

// Row holds one quantity for a batch of realizations.
type Row [Width]float64

// Vec is a part of a Row, narrow enough for large tables to stay in cache.
type Vec [VecWidth]float64

// Part returns the i-th Vec of the row.
func (r *Row) Part(i int) *Vec { return (*Vec)(r[i*VecWidth:]) }

// Fill sets every lane.
func (r *Row) Fill(value float64) {
	for i := range r {
		r[i] = value
	}
}

// Fill sets every lane.
func (v *Vec) Fill(value float64) {
	for i := range v {
		v[i] = value
	}
}

// Term is a coefficient and the index of the row it multiplies.
type Term struct {
	Index int64
	Value float64
}

// Matrix is a sparse matrix, stored row after row.
type Matrix struct {
	counts []int64
	terms  []Term
}

// AddRow appends a row.
func (m *Matrix) AddRow(terms ...Term) {
	m.counts, m.terms = append(m.counts, int64(len(terms))), append(m.terms, terms...)
}

// Terms counts the stored entries.
func (m *Matrix) Terms() int { return len(m.terms) }

// NewMatrix stores the non-zero entries of scale × dense.
func NewMatrix(dense [][]float64, scale float64) *Matrix {
	m := &Matrix{}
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

// Apply sets out ← keep·out + m·in.
func (m *Matrix) Apply(out, in []Row, keep float64) {
	active.combine(out[:len(m.counts)], in, m.counts, m.terms, keep)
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

// MaxAngle is the largest magnitude for which SinCos keeps full precision.
const MaxAngle = 1e6

// SinCos evaluates sine and cosine of each row of angles.
func SinCos(sin, cos, angles []Row) { active.sinCos(sin[:len(angles)], cos[:len(angles)], angles) }

// Square squares every entry in place.
func Square(rows []Row) { active.square(rows) }

// AddProduct sets out[i] = start[i] + factor·rows[i], with a factor for each lane. out may be start.
func AddProduct(out, start, rows []Row, factor *Row) {
	active.addProduct(out[:len(rows)], start[:len(rows)], rows, factor)
}

// MaxExponent is where Exp clips its argument, on either side of zero.
const MaxExponent = 700

// Exp replaces every entry by its exponential.
func Exp(rows []Row) { active.exp(rows) }

// Compose multiplies Γ by 1 − 2χZZ + 2i·sign·χZI, where d holds the two parts of Γ − 1.
func Compose(d, channel *[2]Row, sign float64) { active.compose(d, &channel[0], &channel[1], 2*sign) }

// Step is one butterfly pass over the first Size pairs of a table.
type Step struct {
	Size int64
	// Mask pairs even entry u with odd entry u^Mask. Mask == Size doubles the table.
	Mask int64
	Row  int64
}

// Butterflies applies the steps to tables that start as (1, 0), one for each part of the rows from
// first on, laid out stride apart. Entry 2u is even and 2u+1 is odd, and a butterfly is
// even ← cos·even + sign·sin·odd, odd ← cos·odd + sin·even.
func Butterflies(tables []Vec, stride int, steps []Step, cos, sin []Row, first int, sign float64) {
	active.butterflies(tables, steps, cos, sin, first, len(tables)/stride, stride, sign)
}

// Products writes Σ b² and Σ a·b, over pairs (a, b) of table indices, for tables laid out as in
// Butterflies. The number of pairs must be even.
func Products(sums *[2]Row, tables []Vec, stride int, pairs []uint32, first int) {
	active.products(sums, tables, pairs, first, len(tables)/stride, stride)
}

// Gather sets out[j] = k·in[from[j]].
func Gather(out, in []Vec, from []uint16, k *Vec) { active.gather(out[:len(from)], in, from, k) }

// Blend sets out[j] = k0·in[from[2j]] + k1·in[from[2j+1]].
func Blend(out, in []Vec, from []uint16, k0, k1 *Vec) {
	active.blend(out[:len(from)/2], in, from, k0, k1)
}

// SumSquares sets sum = Σ in².
func SumSquares(sum *Vec, in []Vec) { active.sumSquares(sum, in) }

// Roots sets stay = √(1 − p), flip = √p and twice = 2·stay·flip for each p in rates.
func Roots(stay, flip, twice, rates []Vec) {
	active.roots(stay[:len(rates)], flip[:len(rates)], twice[:len(rates)], rates)
}

// Peak sets peak = max |in|.
func Peak(peak *Vec, in []Vec) { active.peak(peak, in) }

type kernels struct {
	name        string
	normals     func(state *[4][Width]uint64, out []Row)
	sinCos      func(sin, cos, angles []Row)
	square      func(rows []Row)
	combine     func(out, in []Row, counts []int64, terms []Term, keep float64)
	monomials   func(sum *Row, in []Row, counts []int64, terms []Term)
	compose     func(d *[2]Row, zz, zi *Row, twiceSign float64)
	butterflies func(table []Vec, steps []Step, cos, sin []Row, first, parts, stride int, sign float64)
	products    func(sums *[2]Row, tables []Vec, pairs []uint32, first, parts, stride int)
	gather      func(out, in []Vec, from []uint16, k *Vec)
	blend       func(out, in []Vec, from []uint16, k0, k1 *Vec)
	sumSquares  func(sum *Vec, in []Vec)
	peak        func(peak *Vec, in []Vec)
	roots       func(stay, flip, twice, rates []Vec)
	addProduct  func(out, start, rows []Row, factor *Row)
	exp         func(rows []Row)
}

// active is the widest set that this processor runs.
var active = append(vectorKernels(), portable)[0]
