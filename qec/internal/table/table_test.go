package table

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/gf2"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/stabilizer/bruteforce"
)

func TestRepetitionCodeInClosedForm(t *testing.T) {
	c := bruteforce.New(t, bruteforce.Repetition3)
	table := New(c.Checks, c.Class, c.N)
	failures := table.Decode([]float64{0.1, 0.1, 0.1})
	for _, angle := range []float64{1e-9, 0.3} {
		sin, cos := math.Sincos(angle)
		wantZZ := 3*math.Pow(sin, 4)*cos*cos + math.Pow(sin, 6)
		wantZI := 2 * sin * sin * sin * cos * cos * cos
		zz, zi := table.Channel([]float64{angle, angle, angle}, stabilizer.Eigenspace(gf2.New(c.N)), failures)
		if !bruteforce.Close(zz, wantZZ, 1e-13) || !bruteforce.Close(zi, wantZI, 1e-13) {
			t.Errorf("θ = %g: χZZ, χZI = %g, %g, want %g, %g", angle, zz, zi, wantZZ, wantZI)
		}
	}
}

// checkChannels holds Table.Channel and Engine.Channel against the sum over all errors. Cycle 0 is
// decoded for equal flips, which make ties, and cycle 1 for unequal ones.
func checkChannels(t *testing.T, c bruteforce.Code, rng *rand.Rand) {
	table := New(c.Checks, c.Class, c.N)
	var failures [][]float64
	for _, flips := range [][]float64{c.Uniform(rng, 0.1, 0.1), c.Uniform(rng, 0.001, 0.4)} {
		want := c.Failures(flips)
		if got := table.Decode(flips); !slices.Equal(got, want) {
			t.Errorf("the failure weights are %v, want %v", got, want)
		}
		failures = append(failures, want)
	}
	for _, encoding := range c.Encodings(rng) {
		schedule := table.Schedule(encoding.Twirled)
		engine := schedule.NewEngine(encoding, func(cycle int) *Verdicts { return schedule.Verdicts(failures[cycle]) })
		for cycle, failure := range failures {
			rows := make([]lanes.Row, c.N)
			angles := make([][]float64, lanes.Width)
			for lane := range angles {
				angles[lane] = c.Uniform(rng, -1, 1)
				for q, angle := range angles[lane] {
					rows[q][lane] = angle
				}
			}
			var channel [2]lanes.Row
			engine.Channel(cycle, rows, &channel)
			for lane := range angles {
				wantZZ, wantZI := c.Channel(angles[lane], encoding, failure)
				check := func(name string, zz, zi float64) {
					if !(math.Hypot(zz-wantZZ, zi-wantZI) < 1e-13) {
						t.Fatalf("%s, %v, lane %d: χZZ, χZI = %g, %g, want %g, %g",
							name, encoding, lane, zz, zi, wantZZ, wantZI)
					}
				}
				check("engine", channel[0][lane], channel[1][lane])
				zz, zi := table.Channel(angles[lane], encoding, failure)
				check("table", zz, zi)
			}
		}
	}
}

func TestChannelsAgainstAllErrors(t *testing.T) { bruteforce.EachCode(t, checkChannels) }

func TestTableTooLargeToRunARowAtOnce(t *testing.T) {
	const n = 8 // a repetition code with 2ⁿ > smallTable labels
	var generators []string
	for q := range n - 1 {
		generators = append(generators, strings.Repeat("I", q)+"XX"+strings.Repeat("I", n-2-q))
	}
	checkChannels(t, bruteforce.New(t, strings.Join(generators, " ")), rand.New(rand.NewPCG(1, 2)))
}

func TestLightestErrors(t *testing.T) {
	bruteforce.EachCode(t, func(t *testing.T, c bruteforce.Code, _ *rand.Rand) {
		table := New(c.Checks, c.Class, c.N)
		least := slices.Repeat([]int{c.N}, 1<<table.Bits)
		for i, e := range c.Errors {
			least[c.Labels[i]] = min(least[c.Labels[i]], e.Weight())
		}
		weights := table.LeastWeights()
		for label, e := range table.Lightest() {
			if c.Labels[e[0]] != label || e.Weight() != least[label] || int(weights[label]) != least[label] {
				t.Errorf("label %b has the error %b and the weight %d, want weight %d",
					label, e, weights[label], least[label])
			}
		}
	})
}
