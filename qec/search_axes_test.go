package qec_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/proseqec/proseqec/qec"
)

// overAllBits runs a model with independent generators in each of their signs.
func overAllBits(m qec.Model) map[qec.Eigenspace]qec.Estimate {
	generators := m.Code.DataFrame().Nrow()
	var all []string
	for index := range 1 << generators {
		all = append(all, fmt.Sprintf("%0*b", generators, index))
	}
	byBits := map[qec.Eigenspace]qec.Estimate{}
	for _, e := range qec.Must(m.Run(ctx, qec.Over("eigenspace", all...))).Estimates {
		byBits[e.Eigenspace] = e
	}
	return byBits
}

func leastOf(byBits map[qec.Eigenspace]qec.Estimate) float64 {
	least := inf
	for _, e := range byBits {
		least = min(least, e.Infidelity)
	}
	return least
}

// spelledOut turns a name such as X1Z3 into a letter for each qubit.
func spelledOut(name string, n int) string {
	letters := []byte(strings.Repeat("I", n))
	for _, factor := range regexp.MustCompile(`[XYZ]\d+`).FindAllString(name, -1) {
		letters[qec.Must(strconv.Atoi(factor[1:]))-1] = factor[0]
	}
	return string(letters)
}

// checkDirections holds each row's operator and signs to its bits.
func checkDirections(t *testing.T, code *qec.Code, r *qec.Ranking) {
	t.Helper()
	rows := r.DataFrame()
	generators := generatorsOf(code)
	for row, bits := range rows.Col("eigenspace").Records() {
		operator := spelledOut(rows.Col("operator").Elem(row).String(), code.Qubits())
		for g, generator := range generators {
			if commute("+"+operator, generator) != (bits[g] == '0') {
				t.Fatalf("%s does not lead to %s on %v", operator, bits, generators)
			}
		}
		// A stabilizer with its right sign is redundant, and with the wrong one leaves no codespace.
		signed := qec.Must(code.Stabilizers(qec.Eigenspace(bits)))
		for word := range strings.FieldsSeq(rows.Col("signs").Elem(row).String()) {
			name, value, _ := strings.Cut(word, "=")
			signed = append(signed, strings.TrimSuffix(value, "1")+spelledOut(name, code.Qubits()))
		}
		if same, err := qec.NewCode(signed...); err != nil || same.LogicalQubits() != code.LogicalQubits() {
			t.Fatalf("the signs of %s do not hold in %v: %v", bits, signed, err)
		}
	}
}

func TestSearchAtFixedAnglesAboutAnyAxesMatchesAllBitStrings(t *testing.T) {
	rng := rand.New(rand.NewPCG(15, 15))
	for trial := range 18 {
		n := 4 + rng.IntN(2)
		code := qec.Must(qec.NewCode(randomGenerators(rng, n)[rng.IntN(2):]...))
		about := [][]string{{"Z", "X"}, {"X", "Y", "Z"}, {"Y", "X"}}[trial%3]
		model := qec.Model{
			Code:     code,
			Noise:    qec.Gaussian{Means: randomAngles(rng, n*len(about), 0.05), About: about},
			Cycles:   []int{1, 7, 300}[trial/3%3],
			Protocol: []qec.Protocol{qec.QECOnly, qec.LT}[trial%2],
		}
		byBits := overAllBits(model)
		r := qec.Must(model.Search(ctx))
		if !r.Proven {
			t.Errorf("trial %d is not proven: %v", trial, r)
		}
		best := byBits[r.Best].Infidelity
		near(t, "ε of the best", best, leastOf(byBits), 1e-8)
		conventional := estimate(model).Infidelity
		near(t, "the gain", r.OverConventional.Factor, conventional/best, 1e-8)
		twirled := estimate(with(model, func(m *qec.Model) { m.Protocol = qec.PT })).Infidelity
		near(t, "the gain over PT", r.OverPT.Factor, twirled/best, 1e-8)
		model.Eigenspace = qec.PROSE
		near(t, "ε of the PROSE", estimate(model).Infidelity, best, 1e-8)
		checkDirections(t, code, r)
	}
}

