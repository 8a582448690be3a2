package record

import (
	"math"

	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/protocol"
)

// history is what one lane has drawn.
type history struct {
	dice dice

	// These last for the run.
	left   label // the logical class that decoding single cycles has left so far
	phase  phase
	level  uint8 // at which errors are drawn until the path opens
	family uint8 // of the path
	path   label // the open path's difference so far
	// impossible says that a path has drawn what nature never does, so that the run weighs nothing.
	impossible bool

	// These are of the latest cycle.
	outcomes []outcome // by site
	quiet    bool      // every outcome is known to be zero
	misreads []int     // places among the readings
	// twirlRatio is the chance of the rotations' syndrome on a path, where they are independent flips,
	// over its true chance.
	twirlRatio float64
}

type phase int

const (
	beforePath phase = iota
	inPath
	afterPath
)

// block is the logical qubits of a batch of histories, with the table of their rotations. Its labels are those
// of the rotations alone.
type block interface {
	start(key uint64)
	// load takes a cycle, whose sines and cosines it may overwrite.
	load(cycle int, t turns)
	// evaluate fills the table for one part of the lanes. draw and turn are then for those.
	evaluate(part int)
	// draw returns a syndrome with its true probability.
	draw(lane int) label
	// turn ends a lane's cycle, once its outcomes are drawn. It takes the label of the error that stands for the
	// rotations, and returns the true probability of its syndrome.
	turn(lane int, turned label) float64
	// failures writes the process infidelity of the whole and then of each logical qubit, given a decoder's verdict.
	failures(into []float64, rule, lane int, verdict []float64)
}

// turns holds the angles of a cycle.
type turns struct{ angles, sin, cos []lanes.Row }

// run follows a batch of histories, and serves some rules from them.
type run struct {
	*Memory
	histories []history // by lane
	block     block
	decoder   decoder
	spoilers  spoilers
	// timer and weighers are nil where nothing is favoured.
	timer    *timer
	weighers []*weigher // by family

	expected int // the row of Expected that the decoder holds, or −1

	// These are of the latest cycle.
	turns   turns
	errors  []pauliChances
	places  []int
	verdict []float64 // by class
}

func newRun(m *Memory, rules []protocol.Rule) *run {
	angles := len(m.rotations.columns)
	r := &run{
		Memory:    m,
		histories: make([]history, lanes.Width),
		spoilers:  spoilers{levels: m.levels},
		expected:  -1,
		turns:     turns{sin: make([]lanes.Row, angles), cos: make([]lanes.Row, angles)},
		verdict:   make([]float64, m.labels.classes),
	}
	for lane := range r.histories {
		r.histories[lane].outcomes = make([]outcome, len(m.flips))
	}
	r.block = m.newBlock(rules, r.histories)
	passes := newForward(m)
	if m.decodesWholeRecord() {
		r.decoder = newRecordDecoder(passes)
	} else {
		r.decoder = newCycleDecoder(m.labels)
	}
	if m.onsets != nil {
		r.timer = &timer{onsets: m.onsets}
	}
	for _, family := range m.families {
		r.weighers = append(r.weighers, newWeigher(m, passes, family))
	}
	return r
}

func (r *run) start(key uint64) {
	for lane := range r.histories {
		h := &r.histories[lane]
		*h = history{outcomes: h.outcomes, misreads: h.misreads}
		h.dice.Seed(lanes.Mix(key, uint64(2*lane)), lanes.Mix(key, uint64(2*lane+1)))
	}
	r.block.start(key)
	r.decoder.start()
	r.spoilers.start(r.histories)
	if r.timer != nil {
		r.timer.start()
	}
	for _, w := range r.weighers {
		w.start()
	}
}

