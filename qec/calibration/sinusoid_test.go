package calibration

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/proseqec/proseqec/qec"
)

// sinusoid is the normal angle with the correlation cos(frequency·lag): a wave with a uniform phase and a
// Rayleigh amplitude.
type sinusoid struct{ sigma, frequency float64 }

func (s sinusoid) exact(r run, distance int, channelAt cycle) reference {
	channels := make([]qec.Channel, r.cycles)
	return refine(24, 192, func(points int) float64 {
		overPhases := func(amplitude float64) (sum float64) {
			// Half a turn is enough, since the opposite angles have the same infidelity.
			for point := range points {
				phase := math.Pi * float64(point) / float64(points)
				for cycle := range channels {
					channels[cycle] = channelAt(s.sigma * amplitude * math.Cos(phase+s.frequency*float64(cycle)))
				}
				sum += infidelity(r.through(channels))
			}
			return amplitude * math.Exp(-amplitude*amplitude/2) * sum / float64(points)
		}
		return quad.Fixed(overPhases, 0, reach(distance), 2*points, quad.Legendre{}, 0)
	})
}

func bySinusoid(t *trial) {
	t.drawRows(19)
	t.drawCycles(min(24, t.affordableCycles()))
	s := sinusoid{sigma: t.strength(), frequency: t.logBetween(0.03, math.Pi)}
	noise := qec.Gaussian{Sigma: s.sigma, Rho: 1}
	for lag := range t.model.Cycles {
		noise.Autocorrelation = append(noise.Autocorrelation, math.Cos(s.frequency*float64(lag)))
	}
	white := t.white(s.sigma)
	t.model.Noise = withWhite(noise, white)
	t.note("%+v, white %v", s, white)
	t.exact = func(r run) reference { return s.exact(r, t.distance(), t.rows.cycle(r.protocol, white)) }
}
