package lanes

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// arena is all the memory that a kernel may touch. Its outputs lie in the middle, so a stray write shows.
type arena struct {
	In, Out       [48]Row  // of either sign
	Given, Result [128]Vec // in [0, 1)
	Masks         [32]Mask
	State         [4][Width]uint64
}

func newArena() *arena {
	rng, a := rand.New(rand.NewPCG(1, 5)), &arena{}
	for i := range a.In {
		scale := []float64{0.1, 1.5, 1.6, 9, 2000}[i%5] // angles within π/4, just within, just past and far past
		for lane := range Width {
			a.In[i][lane] = scale * (float64(rng.Float64()) - 0.5)
			a.Out[i][lane] = float64(rng.Float64()) - 0.5
			a.State[i%4][lane] = rng.Uint64()
			a.Masks[lane] = Mask(rng.Uint64())
		}
	}
	for i := range a.Given {
		for lane := range VecWidth {
			a.Given[i][lane], a.Result[i][lane] = rng.Float64(), rng.Float64()
		}
	}
	return a
}

func (a *arena) rows(n int) []Row   { return a.Out[1:][:n] }
func (a *arena) vecs(n int) []Vec   { return a.Result[1:][:n] }
func (a *arena) masks(n int) []Mask { return a.Masks[1:][:n] }

func (a *arena) fingerprint() [sha256.Size]byte {
	data, err := binary.Append(nil, binary.LittleEndian, a)
	if err != nil {
		panic(err)
	}
	return sha256.Sum256(data)
}

// indices returns n scattered indices below 32.
func indices[T uint16 | uint32](n int) []T {
	list := make([]T, n)
	for i := range list {
		list[i] = T(11*i+3) % 32
	}
	return list
}

// staircase returns n rows of a sparse matrix, which have from least terms on.
func staircase(n, least int) (counts []int64, terms []Term) {
	for i := range n {
		counts = append(counts, int64(least+i))
		for _, index := range indices[uint32](least + i) {
			terms = append(terms, Term{Index: int64(index), Value: 1 / float64(3+len(terms))})
		}
	}
	return counts, terms
}

// passOf returns a pass of n pairs, in three runs of which some may be empty.
func passOf(a *arena, n int) (*Pass, *Tables) {
	pass := &Pass{Runs: []Run{{Count: int64(n / 2)}, {}, {Count: int64(n - n/2)}}}
	for i := range pass.Runs {
		for k := range pass.Runs[i].Matrix {
			pass.Runs[i].Matrix[k] = Factor{First: uint32(i + k), Second: uint32(9 - k), Sign: float64(1 - k&2)}
		}
	}
	for pair := range slices.Chunk(indices[uint16](2*n), 2) {
		pass.Pairs = append(pass.Pairs, [2]uint16(pair))
	}
	return pass, &Tables{Now: a.Given[:], Next: a.vecs(2 * n), Weights: a.Given[40:]}
}