func (r *run) step(cycle int, angles []lanes.Row) {
	r.prepare(cycle, angles)
	last := cycle == r.Cycles-1
	for part := range lanes.Parts {
		first := part * lanes.VecWidth
		r.block.evaluate(part)
		for lane := first; lane < first+lanes.VecWidth; lane++ {
			r.drawCycle(lane, last)
		}
		drawn := r.histories[first : first+lanes.VecWidth]
		r.decoder.step(part, drawn, last)
		for family, w := range r.weighers {
			opening := *r.timer.now.Part(part)
			for lane, ratio := range r.spoilers.ratio.Part(part) {
				opening[lane] *= r.familyShares[family] * ratio
			}
			w.step(part, drawn, &opening, last)
		}
	}
	r.spoilers.step(r.histories)
}

// prepare does what the lanes of a cycle share.
func (r *run) prepare(cycle int, angles []lanes.Row) {
	row := min(cycle, len(r.Expected)-1)
	if row != r.expected {
		r.expected = row
		r.errors = withRotations(r.errors[:0], r.flips, r.Expected[row])
		r.decoder.expect(r.errors)
	}
	r.turns.angles = angles[:len(r.turns.sin)]
	lanes.SinCos(r.turns.sin, r.turns.cos, r.turns.angles)
	if r.timer != nil {
		r.timer.step(cycle, r.turns.sin)
	}
	r.block.load(cycle, r.turns)
}

func (r *run) drawCycle(lane int, last bool) {
	h := &r.histories[lane]
	if !h.quiet {
		clear(h.outcomes)
	}
	h.misreads = h.misreads[:0]
	if r.timer != nil && h.phase == beforePath && r.timer.opens(lane, &h.dice) {
		h.phase = inPath
		h.family = h.dice.pick(r.familyShares)
		h.level = 0
	}
	var turned label // of the error that stands for the rotations
	var stands bool
	if h.phase == inPath {
		h.quiet = false
		r.families[h.family].draw(h, last)
		turned, stands = r.rotations.labelOf(h.outcomes)
	} else {
		turned, stands = r.drawOffPath(lane, last)
	}
	chance := 0.0
	if stands {
		chance = r.block.turn(lane, turned)
	}
	if chance <= 0 {
		h.impossible = true
		return
	}
	h.twirlRatio = r.rotations.named[r.rotations.syndromeOf(turned)] / chance
}

// drawOffPath draws a cycle's faults at the history's level, and returns what rotations.labelOf would.
func (r *run) drawOffPath(lane int, last bool) (turned label, stands bool) {
	h := &r.histories[lane]
	level := r.levels[h.level]
	r.places = level.turned.draw(r.places[:0], &h.dice)
	if len(r.places) == 0 {
		turned, stands = r.rotations.name(r.block.draw(lane), h.outcomes, &h.dice), true
	} else {
		for _, q := range r.places {
			h.outcomes[q] = rotated
		}
		turned, stands = r.rotations.labelOf(h.outcomes)
	}
	r.places = level.flipped.draw(r.places[:0], &h.dice)
	for _, q := range r.places {
		h.outcomes[q] |= pauliZ + h.dice.pick(level.flips[q][pauliZ:])
	}
	h.quiet = stands && turned == 0 && len(r.places) == 0
	if !last {
		h.misreads = r.misread.draw(h.misreads, &h.dice)
	}
	return turned, stands
}

// failures writes those of a lane's block under one of the rules, times its weight.
func (r *run) failures(into []float64, rule, lane int) {
	h := &r.histories[lane]
	favouredBy := 1.0
	if r.timer != nil {
		favouredBy = r.timer.later[lane] * r.spoilers.ratio[lane]
	}
	for _, w := range r.weighers {
		favouredBy += w.sum[lane]
	}
	// The sum overflows only for a history that is too rare by nature to count.
	if h.impossible || !(favouredBy < math.Inf(1)) {
		clear(into)
		return
	}
	r.decoder.verdict(r.verdict, lane, h)
	r.block.failures(into, rule, lane, r.verdict)
	for i := range into {
		into[i] /= favouredBy
	}
}
