package record

import "github.com/proseqec/proseqec/qec/internal/lanes"

// mostRemembered bounds the number of cycles whose sums a weigher remembers.
const mostRemembered = 1 << 16

// weigher sums, over all paths of a family, how much likelier each makes the drawn history than it is by nature.
type weigher struct {
	*forward
	paths *paths
	// sum holds the paths that have closed and, after the last cycle, those that the run has cut short.
	sum lanes.Row

	// tables hold the open paths by their label, each over the weight of all ways on from it.
	tables             [][]lanes.Vec
	byLabel, byMisread []float64
	scale              lanes.Vec

	// remembered is nil with misreads. Without them a path lasts one cycle, whose sum depends on its
	// outcomes alone, and few of those are common.
	remembered map[string]float64
	ofQuiet    float64 // the same for a quiet cycle, once it is known
}

func newWeigher(m *Memory, f *forward, family *paths) *weigher {
	w := &weigher{forward: f, paths: family}
	if !m.decodesWholeRecord() {
		w.tables = f.newTables(1)
		w.remembered = map[string]float64{}
		return w
	}
	w.tables = f.newTables(lanes.Parts)
	w.byLabel = f.overReadings(func(r reading) float64 { return onPath / (1 - r.misread) })
	for of, atEnd := range family.ahead[len(f.columns)] {
		if atEnd == 0 || f.isSilent(label(of)) {
			w.byLabel[of] = 0
		} else {
			w.byLabel[of] *= atEnd / family.ahead[0][of]
		}
	}
	for _, r := range f.readings {
		w.byMisread = append(w.byMisread, 1/r.odds())
	}
	return w
}

func (w *weigher) start() {
	w.sum.Fill(0)
	for _, table := range w.tables {
		clear(table)
	}
}

// step takes a cycle of one part of the lanes, with the chances that a path opens in it, each times
// how much the flips before it were favoured.
func (w *weigher) step(part int, drawn []history, opening *lanes.Vec, last bool) {
	sum := w.sum.Part(part)
	perWeight := 1 / w.paths.ahead[0][0]
	if w.remembered != nil {
		for lane, closed := range w.withinCycle(drawn) {
			sum[lane] += opening[lane] * perWeight * drawn[lane].twirlRatio * closed
		}
		return
	}
	table := w.tables[part]
	for lane := range lanes.VecWidth {
		table[0][lane] = opening[lane] * perWeight
		w.scale[lane] = drawn[lane].twirlRatio
	}
	w.mix(table, &w.scale, w.paths.kernels, drawn)
	if last {
		w.addEnds(sum, table)
		return
	}
	w.addEnds(sum, table[:w.classes])
	w.observe(table, w.byLabel, w.byMisread, drawn)
}

// addEnds adds the paths that end the cycle with the table's labels.
func (w *weigher) addEnds(sum *lanes.Vec, table []lanes.Vec) {
	atEnd := w.paths.ahead[len(w.columns)]
	for of := range table {
		for lane, value := range &table[of] {
			sum[lane] += atEnd[of] * value
		}
	}
}

// withinCycle returns the sum over the paths that open and close in this cycle.
func (w *weigher) withinCycle(drawn []history) lanes.Vec {
	var sums lanes.Vec
	for lane := range sums {
		known := w.ofQuiet > 0
		sums[lane] = w.ofQuiet
		if !drawn[lane].quiet {
			sums[lane], known = w.remembered[string(drawn[lane].outcomes)]
		}
		if !known {
			return w.sumAndRemember(drawn)
		}
	}
	return sums
}

func (w *weigher) sumAndRemember(drawn []history) lanes.Vec {
	table := w.tables[0]
	clear(table)
	table[0] = ones
	w.mix(table, &ones, w.paths.kernels, drawn)
	var sums lanes.Vec
	w.addEnds(&sums, table[:w.classes])
	for lane, sum := range sums {
		switch {
		case drawn[lane].quiet:
			w.ofQuiet = sum
		case len(w.remembered) < mostRemembered:
			w.remembered[string(drawn[lane].outcomes)] = sum
		}
	}
	return sums
}
