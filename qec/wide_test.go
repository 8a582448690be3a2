package qec_test

import (
	"math"
	"runtime"
	"testing"
	"time"

	"github.com/proseqec/proseqec/qec"
)

// A row of a Shor code turns by the sum of its angles, so to leading order χZZ is 3·(width·θ)⁴.
func TestAWideCodeSumsItsPairsWithoutListingThem(t *testing.T) {
	slow(t)
	const width, angle, pairs = 40, 1e-4, 3 * 40 * 40 * 40 * 40 / 2
	want := 3 * math.Pow(width*angle, 4)
	model := qec.Model{Code: named("shor:3x40"), Noise: qec.Gaussian{Sigma: angle, Rho: 1}}

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	near(t, "χZZ", qec.Must(model.LeadingChannel(ctx, equal(3*width, angle))).ZZ, want, 1e-8)
	const fourthMoment = 3
	near(t, "κ₁", by(qec.FirstCumulant, model).Cumulants.Kappa1, -2*fourthMoment*want, 1e-8)
	runtime.ReadMemStats(&after)
	const calls, bytesOfAListedPair = 2, 64
	if allocated := after.TotalAlloc - before.TotalAlloc; allocated > calls*bytesOfAListedPair*pairs {
		t.Errorf("%d bytes for %d pairs", allocated, pairs)
	}
}

func TestASearchWithTooManyTermsSamplesThem(t *testing.T) {
	slow(t)
	model := qec.Model{
		Code: named("shor:3x40"), Noise: qec.Gaussian{Sigma: 1e-3, Rho: 0.5}, SearchTime: time.Second, Samples: 4096,
	}
	r := qec.Must(model.Search(ctx))
	// A row's variance falls from 40·(1 + 39ϱ) to 40·(1 − ϱ), in units of σ².
	const atLeast = 1000
	if r.Proven || r.OverConventional.Factor < atLeast {
		t.Errorf("got %v", r)
	}
}