// calls runs each kernel on lists of length n, which is at most 9.
var calls = map[string]func(k kernels, a *arena, n int){
	"normals":  func(k kernels, a *arena, n int) { k.normals(&a.State, a.rows(2*n)) },
	"uniforms": func(k kernels, a *arena, n int) { k.uniforms(&a.State, a.vecs(Parts*n)) },
	"sinCos":   func(k kernels, a *arena, n int) { k.sinCos(a.rows(n), a.Out[20:][:n], a.In[:n]) },
	"square":   func(k kernels, a *arena, n int) { k.square(a.rows(n)) },
	"exp":      func(k kernels, a *arena, n int) { k.exp(a.In[1:][:n]) },
	"combine": func(k kernels, a *arena, n int) {
		counts, terms := staircase(n, 0)
		k.combine(a.rows(n), a.In[:], counts, terms, 0.3)
	},
	"monomials": func(k kernels, a *arena, n int) {
		counts, terms := staircase(n, 1)
		k.monomials(&a.Out[1], a.In[:], counts, terms)
	},
	"blocks": func(k kernels, a *arena, n int) {
		widths, terms := staircase(n, 0)
		var columns [][blockRows]float64
		for _, term := range terms {
			columns = append(columns, [blockRows]float64{term.Value, -0.7, float64(term.Index), 0.1})
		}
		k.blocks(a.rows(blockRows*n), a.In[:], widths, columns, 0.3)
	},
	"compose":    func(k kernels, a *arena, n int) { k.compose((*[2]Row)(a.rows(2)), &a.In[n], &a.In[n+1], -2) },
	"addProduct": func(k kernels, a *arena, n int) { k.addProduct(a.rows(n), a.In[20:][:n], a.In[:n], &a.In[40]) },
	"butterflies": func(k kernels, a *arena, n int) {
		steps := []Step{{1, 0, 0}, {1, 1, 1}, {2, 1, 2}, {2, 2, 3}, {4, 3, 0}, {4, 0, 5}, {4, 4, 6}, {8, 5, 1}, {8, 2, 2}}
		k.butterflies(a.vecs(60), steps[:n], a.In[:], a.In[10:], 1, 3, 20, -1)
	},
	"products": func(k kernels, a *arena, n int) {
		k.products((*[2]Row)(a.rows(2)), a.Given[:], indices[uint32](4*n), 1, n%Parts, 32)
	},
	"gather": func(k kernels, a *arena, n int) { k.gather(a.vecs(n), a.Given[:], indices[uint16](n), &a.Given[40]) },
	"blend": func(k kernels, a *arena, n int) {
		k.blend(a.vecs(n), a.Given[:], indices[uint16](2*n), &a.Given[40], &a.Given[41])
	},
	"sumSquares": func(k kernels, a *arena, n int) { k.sumSquares(&a.Result[1], a.Given[:n]) },
	"peak": func(k kernels, a *arena, n int) {
		a.Given[0] = *a.In[2].Part(0) // some negative
		k.peak(&a.Result[1], a.Given[:n])
	},
	"roots": func(k kernels, a *arena, n int) {
		k.roots(a.vecs(n), a.Result[20:][:n], a.Result[40:][:n], a.Given[:n])
	},
	"cross": func(k kernels, a *arena, n int) {
		pass, tables := passOf(a, n)
		k.cross(pass, tables, &a.Given[60])
	},
	"choose": func(k kernels, a *arena, n int) {
		pass, tables := passOf(a, n)
		k.choose(pass, tables, &a.Given[60], &a.Given[61], a.masks(2*n))
	},
	"exchange": func(k kernels, a *arena, n int) {
		k.exchange(a.vecs(2*n), a.Given[:n], a.Given[20:][:n], a.masks(n), -1)
	},
	"mulAdd": func(k kernels, a *arena, n int) {
		k.mulAdd(a.vecs(n), a.Given[:n], a.Given[20:], a.Given[40:], n&1, n>>1&1, 0.3, 1.1)
	},
	"below": func(k kernels, a *arena, n int) { k.below(a.masks(n), a.Given[:n], a.Given[20:][:n]) },
}

// The plain kernels check their bounds, so a twin that leaves the same arena has written nothing past an end.
// Their own results are pinned, which holds every architecture to the same bits, whatever its compiler fuses.
func TestEveryKernelGivesTheSameBitsAtEveryLength(t *testing.T) {
	if want := reflect.TypeFor[kernels]().NumField() - 1; len(calls) != want {
		t.Fatalf("%d kernels of %d are called", len(calls), want)
	}
	start, all := newArena(), sha256.New()
	for _, name := range slices.Sorted(maps.Keys(calls)) {
		for _, n := range []int{0, 1, 2, 3, 4, 7, 9} {
			want := *start
			calls[name](portable, &want, n)
			fingerprint := want.fingerprint()
			all.Write(fingerprint[:])
			for _, set := range vectorKernels() {
				got := *start
				calls[name](set, &got, n)
				if got.fingerprint() != fingerprint {
					t.Errorf("%s of %s differs from plain Go at length %d", name, set.name, n)
				}
			}
		}
	}
	const onAMD64 = "16ecec1c51bb5d6a"
	if got := fmt.Sprintf("%.8x", all.Sum(nil)); got != onAMD64 {
		t.Errorf("the plain kernels give the fingerprint %s, and gave %s on amd64", got, onAMD64)
	}
}
