package record

import (
	"math"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/decode"
	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// decoder is maximum-likelihood decoding for a batch.
type decoder interface {
	start()
	// expect gives the chances of each site's errors, from this cycle on.
	expect(sites []pauliChances)
	// step takes a cycle of one part of the lanes.
	step(part int, drawn []history, last bool)
	// verdict writes, after the last cycle, the chance of each logical class that the drawn errors
	// and the corrections multiply to.
	verdict(into []float64, lane int, drawn *history)
}

// shareAmongLikeliest replaces the probabilities of the classes by an equal share for each that ties for the greatest.
func shareAmongLikeliest(classes []float64) (tied int) {
	best := slices.Max(classes)
	for class, probability := range classes {
		classes[class] = 0
		if decode.Failure(probability, best) < 1 {
			classes[class] = 1
			tied++
		}
	}
	for class := range classes {
		classes[class] /= float64(tied)
	}
	return tied
}

// cycleDecoder decodes each cycle alone, and tosses a coin at a tie: its choice may invert later angles.
type cycleDecoder struct {
	*labels
	chances []float64 // by label
	shares  []float64 // by class
	// sure holds the logical class that is left of an error with each label, or undecided at a tie.
	sure []label
}

const undecided = math.MaxUint16

func newCycleDecoder(l *labels) *cycleDecoder {
	return &cycleDecoder{
		labels:  l,
		chances: make([]float64, l.count),
		shares:  make([]float64, l.classes),
		sure:    make([]label, l.count),
	}
}

func (d *cycleDecoder) start() {}

func (d *cycleDecoder) expect(sites []pauliChances) {
	d.spread(d.chances, sites)
	for first := 0; first < d.count; first += d.classes {
		tied := d.share(label(first))
		correction := slices.Index(d.shares, 1)
		for class := range d.classes {
			d.sure[first+class] = undecided
			if tied == 1 {
				d.sure[first+class] = label(class ^ correction)
			}
		}
	}
}

// share sets shares to the chance of each class that may be left of an error.
func (d *cycleDecoder) share(of label) (tied int) {
	for class := range d.shares {
		d.shares[class] = d.chances[of^label(class)]
	}
	return shareAmongLikeliest(d.shares)
}

func (d *cycleDecoder) step(_ int, drawn []history, _ bool) {
	for lane := range drawn {
		h := &drawn[lane]
		var of label
		if !h.quiet {
			of = d.of(h.outcomes)
		}
		left := d.sure[of]
		if left == undecided {
			d.share(of)
			left = label(h.dice.pickIndex(d.shares))
		}
		h.left ^= left
	}
}

func (d *cycleDecoder) verdict(into []float64, _ int, drawn *history) {
	clear(into)
	into[drawn.left] = 1
}

// recordDecoder decodes the whole record. Its tables hold the likelihood of each label so far, up to
// a factor.
type recordDecoder struct {
	*forward
	kernels            []kernel
	byLabel, byMisread []float64
	tables             [][]lanes.Vec // by part
	scale              lanes.Vec
}

func newRecordDecoder(f *forward) *recordDecoder {
	d := &recordDecoder{
		forward: f,
		kernels: make([]kernel, len(f.columns)),
		byLabel: f.overReadings(reading.odds),
		tables:  f.newTables(lanes.Parts),
	}
	for _, r := range f.readings {
		// A history that differs from the drawn one here needs one misread less, and not one more.
		d.byMisread = append(d.byMisread, 1/(r.odds()*r.odds()))
	}
	return d
}

func (d *recordDecoder) start() {
	for _, table := range d.tables {
		clear(table)
		table[0] = ones
	}
}

func (d *recordDecoder) expect(sites []pauliChances) {
	for q, chances := range sites {
		for o := range outcomes {
			for difference := range paulis {
				d.kernels[q][o][difference] = chances[errorOf(o)^difference]
			}
		}
	}
}

func (d *recordDecoder) step(part int, drawn []history, last bool) {
	table := d.tables[part]
	lanes.Peak(&d.scale, table)
	for lane, peak := range &d.scale {
		if peak > 0 {
			d.scale[lane] = 1 / peak
		}
	}
	d.mix(table, &d.scale, d.kernels, drawn)
	if !last {
		d.observe(table, d.byLabel, d.byMisread, drawn)
	}
}

// verdict reads the labels that the last, perfect measurement allows. All tie if the decoder holds the
// record impossible.
func (d *recordDecoder) verdict(into []float64, lane int, _ *history) {
	table := d.tables[lane/lanes.VecWidth]
	for class := range into {
		into[class] = table[class][lane%lanes.VecWidth]
	}
	shareAmongLikeliest(into)
}
