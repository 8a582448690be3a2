package record

import (
	"slices"

	"github.com/proseqec/proseqec/qec/internal/decode"
	"github.com/proseqec/proseqec/qec/internal/lanes"
)

// decoder is maximum-likelihood decoding for a batch.
type decoder interface {
	start()
	// expect gives the chances of each qubit's errors, from this cycle on.
	expect(qubits []pauliChances)
	// step takes a cycle of one part of the lanes.
	step(part int, drawn []history, last bool)
	// verdict returns, after the last cycle, the chance of each logical Pauli that the drawn errors
	// and the corrections multiply to.
	verdict(lane int, drawn *history) pauliChances
}

// likeliest returns an equal share for each of the classes that tie for the greatest probability.
func likeliest(classes pauliChances) (shares pauliChances, tied int) {
	best := max(classes[identity], classes[pauliZ], classes[pauliX], classes[pauliY])
	for class, probability := range classes {
		if decode.Failure(probability, best) < 1 {
			shares[class] = 1
			tied++
		}
	}
	for class := range shares {
		shares[class] /= float64(tied)
	}
	return shares, tied
}

// cycleDecoder decodes each cycle alone, and tosses a coin at a tie: its choice may invert later angles.
type cycleDecoder struct {
	*labels
	chances []float64 // by label
	// sure holds the logical Pauli that is left of an error with each label, or undecided at a tie.
	sure []pauli
}

const undecided = paulis

func newCycleDecoder(l *labels) *cycleDecoder {
	return &cycleDecoder{labels: l, chances: make([]float64, l.count), sure: make([]pauli, l.count)}
}

func (d *cycleDecoder) start() {}

func (d *cycleDecoder) expect(qubits []pauliChances) {
	d.spread(d.chances, qubits)
	for first := 0; first < d.count; first += int(d.classes) {
		shares, tied := d.shares(label(first))
		for class := range d.classes {
			d.sure[first+int(class)] = undecided
			if tied == 1 {
				d.sure[first+int(class)] = class ^ pauli(slices.Index(shares[:], 1))
			}
		}
	}
}

func (d *cycleDecoder) shares(of label) (shares pauliChances, tied int) {
	var classes pauliChances
	for class := range d.classes {
		classes[class] = d.chances[of^label(class)]
	}
	return likeliest(classes)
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
			shares, _ := d.shares(of)
			left = h.dice.pick(shares[:])
		}
		h.left ^= left
	}
}

func (d *cycleDecoder) verdict(_ int, drawn *history) pauliChances {
	var shares pauliChances
	shares[drawn.left] = 1
	return shares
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

func (d *recordDecoder) expect(qubits []pauliChances) {
	for q, chances := range qubits {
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

// verdict reads the labels that the last, perfect measurement allows.
func (d *recordDecoder) verdict(lane int, _ *history) pauliChances {
	table := d.tables[lane/lanes.VecWidth]
	var classes pauliChances
	for class := range d.classes {
		classes[class] = table[class][lane%lanes.VecWidth]
	}
	if classes == (pauliChances{}) { // a record that the decoder holds impossible
		copy(classes[:d.classes], ones[:])
	}
	shares, _ := likeliest(classes)
	return shares
}
