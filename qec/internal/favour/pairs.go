package favour

import (
	"math"

	"github.com/proseqec/proseqec/qec/internal/lanes"
	"github.com/proseqec/proseqec/qec/internal/noise"
)

// Pairs draws single favoured cycles of stationary Gaussian noise, and partners for them at random lags.
type Pairs struct {
	gaussian *noise.Gaussian
	mixture  *mixture // nil where there is nothing to favour
	mean     []lanes.Row
	fresh    []*noise.Process // by part: that part without its memory

	// These are set only where there are partners.
	lags       []lagTable // by part
	lagSampler *lagSampler
}

// NewPairs draws partners at lags below memory. With a memory of 1 there are none.
func NewPairs(g *noise.Gaussian, target Target, memory int) (*Pairs, error) {
	p := &Pairs{gaussian: g, mean: make([]lanes.Row, len(g.Mean))}
	for q, mean := range g.Mean {
		p.mean[q].Fill(mean)
	}
	if !g.Fixed() && len(target.Operators) > 0 {
		p.mixture = newMixture(g, 0, target)
	}
	for _, part := range g.Parts {
		white := noise.Gaussian{Mean: make([]float64, len(g.Mean)), Parts: []noise.Separable{{Space: part.Space}}}
		process, err := white.Open(noise.Plan{})
		if err != nil {
			return nil, err
		}
		p.fresh = append(p.fresh, process)
	}
	if memory > 1 {
		for _, part := range g.Parts {
			p.lags = append(p.lags, newLagTable(part, memory))
		}
		p.lagSampler = newLagSampler(g, p.lags, memory, target.Degree)
	}
	return p, nil
}

// HasPartners reports whether a draw includes a second cycle.
func (p *Pairs) HasPartners() bool { return p.lagSampler != nil }

// Pair is a batch of draws. Angles have a row per qubit.
type Pair struct {
	// First is the favoured cycle, and Weight its likelihood ratio.
	First  []lanes.Row
	Weight lanes.Row
	// Partner follows First after Lag cycles, which were drawn with the probability 1/Rarity.
	Partner []lanes.Row
	Lag     [lanes.Width]int
	Rarity  lanes.Row
	// Stranger is what Partner would be if it had forgotten First. It has the same fresh noise, so the
	// difference between the two vanishes with the correlation.
	Stranger []lanes.Row
}

// PairStream draws pairs. One goroutine uses it at a time.
type PairStream struct {
	*Pairs
	rng     *lanes.Rand
	streams []noise.Stream // by part
	shifts  *shifts
	weigher *weigher
	pair    Pair

	one, kept, renewed *lanes.Row // factors
}

// NewStream returns a stream that must be started before use.
func (p *Pairs) NewStream() *PairStream {
	rows := func() []lanes.Row { return make([]lanes.Row, len(p.mean)) }
	s := &PairStream{
		Pairs:   p,
		shifts:  newShifts(p.gaussian),
		pair:    Pair{First: rows(), Partner: rows(), Stranger: rows()},
		one:     new(lanes.Row),
		kept:    new(lanes.Row),
		renewed: new(lanes.Row),
	}
	s.one.Fill(1)
	if p.mixture != nil {
		s.weigher = newWeigher(len(p.mean), len(p.mixture.lifts))
	}
	for _, process := range p.fresh {
		s.streams = append(s.streams, process.NewStream())
	}
	return s
}

// Start takes the random numbers for the draws that follow.
func (s *PairStream) Start(rng *lanes.Rand) error {
	s.rng = rng
	for _, stream := range s.streams {
		if err := stream.Start(rng, &s.pair.Weight); err != nil {
			return err
		}
	}
	return nil
}

// Next returns an independent batch, which is valid until the next call.
func (s *PairStream) Next() *Pair {
	s.drawFirst()
	if s.HasPartners() {
		s.drawPartner()
	}
	return &s.pair
}

// drawFirst leaves each part's own share of the first cycle in shifts.byPart.
func (s *PairStream) drawFirst() {
	if s.mixture != nil {
		for lane := range lanes.Width {
			s.shifts.draw(lane, s.mixture, 0, s.rng.Scalar)
		}
	}
	copy(s.pair.First, s.mean)
	for k, share := range s.shifts.byPart {
		if s.mixture == nil {
			clear(share)
		}
		lanes.AddProduct(share, share, s.streams[k].Next(), s.one)
		lanes.AddProduct(s.pair.First, s.pair.First, share, s.one)
	}
	s.pair.Weight.Fill(1)
	if s.mixture != nil {
		s.weigher.add(s.mixture, s.pair.First)
		s.weigher.settle(&s.pair.Weight, 1)
	}
}

func (s *PairStream) drawPartner() {
	pair := &s.pair
	for lane := range lanes.Width {
		pair.Lag[lane], pair.Rarity[lane] = s.lagSampler.draw(s.rng.Scalar)
	}
	copy(pair.Partner, s.mean)
	copy(pair.Stranger, s.mean)
	for k, share := range s.shifts.byPart {
		for lane, lag := range &pair.Lag {
			correlation := s.lags[k].at(lag)
			s.kept[lane] = correlation
			s.renewed[lane] = math.Sqrt(max(0, 1-correlation*correlation))
		}
		fresh := s.streams[k].Next()
		lanes.AddProduct(pair.Partner, pair.Partner, share, s.kept)
		lanes.AddProduct(pair.Partner, pair.Partner, fresh, s.renewed)
		lanes.AddProduct(pair.Stranger, pair.Stranger, fresh, s.one)
	}
}
