package qec_test

import (
	"math"
	"math/bits"
	"math/cmplx"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/cmplxs"
	"pgregory.net/rapid"

	"github.com/proseqec/proseqec/qec"
)

// This file is the literal protocol on state vectors. It shares no code with the engines.

type state []complex128

// pauli applies a signed Pauli string; bit q of an index is qubit q+1.
func (s state) pauli(p string) state {
	out := make(state, len(s))
	for i, amplitude := range s {
		target := i
		for q, letter := range p[1:] {
			if (letter == 'Z' || letter == 'Y') && i>>q&1 == 1 {
				amplitude = -amplitude
			}
			if letter == 'X' || letter == 'Y' {
				target ^= 1 << q
			}
			if letter == 'Y' {
				amplitude *= 1i
			}
		}
		if out[target] = amplitude; p[0] == '-' {
			out[target] = -amplitude
		}
	}
	return out
}

func (s state) project(p string, inverted bool) state {
	out := s.pauli(p)
	if inverted {
		cmplxs.Scale(-1, out)
	}
	cmplxs.Add(out, s)
	cmplxs.Scale(0.5, out)
	return out
}

func (s state) normalized() state {
	cmplxs.Scale(complex(1/cmplxs.Norm(s, 2), 0), s)
	return s
}

// randomWord returns a state in the eigenspace, of any norm.
func randomWord(rng *rand.Rand, generators []string, eigenspace qec.Eigenspace) state {
	word := make(state, 1<<(len(generators[0])-1))
	for i := range word {
		word[i] = complex(rng.NormFloat64(), rng.NormFloat64())
	}
	for i, g := range generators {
		word = word.project(g, eigenspace[i] == '1')
	}
	return word
}

func zString(n, mask int) string {
	letters := []byte("+" + strings.Repeat("I", n))
	for q := range n {
		if mask>>q&1 == 1 {
			letters[q+1] = 'Z'
		}
	}
	return string(letters)
}

func maskOf(name string) (mask int) {
	for _, number := range strings.FieldsFunc(name, func(r rune) bool { return r < '0' || r > '9' }) {
		mask |= 1 << (qec.Must(strconv.Atoi(number)) - 1)
	}
	return mask
}

type simulator struct {
	n          int
	generators []string
	eigenspace qec.Eigenspace
	zero, one  state // the eigenstates of the logical Z
	// recoveries holds, by syndrome, one error of the likelier class, or one of each at a tie.
	recoveries map[int][]int
}

func newSimulator(rng *rand.Rand, generators []string, eigenspace qec.Eigenspace, logicalZ string, flips []float64) *simulator {
	n := len(generators[0]) - 1
	sim := &simulator{n: n, generators: generators, eigenspace: eigenspace, recoveries: map[int][]int{}}
	word := randomWord(rng, generators, eigenspace)
	logical := zString(n, maskOf(logicalZ))
	sim.zero, sim.one = word.project(logical, false).normalized(), word.project(logical, true).normalized()
	first, likelihood := map[int]int{}, map[int]*[2]float64{}
	for e := range 1 << n {
		syndrome, probability := 0, 1.0
		for i, g := range generators {
			if !commute(g, zString(n, e)) {
				syndrome |= 1 << i
			}
		}
		for q, p := range flips {
			probability *= []float64{1 - p, p}[e>>q&1]
		}
		if likelihood[syndrome] == nil {
			first[syndrome], likelihood[syndrome] = e, new([2]float64)
		}
		relative, class := zString(n, e^first[syndrome]), 0
		if real(cmplxs.Dot(sim.zero, sim.zero.pauli(relative))*cmplxs.Dot(sim.one, sim.one.pauli(relative))) < 0 {
			class = 1
		}
		likelihood[syndrome][class] += probability
	}
	for syndrome, l := range likelihood {
		for class, e := range []int{first[syndrome], first[syndrome] ^ maskOf(logicalZ)} {
			if l[class] >= l[1-class]*(1-1e-11) {
				sim.recoveries[syndrome] = append(sim.recoveries[syndrome], e)
			}
		}
	}
	return sim
}

// factor returns what a cycle multiplies |1⟩⟨0| by: 1 − 2χZZ + 2iχZI.
func (sim *simulator) factor(angles []float64) (gamma complex128) {
	for syndrome, recoveries := range sim.recoveries {
		for _, recovery := range recoveries {
			var kept [2]complex128
			for k, word := range []state{sim.zero, sim.one} {
				s := make(state, len(word))
				for i := range s {
					phase := 0.0
					for q, angle := range angles {
						phase += angle * float64(1-2*(i>>q&1))
					}
					s[i] = word[i] * cmplx.Rect(1, -phase)
				}
				for i, g := range sim.generators {
					s = s.project(g, (sim.eigenspace[i] == '1') != (syndrome>>i&1 == 1))
				}
				kept[k] = cmplxs.Dot(word, s.pauli(zString(sim.n, recovery)))
			}
			gamma += kept[1] * cmplx.Conj(kept[0]) / complex(float64(len(recoveries)), 0)
		}
	}
	return gamma
}

