package favour

import (
	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/noise"
)

// Run is a Gaussian source whose large angles are favoured anywhere in a run. A stream's weights
// are final once it has given that many cycles.
type Run struct {
	*noise.Gaussian
	Target  Target
	Cycles  int
	Anchors int
}

// anchor returns the cycle of an anchor: the middle of its share of the run.
func (r Run) anchor(index int) int { return (2*index + 1) * r.Cycles / (2 * r.Anchors) }

// Open implements noise.Source.
func (r Run) Open(plan noise.Plan) (*noise.Process, error) {
	plain, err := r.Gaussian.Open(plan)
	if err != nil {
		return nil, err
	}
	shared := runTables{Run: r}
	for index := range r.Distinct(r.Anchors) {
		shared.mixtures = append(shared.mixtures, newMixture(r.Gaussian, r.anchor(index), r.Target))
	}
	for _, part := range r.Parts {
		shared.lags = append(shared.lags, newLagTable(part, r.Cycles))
	}
	favoured := *plain
	favoured.NewStream = func() noise.Stream { return shared.newStream(plain.NewStream()) }
	return &favoured, nil
}

// runTables is what the streams of a process share.
type runTables struct {
	Run
	mixtures []*mixture // by anchor, or one for all
	lags     []lagTable // by part
}

type runStream struct {
	*runTables
	plain     noise.Stream
	shifts    *shifts
	weigher   *weigher
	angles    []lanes.Row
	envelopes []*envelope // by part
	one       *lanes.Row

	// Start resets these.
	weight     *lanes.Row
	anchorOf   [lanes.Width]int // each lane's favoured cycle
	cycle      int              // the next to give
	weighed    int              // anchors so far
	nextAnchor int              // the cycle of the next
}

func (t *runTables) newStream(plain noise.Stream) *runStream {
	s := &runStream{
		runTables: t,
		plain:     plain,
		shifts:    newShifts(t.Gaussian),
		weigher:   newWeigher(len(t.Mean), len(t.mixtures[0].lifts)),
		angles:    make([]lanes.Row, len(t.Mean)),
		one:       new(lanes.Row),
	}
	s.one.Fill(1)
	for k, part := range t.Parts {
		s.envelopes = append(s.envelopes, newEnvelope(part, &t.lags[k]))
	}
	return s
}

func (s *runStream) Start(rng *lanes.Rand, weight *lanes.Row) error {
	s.weight = weight
	s.cycle = 0
	s.weighed = 0
	s.nextAnchor = s.anchor(0)
	clear(s.weigher.sum) // an interrupted batch may have left some
	for lane := range lanes.Width {
		index := int(rng.Scalar.Float64() * float64(s.Anchors))
		s.anchorOf[lane] = s.anchor(index)
		s.shifts.draw(lane, noise.At(s.mixtures, index), s.anchorOf[lane], rng.Scalar)
	}
	return s.plain.Start(rng, weight)
}

func (s *runStream) Next() []lanes.Row {
	angles := s.plain.Next()
	for k, shift := range s.shifts.byPart {
		s.envelopes[k].advance(s.cycle, &s.anchorOf, s.cycle == s.nextAnchor)
		lanes.AddProduct(s.angles, angles, shift, &s.envelopes[k].now[0])
		angles = s.angles
	}
	for _, shift := range s.shifts.byWhole {
		lanes.AddProduct(s.angles, angles, shift[s.cycle*len(angles):][:len(angles)], s.one)
		angles = s.angles
	}
	if s.cycle == s.nextAnchor {
		s.weigh(angles)
	}
	s.cycle++
	return angles
}

func (s *runStream) weigh(angles []lanes.Row) {
	s.weigher.add(noise.At(s.mixtures, s.weighed), angles)
	s.weighed++
	s.nextAnchor = s.anchor(s.weighed) // past the run, after the last
	if s.weighed == s.Anchors {
		s.weigher.settle(s.weight, s.Anchors)
	}
}
