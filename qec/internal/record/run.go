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
	operators []operator // one for each rule, besides the drawn errors
	left      pauli      // the logical Pauli that decoding single cycles has left so far
	phase     phase
	level     uint8 // at which flips are drawn until the path opens
	family    uint8 // of the path
	path      label // the open path's difference so far
	// impossible says that a path has drawn what nature never does, so that the run weighs nothing.
	impossible bool

	// These are of the latest cycle.
	outcomes []outcome // by qubit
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

// run follows a batch of histories, and serves some rules from them.
type run struct {
	*Memory
	rules []protocol.Rule
	tilts bool // see Memory.measuresLogical

	histories  []history // by lane
	amplitudes *amplitudes
	decoder    decoder
	spoilers   spoilers
	// timer and weighers are nil where nothing is favoured.
	timer    *timer
	weighers []*weigher // by family

	signs    []lanes.Row // of each qubit's angle, from the eigenspace and the frame
	expected int         // the row of Expected that the decoder holds, or −1

	// These are of the latest cycle.
	sin, cos  []lanes.Row
	ruleSigns []float64
	errors    []pauliChances
	places    []int
}

func newRun(m *Memory, rules []protocol.Rule) *run {
	n := m.Code.N
	r := &run{
		Memory:     m,
		rules:      rules,
		tilts:      m.measuresLogical(),
		histories:  make([]history, lanes.Width),
		amplitudes: newAmplitudes(m),
		spoilers:   spoilers{levels: m.levels},
		signs:      make([]lanes.Row, n),
		expected:   -1,
		sin:        make([]lanes.Row, n),
		cos:        make([]lanes.Row, n),
		ruleSigns:  make([]float64, len(rules)),
	}
	for lane := range r.histories {
		r.histories[lane] = history{operators: make([]operator, len(rules)), outcomes: make([]outcome, n)}
	}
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
		*h = history{operators: h.operators, outcomes: h.outcomes, misreads: h.misreads}
		h.dice.Seed(lanes.Mix(key, uint64(2*lane)), lanes.Mix(key, uint64(2*lane+1)))
		for rule := range h.operators {
			h.operators[rule] = operator{keep: 1}
		}
	}
	if !r.Encoding.Twirled {
		for q := range r.signs {
			r.signs[q].Fill(r.Encoding.Signs.Sign(q))
		}
	}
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
		r.amplitudes.evaluate(r.cos, r.sin, part)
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
	for i, rule := range r.rules {
		r.ruleSigns[i] = rule.Sign(cycle)
	}
	lanes.SinCos(r.sin, r.cos, angles[:r.Code.N])
	if r.timer != nil {
		r.timer.step(cycle, r.sin)
	}
	if r.Encoding.Twirled {
		lanes.Square(r.sin)
		lanes.Square(r.cos)
		return
	}
	for q := range r.sin {
		sin := &r.sin[q]
		for lane, sign := range &r.signs[q] {
			sin[lane] *= sign
		}
	}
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
	// Active recovery leaves no error on the qubits but a logical one, whose X part inverts the rotation.
	inversion := 1.0
	if !r.Faults.Frame && h.left&pauliX != 0 {
		inversion = -1
	}
	tilt := inversion * r.ruleSigns[0] * h.operators[0].tilt

	var turned label // of the error that stands for the rotations
	stands := true
	if h.phase == inPath {
		h.quiet = false
		r.families[h.family].draw(h, last)
		turned, stands = r.rotations.labelOf(h.outcomes)
	} else {
		turned = r.drawNaturally(lane, tilt, last)
	}
	next := r.amplitudes.operator(turned, lane%lanes.VecWidth)
	if !r.tilts {
		next.tilt = 0
	}
	chance := next.chance(tilt)
	if !stands || chance <= 0 {
		h.impossible = true
		return
	}
	h.twirlRatio = r.rotations.named[turned>>1] / chance
	for i, sign := range r.ruleSigns {
		h.operators[i] = h.operators[i].then(next.signed(inversion * sign))
	}
	if r.Faults.Frame && !h.quiet {
		r.invertFlipped(lane)
	}
}

// drawNaturally draws a cycle's faults off any path, and returns the rotations' label.
func (r *run) drawNaturally(lane int, tilt float64, last bool) label {
	h := &r.histories[lane]
	syndrome := r.amplitudes.draw(lane%lanes.VecWidth, tilt, &h.dice)
	turned := r.rotations.name(syndrome, h.outcomes, &h.dice)
	level := r.levels[h.level]
	r.places = level.flipped.draw(r.places[:0], &h.dice)
	for _, q := range r.places {
		h.outcomes[q] |= pauliZ + h.dice.pick(level.flips[q][pauliZ:])
	}
	h.quiet = syndrome == 0 && len(r.places) == 0
	if !last {
		h.misreads = r.misread.draw(h.misreads, &h.dice)
	}
	return turned
}

// invertFlipped inverts the later angles of the qubits on which this cycle leaves an X or a Y.
func (r *run) invertFlipped(lane int) {
	for q, o := range r.histories[lane].outcomes {
		if flipOf(o)&pauliX != 0 {
			r.signs[q][lane] = -r.signs[q][lane]
		}
	}
}

// failure returns a lane's process infidelity under one of the rules, times its weight.
func (r *run) failure(rule, lane int) float64 {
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
		return 0
	}
	failure := 0.0
	for left, share := range r.decoder.verdict(lane, h) {
		failure += share * h.operators[rule].failure(pauli(left))
	}
	return failure / favouredBy
}