// twirled averages over the X part of a random Pauli layer, which inverts the angles under it.
func (sim *simulator) twirled(angles []float64) (gamma complex128) {
	for layer := range 1 << sim.n {
		inverted := make([]float64, sim.n)
		for q, angle := range angles {
			inverted[q] = angle * float64(1-2*(layer>>q&1))
		}
		gamma += sim.factor(inverted) / complex(float64(int(1)<<sim.n), 0)
	}
	return gamma
}

func TestEnginesMatchAStateVector(t *testing.T) {
	slow(t)
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		n := 2 + rng.IntN(5)
		generators, eigenspace := randomGenerators(rng, n), randomBits(rng, n-1)
		angles := randomAngles(rng, n, []float64{0.2, 0.6, 1.5}[rng.IntN(3)])
		if rng.IntN(3) == 0 {
			angles = equal(n, angles[0]) // ties
		}
		flips := make([]float64, n)
		for q, angle := range angles {
			flips[q] = math.Sin(angle) * math.Sin(angle)
		}
		code := qec.Must(qec.NewCode(generators...))
		sim := newSimulator(rng, generators, eigenspace, code.LogicalZ(), flips)
		gamma := sim.factor(angles)
		if weight := bits.OnesCount(uint(maskOf(code.LogicalZ()))); weight != code.Distance() {
			t.Errorf("the logical Z has weight %d, and d_Z is %d", weight, code.Distance())
		}
		model := qec.Model{Code: code, Eigenspace: eigenspace}
		if c := qec.Must(model.Channel(ctx, angles)); cmplx.Abs(complex(c.II-c.ZZ, 2*c.ZI)-gamma) > 1e-12 {
			t.Errorf("%v in %s: the channel is %+v, and the simulation gives %v", generators, eigenspace, c, gamma)
		}
		lt := complex(real(gamma), 0)
		want := map[qec.Protocol]complex128{qec.QECOnly: gamma * gamma * gamma, qec.LT: lt * lt * lt, qec.Echo: gamma * cmplx.Conj(gamma) * gamma,
			"1": cmplx.Conj(gamma * gamma * gamma), qec.LDDBound: complex(math.Pow(cmplx.Abs(gamma), 3), 0)}
		if n < 5 {
			want[qec.PT] = cmplx.Pow(sim.twirled(angles), 3)
		}
		model.Cycles = 3
		for protocol, product := range want {
			model.Protocol, model.Code, model.Samples = protocol, code, 32
			// A one-row trace sends the same angles through the vector kernels.
			for _, model.Noise = range []qec.Noise{qec.Gaussian{Means: angles}, qec.Trace{Angles: [][]float64{angles, angles, angles}}} {
				if got := estimate(model).Infidelity; math.Abs(got-(1-real(product))/3) > 1e-12 {
					t.Errorf("%v in %s under %s, %T: ε = %g, and the simulation gives %g", generators, eigenspace, protocol, model.Noise, got, (1-real(product))/3)
				}
			}
			if model.Code, model.Samples = code.WithoutTable(), 3000; protocol != qec.LDDBound {
				if got := estimate(model); math.Abs(got.Infidelity-(1-real(product))/3) > 4.5*got.StdErr+1e-12 {
					t.Errorf("%v in %s under %s: the frontier gives %g ± %g, and the simulation %g", generators, eigenspace, protocol, got.Infidelity, got.StdErr, (1-real(product))/3)
				}
			}
		}
	})
}

func TestOperatorReachesItsEigenspace(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		n := 3 + rng.IntN(4)
		generators := randomGenerators(rng, n)
		generators = append(generators, multiply(generators[0], generators[1]))
		code := qec.Must(qec.NewCode(generators...))
		word := newSimulator(rng, generators, qec.Eigenspace(strings.Repeat("0", n)), code.LogicalZ(), equal(n, 0.1)).zero
		table := qec.Must(code.Eigenspaces())
		for i, operator := range table.Col("operator").Records() {
			moved := word.pauli(strings.ReplaceAll(zString(n, maskOf(operator)), "Z", "X"))
			holding := qec.Must(code.Stabilizers(qec.Eigenspace(table.Col("eigenspace").Records()[i])))
			for _, assignment := range strings.Fields(table.Col("signs").Records()[i]) {
				name, sign, _ := strings.Cut(assignment, "=")
				holding = append(holding, map[string]string{"+1": "+", "−1": "-"}[sign]+zString(n, maskOf(name))[1:])
			}
			for _, stabilizer := range append(holding, zString(n, maskOf(code.LogicalZ()))) {
				if !cmplxs.EqualApprox(moved.pauli(stabilizer), moved, 1e-12) {
					t.Errorf("%v: %s does not give an eigenstate of %s", generators, operator, stabilizer)
				}
			}
		}
	})
}
