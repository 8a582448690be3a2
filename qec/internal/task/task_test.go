package task

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestEachProtocolHasItsSigns(t *testing.T) {
	for protocol, want := range map[Protocol][3]float64{
		QECOnly: {1, 1, 1}, LT: {}, PT: {}, Echo: {1, -1, 1}, LDD: {-1, -1, 1}, "011": {1, -1, -1},
	} {
		rule := Task{Settings: Settings{Protocol: protocol}, Sequence: "110"}.Rule()
		if got := [3]float64{rule.Sign(0), rule.Sign(1), rule.Sign(2)}; got != want {
			t.Errorf("%s has the signs %v, want %v", protocol, got, want)
		}
	}
}

func TestTheErrorOfAGainMatchesItsScatter(t *testing.T) {
	const aboveErr, belowErr = 0.06, 0.01
	rng := rand.New(rand.NewPCG(1, 1))
	for _, correlation := range []float64{-0.5, 0, 0.9} {
		var ratios, differences []float64
		for range 20_000 {
			shared, own := rng.NormFloat64(), rng.NormFloat64()
			above := 3 + aboveErr*shared
			below := 1 + belowErr*(correlation*shared+math.Sqrt(1-correlation*correlation)*own)
			ratios = append(ratios, above/below)
			differences = append(differences, above-below)
		}
		above, below := Outcome{Infidelity: 3, StdErr: aboveErr}, Outcome{Infidelity: 1, StdErr: belowErr}
		gain := GainOf(above, below, stat.StdDev(differences, nil))
		if scatter := stat.StdDev(ratios, nil); gain.Factor != 3 || math.Abs(gain.StdErr/scatter-1) > 0.05 {
			t.Errorf("correlation %g: %+v, and the ratios scatter by %g", correlation, gain, scatter)
		}
	}
}