func TestTheLeadingMeansAboutAnyAxesMatchSampling(t *testing.T) {
	for _, model := range []qec.Model{
		{Code: named("steane"), Noise: qec.Gaussian{Sigma: 1e-4, Rho: 0.7, About: []string{"Z", "X"}}},
		{Code: named("five-qubit"), Noise: qec.Gaussian{Sigma: 1e-4, Mean: 2e-4, About: []string{"X", "Y", "Z"}}},
		{Code: named("cube"), Noise: qec.Gaussian{Sigma: 1e-4, Rho: 0.7, About: []string{"Z", "ZZ"}}},
	} {
		model.Samples = 2048
		model.SearchTime = time.Second
		byBits := overAllBits(model)
		r := qec.Must(model.Search(ctx))
		dimension := math.Ldexp(1, model.Code.LogicalQubits())
		rows := r.DataFrame()
		for row, bits := range rows.Col("eigenspace").Records() {
			infidelity := rows.Col("cycle_error").Elem(row).Float() * dimension / (dimension + 1)
			agrees(t, model.Code.String()+" in "+bits, byBits[qec.Eigenspace(bits)], infidelity, 0.1)
		}
		near(t, "ε of the best", byBits[r.Best].Infidelity, leastOf(byBits), 0.15)
		for _, tied := range r.Optima {
			if strings.Count(string(tied), "1") < strings.Count(string(r.Best), "1") {
				t.Errorf("%s ties with %s, and is easier", tied, r.Best)
			}
		}
		checkDirections(t, model.Code, r)
	}
}

func TestRotationsThatBuildUpOverruleOneCycle(t *testing.T) {
	// Each pair of qubits turns by the sum or the difference of its angles. A slow drift cancels in the difference, and
	// stronger white noise in the sum.
	pairs := func(variance, correlation float64) [][]float64 {
		return [][]float64{{variance, correlation * variance}, {correlation * variance, variance}}
	}
	about := []string{"XI", "IX"}
	model := qec.Model{
		Code: qec.Must(qec.NewCode("XX")),
		Noise: qec.Sum{
			qec.Gaussian{Covariance: pairs(1e-8, 1), Tau: inf, About: about},
			qec.Gaussian{Covariance: pairs(4e-8, -1), About: about},
		},
		Cycles: 100, Samples: 64, SearchTime: time.Second,
	}
	for protocol, want := range map[qec.Protocol]qec.Eigenspace{qec.LT: "0", qec.QECOnly: "1"} {
		model.Protocol = protocol
		r := qec.Must(model.Search(ctx))
		if !slices.Equal(r.Optima, []qec.Eigenspace{want}) || r.Proven != (protocol == qec.LT) {
			t.Errorf("%s: the optima are %v, proven: %t", protocol, r.Optima, r.Proven)
		}
	}
}

// One fluctuator turns all qubits alike, so it is a fixed angle of either sign.
func TestSearchAboutAnyAxesTakesNoiseThatIsNotGaussian(t *testing.T) {
	const angle = 0.02
	about := []string{"Z", "X"}
	couplings := [][]float64{equal(18, angle)}
	model := qec.Model{Code: named("surface:3"), Noise: qec.Telegraph{Couplings: couplings, Tau: 10, About: about}}
	model.Samples = 256
	r := qec.Must(model.Search(ctx))
	model.Noise = qec.Gaussian{Mean: angle, About: about}
	fixed := qec.Must(model.Search(ctx))
	if r.Best != fixed.Best || r.Proven {
		t.Errorf("got %v, and at the fixed angle %s", r, fixed.Best)
	}
	near(t, "the gain", r.OverConventional.Factor, fixed.OverConventional.Factor, 0.01)
}

