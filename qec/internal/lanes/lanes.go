// Package lanes holds the vector kernels. A lane is one noise realization. Every kernel exists in
// plain Go, AVX2, AVX-512 and NEON, and all round alike, so they give the same bits on every processor.
//
// Realizations all go through the same steps with different numbers, so the vectors run across
// them: a [Row] holds one quantity for a whole batch, and lanes never mix. The kernels cover a cycle
// from end to end. [Rand] draws normals by the Box–Muller transform, a [Matrix] correlates
// them, [SinCos] reduces the angles to within π/4 and sums Taylor series, [Butterflies] applies
// each qubit's rotation to a table of amplitudes, [Products] reads the channel from the table, and
// [Compose] multiplies it into Γ. Where no table fits, each [Pass] takes the frontier across a qubit or two.
//
// To round alike, all versions use the same series and fuse the same multiplications and additions. Go may fuse
// x*y + z by itself, as it does on arm64, so a plain kernel either calls [math.FMA] or wraps the product in a
// conversion. The assembly is written by the programs in gen and gen/neon, and the widest version that the processor
// runs is chosen at start-up.
package lanes

//go:generate go run -C gen . -out ../kernels_amd64.s
//go:generate go run -C gen ./neon -out ../kernels_arm64.s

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
	cross       func(p *Pass, t *Tables, scale *Vec)
	choose      func(p *Pass, t *Tables, scale, uniform *Vec, choices []Mask)
	exchange    func(weights, a, b []Vec, masks []Mask, sign float64)
	mulAdd      func(out, x, factor, offset []Vec, factorStride, offsetStride int, low, high float64)
	below       func(masks []Mask, x, limits []Vec)
	uniforms    func(state *[4][Width]uint64, out []Vec)
	blocks      func(out, in []Row, widths []int64, columns [][blockRows]float64, keep float64)
}

// active is the widest set that this processor runs.
var active = append(vectorKernels(), portable)[0]

// Kernels names the set in use.
func Kernels() string { return active.name }
