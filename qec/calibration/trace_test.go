package calibration

import (
	"math"
	"slices"

	"github.com/proseqec/proseqec/qec"
)

// recording is a common angle for each cycle, in shots of equal length.
type recording struct {
	angles []float64
	shot   int
}

// exact averages over every window that lies within a shot.
func (c recording) exact(r run, channelAt cycle) reference {
	channels := make([]qec.Channel, len(c.angles))
	for cycle, angle := range c.angles {
		channels[cycle] = channelAt(angle)
	}
	var sum, windows float64
	for shot := range slices.Chunk(channels, c.shot) {
		for start := range c.shot - r.cycles + 1 {
			sum += infidelity(r.through(shot[start : start+r.cycles]))
			windows++
		}
	}
	return reference{sum / windows, accuracy}
}

// byTrace records a drift. Some records have a few bursts, which then carry much of the infidelity.
func byTrace(t *trial) {
	t.drawRows(21)
	d := t.drift(t.drawMemory(min(100, t.affordableCycles())))
	shots := pick(t, 1, 1, 4, 25)
	record := recording{shot: t.model.Cycles + int(t.logBetween(100, 30_000))/shots}
	kept, x := correlation(1, d.tau), t.rng.NormFloat64()
	for range shots * record.shot {
		x = kept*x + math.Sqrt(1-kept*kept)*t.rng.NormFloat64()
		record.angles = append(record.angles, d.mean+d.sigma*x)
	}
	bursts := pick(t, 0, 0, 1, 5)
	for range bursts {
		record.angles[t.rng.IntN(len(record.angles))] += min(0.5, d.sigma*t.between(5, 30))
	}
	trace := qec.Trace{Shot: record.shot}
	for _, angle := range record.angles {
		trace.Angles = append(trace.Angles, slices.Repeat([]float64{angle}, t.model.Code.Qubits()))
	}
	t.model.Noise = trace
	t.note("%+v, %d shots of %d cycles, %d bursts", d, shots, record.shot, bursts)
	t.exact = func(r run) reference { return record.exact(r, t.rows.cycle(r.protocol, 0)) }
}
