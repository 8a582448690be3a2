package lanes

import "math"

// Mask has one bit for each lane of a Vec.
type Mask uint8

// Has reports whether a lane's bit is set.
func (m Mask) Has(lane int) bool { return m>>lane&1 == 1 }

// Pass takes a table to the next by a 2×2 matrix on each of many pairs of entries. With n pairs, and x and y the
// entries of the j-th, it sets
//
//	Next[j] = k₀·x + k₁·y,  Next[n+j] = k₂·x + k₃·y.
//
// Pairs with the same matrix follow each other, so that it stays in registers.
type Pass struct {
	Pairs [][2]uint16
	Runs  []Run // their counts add up to the number of pairs
}

// Run is a matrix, and the number of pairs that take it.
type Run struct {
	Count  int64
	Matrix [4]Factor
}

// Factor stands for the coefficient scale·Sign·Weights[First]·Weights[Second].
type Factor struct {
	First, Second uint32
	Sign          float64
}

// Tables is what a pass works on. It reads Now and writes Next, which must not overlap.
type Tables struct{ Now, Next, Weights []Vec }

// Apply writes the next table.
func (p *Pass) Apply(t *Tables, scale *Vec) {
	_ = t.Next[2*len(p.Pairs)-1] // the assembly checks no bounds
	active.cross(p, t, scale)
}

// Choose is Apply for terms that are not negative. It also picks one of each entry's two terms in proportion to its
// size, by a uniform number for each lane that all entries share. choices has the lanes that pick the term of y.
func (p *Pass) Choose(t *Tables, scale, uniform *Vec, choices []Mask) {
	size := 2 * len(p.Pairs)
	_ = t.Next[size-1]
	active.choose(p, t, scale, uniform, choices[:size])
}

// Exchange sets weights[2i] and weights[2i+1] to a[i] and b[i], but in the lanes of masks[i] to b[i] and sign·a[i].
func Exchange(weights, a, b []Vec, masks []Mask, sign float64) {
	n := len(masks)
	active.exchange(weights[:2*n], a[:n], b[:n], masks, sign)
}

func (r *Run) coefficients(weights []Vec, scale *Vec) (k [4]Vec) {
	for i, factor := range &r.Matrix {
		first, second := &weights[factor.First], &weights[factor.Second]
		for lane := range VecWidth {
			k[i][lane] = scale[lane] * factor.Sign * first[lane] * second[lane]
		}
	}
	return k
}

func crossGo(p *Pass, t *Tables, scale *Vec) {
	pairs, runs, in := p.Pairs, p.Runs, t.Now
	low, high := t.Next, t.Next[len(pairs):]
	for i := range runs {
		k, count := runs[i].coefficients(t.Weights, scale), runs[i].Count
		for j, pair := range pairs[:count] {
			xs, ys, first, second := &in[pair[0]], &in[pair[1]], &low[j], &high[j]
			for lane := range VecWidth {
				x, y := xs[lane], ys[lane]
				first[lane] = math.FMA(k[0][lane], x, k[1][lane]*y)
				second[lane] = math.FMA(k[2][lane], x, k[3][lane]*y)
			}
		}
		pairs, low, high = pairs[count:], low[count:], high[count:]
	}
}

func chooseGo(p *Pass, t *Tables, scale, uniform *Vec, choices []Mask) {
	pairs, runs, in, out := p.Pairs, p.Runs, t.Now, t.Next
	done := 0
	for i := range runs {
		k := runs[i].coefficients(t.Weights, scale)
		for _, pair := range pairs[done:][:runs[i].Count] {
			xs, ys := &in[pair[0]], &in[pair[1]]
			for row := range 2 {
				entry := row*len(pairs) + done
				sums, ofX, ofY := &out[entry], &k[2*row], &k[2*row+1]
				var chosen Mask
				for lane := range VecWidth {
					term := ofY[lane] * ys[lane]
					sum := math.FMA(ofX[lane], xs[lane], term)
					sums[lane] = sum
					chosen |= bit(uniform[lane]*sum < term) << lane
				}
				choices[entry] = chosen
			}
			done++
		}
	}
}

// bit compiles without a branch, which random conditions would often miss.
func bit(set bool) Mask {
	if set {
		return 1
	}
	return 0
}

func exchangeGo(weights, a, b []Vec, masks []Mask, sign float64) {
	for i, mask := range masks {
		first, second := &weights[2*i], &weights[2*i+1]
		*first, *second = a[i], b[i]
		for lane := 0; mask>>lane != 0; lane++ {
			if mask.Has(lane) {
				first[lane], second[lane] = b[i][lane], sign*a[i][lane]
			}
		}
	}
}
