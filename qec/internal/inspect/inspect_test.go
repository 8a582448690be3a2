package inspect

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/fixture"
)

func threeQubitsAt(angles ...float64) Given {
	g := Given{Task: fixture.Uniform{Sigma: 0.01}.On(fixture.Shor(3, 1))}
	g.Cycles = len(angles)
	for _, angle := range angles {
		g.Angles = append(g.Angles, slices.Repeat([]float64{angle}, 3))
	}
	return g
}

func TestChannelsMatchTheClosedForm(t *testing.T) {
	want := fixture.Factor(3, 0.2) * fixture.Factor(3, -0.3)
	got := fixture.Must(threeQubitsAt(0.2, -0.3).Channel(t.Context()))
	fixture.Near(t, "χZZ", 1-2*got.ZZ, real(want), 1e-12)
	fixture.Near(t, "|χZI|", math.Abs(2*got.ZI), math.Abs(imag(want)), 1e-12)
	leading := fixture.Must(threeQubitsAt(0.1).LeadingChannel(t.Context()))
	fixture.Near(t, "the leading χZZ", leading.ZZ, 3e-4, 1e-12)
	fixture.Near(t, "the leading |χZI|", math.Abs(leading.ZI), 2e-3, 1e-12)
}

func TestSyndromesHaveTheAmplitudesOfTheirErrors(t *testing.T) {
	sin, cos := math.Sincos(0.3)
	syndromes := fixture.Must(threeQubitsAt(0.3).Syndromes())
	if len(syndromes) != 4 || syndromes[0].Correction.Weight() != 0 {
		t.Fatalf("got %+v", syndromes)
	}
	for _, s := range syndromes {
		weight := float64(s.Correction.Weight())
		fixture.Near(t, "|A|", cmplx.Abs(s.Corrected), math.Pow(sin, weight)*math.Pow(cos, 3-weight), 1e-12)
		fixture.Near(t, "|B|", cmplx.Abs(s.Failed), math.Pow(sin, 3-weight)*math.Pow(cos, weight), 1e-12)
	}
}