func TestSearchAboutAnyAxesSaysWhenNothingDiffers(t *testing.T) {
	model := qec.Model{Code: named("steane"), Noise: qec.Gaussian{Sigma: 0.03, About: []string{"Z", "X"}}}
	r := qec.Must(model.Search(ctx))
	if !r.Indifferent || !r.Proven || len(r.Optima) != 64 || r.Best != "000000" ||
		strings.Contains(r.String(), "Ramsey") {
		t.Errorf("without correlations: %v", r)
	}
	model.Noise = qec.Gaussian{Sigma: 0.03, Rho: 0.5, About: []string{"ZZIIIII", "IIZZIII"}}
	model.Cycles = 10
	if r = qec.Must(model.Search(ctx)); !r.Indifferent || r.OverPT.Factor != 1 {
		t.Errorf("where nothing can fail: %v", r)
	}
}

func TestSearchesAboutAnyAxesAreStoredAndSharded(t *testing.T) {
	model := qec.Model{
		Code:       named("steane"),
		Noise:      qec.Gaussian{Sigma: 0.03, Rho: 0.7, Tau: 5, About: []string{"Z", "X"}},
		Eigenspace: qec.PROSE, Cycles: 5, Samples: 256, SearchTime: time.Second / 10,
	}
	stored := with(model, func(m *qec.Model) { m.Store = t.TempDir() })
	want := qec.Must(model.Search(ctx))
	for range 2 {
		got := qec.Must(stored.Search(ctx))
		if got.String() != want.String() || fmt.Sprint(got.DataFrame().Maps()) != fmt.Sprint(want.DataFrame().Maps()) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	for shard := range 2 {
		if err := stored.RunShard(ctx, shard+1, 2); err != nil {
			t.Fatal(err)
		}
	}
	merged := qec.Must(stored.Merge(ctx, 2)).Estimates[0]
	if merged.Eigenspace != want.Best || merged.Infidelity != estimate(model).Infidelity {
		t.Errorf("the shards give %+v, and the best is %s", merged, want.Best)
	}
}

// The 2¹² classes of this code are too many to compose exactly without twirling.
func TestAComparisonMixesExactAndSampledStrategies(t *testing.T) {
	slow(t)
	model := qec.Model{
		Code:   named("iceberg:14"),
		Noise:  qec.Gaussian{Means: randomAngles(rand.New(rand.NewPCG(1, 5)), 14, 0.05)},
		Cycles: 3, Samples: 64, Store: t.TempDir(),
	}
	c := qec.Must(model.Compare(ctx))
	rows := c.DataFrame()
	errOf := map[string]float64{}
	for i, name := range rows.Col("strategy").Records() {
		e := c.Estimates[i]
		errOf[name] = e.StdErr
		single := model
		single.Protocol, single.Eigenspace, single.Store = e.Protocol, e.Eigenspace, ""
		alone := estimate(single)
		if e.Infidelity != alone.Infidelity || (e.StdErr > 0) != (e.Protocol == qec.QECOnly) {
			t.Errorf("%s is %g ± %g, and alone %g", name, e.Infidelity, e.StdErr, alone.Infidelity)
		}
		if e.StdErr == 0 {
			near(t, "the gain's error", rows.Col("gain_stderr").Elem(i).Float(), errOf["QEC-only"]/e.Infidelity, 1e-6)
		}
	}
	for _, pair := range c.Differences().Maps() {
		first, second := errOf[pair["first"].(string)], errOf[pair["second"].(string)]
		if (first == 0 || second == 0) && pair["stderr"] != first+second {
			t.Errorf("the difference %v has the errors %g and %g", pair, first, second)
		}
	}
	again := qec.Must(model.Compare(ctx)).Differences()
	if !reflect.DeepEqual(again.Maps(), c.Differences().Maps()) {
		t.Errorf("the store gives %v", again)
	}
}

func TestAComparisonSaysWhenOneStrategyIsOutOfReach(t *testing.T) {
	model := qec.Model{Code: named("iceberg:14"), Noise: qec.Gaussian{Mean: 0.02}, Cycles: 10, Method: qec.Exact}
	_, err := model.Compare(ctx)
	refuses(t, err, "without twirling", "five strategies")
}
