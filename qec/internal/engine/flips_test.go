package engine

import (
	"math"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/fixture"
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/stabilizer"
	"github.com/proseqec/proseqec/qec/internal/tally"
)

func TestTheFrontierSamplesZFlipsWithoutBias(t *testing.T) {
	const batches = 600
	code := fixture.Surface(3)
	angles := []float64{0.11, -0.07, 0, 0.13, 0.09, -0.12, 0.06, 0, 0.1}
	chances := []float64{0.01, 0.002, 0.01, 0, 0.02, 0.004, 0.02, 0, 0.008}
	for _, scale := range []float64{1, 1e-4, 5} {
		small := fixture.Uniform{Sigma: 0.1 * scale}.On(code).Problem
		rows, scaled := make([]lanes.Row, code.N), make([]float64, code.N)
		for q, angle := range angles {
			scaled[q] = scale * angle
			rows[q].Fill(scaled[q])
			small.Faults.Z = append(small.Faults.Z, scale*scale*chances[q])
		}
		large := *small
		large.Code = code.WithoutTable()
		decoder := fixture.Must(new(Cache).For(small).Decoders(1))[0]
		for _, setup := range []Setup{
			{Encoding: stabilizer.Eigenspace(code.SignBasis()[1]), Skewed: true},
			{Encoding: stabilizer.Eigenspace(code.Conventional())},
			{Encoding: stabilizer.Twirled()},
		} {
			setup.Dephasing = small.Gaussian.Dephasing(1)
			cycle := new(Cache).For(&large).View(setup).NewCycle(&Scratch{})
			var seen [2][]float64
			channel := new([2]lanes.Row)
			for batch := range uint64(batches) {
				cycle.Seed(batch)
				cycle.Channel(0, rows, channel)
				seen[ZZ] = append(seen[ZZ], channel[ZZ][:]...)
				seen[ZI] = append(seen[ZI], channel[ZI][:]...)
			}
			exact := fixture.Must(decoder.Channel(scaled, setup.Encoding))
			for part, want := range [2]float64{ZZ: exact.ZZ, ZI: exact.ZI} {
				got := tally.Of(seen[part])
				wide := part == ZZ && got.StdErr() > 0.05*want
				if wide || !(math.Abs(got.Mean-want) <= 4.5*got.StdErr()) {
					t.Errorf("scale %g, %q, part %d: %g ± %g, want %g",
						scale, setup.Encoding.Key(), part, got.Mean, got.StdErr(), want)
				}
			}
		}
	}
}
