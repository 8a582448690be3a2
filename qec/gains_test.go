package qec_test

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/proseqec/proseqec/qec"
	"github.com/proseqec/proseqec/qec/internal/fixture"
)

// gainAgrees demands that a gain is within the bars of a ratio of two independent estimates.
func gainAgrees(t *testing.T, what string, got qec.Gain, above, below qec.Estimate) {
	t.Helper()
	const bars, widest = 4.5, 0.1
	want := above.Infidelity / below.Infidelity
	wantErr := want * math.Hypot(above.StdErr/above.Infidelity, below.StdErr/below.Infidelity)
	bar := math.Hypot(got.StdErr, wantErr)
	if !(math.Abs(got.Factor-want) <= bars*bar+1e-9*want && bar < widest*want) {
		t.Errorf("the gain over %s is %v, want %.5g ± %.2g", what, got, want, wantErr)
	}
}

// Under a common angle a row of nine turns by nine times that angle, and in the PROSE by just once.
// To leading order the gain is 9⁴ = 6561.
func TestGainOfAWideShorCodeHoldsAllOrders(t *testing.T) {
	slow(t)
	const rows, sigma = 3, 0.05
	meanZZ := func(rowAngle float64) float64 {
		return fixture.OverNormal(func(x float64) float64 {
			zz, _ := fixture.Channel(rows, rowAngle*x)
			return zz
		})
	}
	model := qec.Model{Code: named("shor:3x9"), Noise: qec.Gaussian{Sigma: sigma, Rho: 1}, SearchTime: time.Second}
	r := qec.Must(model.Search(ctx))
	near(t, "the gain", r.OverConventional.Factor, meanZZ(9*sigma)/meanZZ(sigma), 1e-6)
	near(t, "the gain", r.OverConventional.Factor, 2286, 1e-3)
}

func TestGainOfALargeCodeIsSampled(t *testing.T) {
	slow(t)
	model := qec.Model{
		Code: named("surface:7"), Noise: qec.Gaussian{Sigma: 0.1, Rho: 1}, SearchTime: time.Second, Samples: 60_000,
	}
	r := qec.Must(model.Search(ctx))
	if r.Proven || !strings.Contains(r.Basis, "then the infidelity") || r.OverConventional.StdErr == 0 {
		t.Errorf("higher orders matter here, yet: %v", r)
	}
	model.Seed = 1
	best := with(model, func(m *qec.Model) { m.Eigenspace = r.Best })
	gainAgrees(t, "the conventional eigenspace", r.OverConventional, estimate(model), estimate(best))
}

func TestGainsAreThoseOfTheRun(t *testing.T) {
	surface := named("surface:3")
	models := map[string]qec.Model{
		"memory":           {Code: surface, Noise: qec.Gaussian{Sigma: 0.08, Rho: 0.8, Tau: 30}, Cycles: 12},
		"saturated":        {Code: surface, Noise: qec.Gaussian{Sigma: 0.2, Rho: 0.8}, Cycles: 30},
		"one cycle":        {Code: surface, Noise: qec.Gaussian{Sigma: 0.1, Rho: 0.5, Mean: 0.1}},
		"symmetric":        {Code: surface, Noise: qec.Gaussian{Sigma: 0.15, Tau: inf}, Cycles: 12},
		"no Z stabilizers": {Code: named("repetition:3"), Noise: qec.Gaussian{Sigma: 0.05, Mean: 0.1}, Cycles: 30},
	}
	for name, model := range models {
		for _, protocol := range []qec.Protocol{qec.QECOnly, qec.LT, qec.PT, qec.Echo, qec.LDD, qec.LDDBound} {
			t.Run(fmt.Sprint(name, " under ", protocol), func(t *testing.T) {
				model.Protocol = protocol
				model.Samples = 8192
				r := qec.Must(model.Search(ctx))
				rival := with(model, func(m *qec.Model) { m.Seed = 1 })
				if protocol == qec.PT {
					rival.Protocol = qec.LT
				}
				best := estimate(with(rival, func(m *qec.Model) { m.Eigenspace = r.Best }))
				twirled := estimate(with(rival, func(m *qec.Model) { m.Protocol = qec.PT }))
				gainAgrees(t, "the conventional eigenspace", r.OverConventional, estimate(rival), best)
				gainAgrees(t, "PT", r.OverPT, twirled, best)
			})
		}
	}
}

func TestGainsNameTheirRunAndAreStoredApart(t *testing.T) {
	model := qec.Model{Code: named("steane"), Noise: qec.Gaussian{Sigma: 0.1, Rho: 0.8, Tau: 9}, Cycles: 5, Samples: 512}
	store := t.TempDir()
	for protocol, run := range map[qec.Protocol]string{qec.PT: "LT", qec.LT: "LT", qec.LDDBound: "LDD bound"} {
		model.Protocol = protocol
		want := qec.Must(model.Search(ctx)).String()
		if !strings.Contains(want, "Gain of this eigenspace, under "+run+" at R = 5:") {
			t.Errorf("under %s: %s", protocol, want)
		}
		stored := with(model, func(m *qec.Model) { m.Store = store })
		for _, pass := range []string{"saved", "read"} {
			if got := qec.Must(stored.Search(ctx)).String(); got != want {
				t.Errorf("%s: %s\nwithout a store: %s", pass, got, want)
			}
		}
	}
}

func TestLeadingOrderFiguresAreCalledSo(t *testing.T) {
	model := qec.Model{
		Code: named("surface:3"), Noise: qec.Gaussian{Sigma: 0.02, Rho: 0.5, Tau: 100}, Cycles: 100, Method: qec.Cumulant,
	}
	r := qec.Must(model.Search(ctx))
	if r.OverConventional.StdErr == 0 || r.Proven || !strings.Contains(r.String(), "leading-order cumulants") {
		t.Errorf("by cumulants: %v", r)
	}
	if text := qec.Must(model.Compare(ctx)).String(); !strings.Contains(text, "to leading order") {
		t.Errorf("the comparison says: %s", text)
	}
	weak := qec.Model{Code: model.Code.WithoutTable(), Noise: qec.Gaussian{Sigma: 1e-3, Rho: 0.5}, Samples: 256}
	if label := qec.Must(weak.Search(ctx)).Plot().Plot().Y.Label.Text; !strings.Contains(label, "leading order") {
		t.Errorf("the plot's label is %q", label)
	}
}

func TestARunWarnsWhereHigherOrdersMayFavourAnotherEigenspace(t *testing.T) {
	for sigma, doubtful := range map[float64]bool{1e-3: false, 0.2: true} {
		model := qec.Model{
			Code: named("surface:3").WithoutTable(), Noise: qec.Gaussian{Sigma: sigma, Rho: 0.5},
			Eigenspace: qec.PROSE, Samples: 256, SearchTime: 100 * time.Millisecond,
		}
		if got := estimate(model).Warnings; warns(got, "higher orders") != doubtful {
			t.Errorf("σ = %g warns: %q", sigma, got)
		}
		if r := qec.Must(model.Search(ctx)); r.Proven == doubtful {
			t.Errorf("σ = %g: Proven is %t", sigma, r.Proven)
		}
	}
}
