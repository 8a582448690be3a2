package logical

import "github.com/proseqec/proseqec/qec/internal/lanes"

// spectrum turns a weight for each failing class, real or complex, into the factor that a cycle gives each
// character: 1 − 2·Σ weight, over the classes that anticommute with it. Those factors multiply from cycle to cycle.
type spectrum struct {
	classes, bits int
	parts         int          // 1 for real weights, and 2 for complex ones
	load          lanes.Matrix // from the moments to the weights: all real parts, then all imaginary ones
	stage         lanes.Matrix // of a Walsh transform, in the form whose stages are all alike
	halve         lanes.Matrix // from the transform to the two rows that lanes.Compose takes for each character
}

// newSpectrum takes weights that are the moments times a scale. Each part has a moment for each failing class.
func (a *Algebra) newSpectrum(parts int, scale func(class int) float64) *spectrum {
	classes := a.Classes()
	s := &spectrum{classes: classes, bits: a.Bits(), parts: parts}
	for part := range parts {
		s.load.AddRow()
		for class := 1; class < classes; class++ {
			s.load.AddRow(term(part*(classes-1)+class-1, scale(class)))
		}
		for _, sign := range []float64{1, -1} {
			for even := part * classes; even+1 < (part+1)*classes; even += 2 {
				s.stage.AddRow(term(even, 1), term(even+1, sign))
			}
		}
	}
	for character := range classes {
		s.halve.AddRow(term(0, 0.5), term(character, -0.5))
		if parts == 1 {
			s.halve.AddRow()
		} else {
			s.halve.AddRow(term(classes, -0.5), term(classes+character, 0.5))
		}
	}
	return s
}

// product is the part of a Run that multiplies a spectrum's factors.
type product struct {
	*spectrum
	moments          []lanes.Row
	transform, spare []lanes.Row
	cycle, offsets   []lanes.Row // two rows for each character
}

func (s *spectrum) newProduct(moments int) product {
	return product{
		spectrum:  s,
		moments:   make([]lanes.Row, moments),
		transform: make([]lanes.Row, s.parts*s.classes),
		spare:     make([]lanes.Row, s.parts*s.classes),
		cycle:     make([]lanes.Row, 2*s.classes),
		offsets:   make([]lanes.Row, 2*s.classes),
	}
}

func (p *product) Start(uint64) {
	clear(p.moments)
	clear(p.offsets)
}

func (p *product) Moments() []lanes.Row { return p.moments }

func (p *product) Step() {
	p.load.Apply(p.transform, p.moments, 0)
	for range p.bits {
		p.stage.Apply(p.spare, p.transform, 0)
		p.transform, p.spare = p.spare, p.transform
	}
	p.halve.Apply(p.cycle, p.transform, 0)
	for character := 1; character < p.classes; character++ {
		lanes.Compose((*[2]lanes.Row)(p.offsets[2*character:]), (*[2]lanes.Row)(p.cycle[2*character:]), 1)
	}
	clear(p.moments)
}

func (p *product) Offsets(lane int, into []float64) {
	for character := range into {
		into[character] = p.offsets[2*character][lane]
	}
}

// Twirled returns the composer that puts a random logical Pauli operator around each cycle. That leaves only the
// chances of the classes. It also serves a single cycle without twirling, whose offsets are the same.
func (a *Algebra) Twirled() Composer {
	moments := []Moment{}
	for class := 1; class < a.Classes(); class++ {
		moments = append(moments, Moment{Class: class, Other: class})
	}
	s := a.newSpectrum(1, func(int) float64 { return 1 })
	newRun := func() Run {
		return &twirledRun{product: s.newProduct(len(moments)), chances: make([][]float64, lanes.Width)}
	}
	return Composer{Moments: moments, NewRun: newRun}
}

type twirledRun struct {
	product
	// chances has what Add has entered, by lane and class. Across rows, each sum would be a miss of the cache.
	chances [][]float64
}

func (r *twirledRun) Start(key uint64) {
	r.product.Start(key)
	for _, chances := range r.chances {
		clear(chances)
	}
}

func (r *twirledRun) Add(lane int, s Syndrome) {
	if r.chances[lane] == nil {
		r.chances[lane] = make([]float64, r.classes)
	}
	s.AddChances(r.chances[lane])
}

func (r *twirledRun) Step() {
	for lane, chances := range r.chances {
		for class := 1; class < len(chances); class++ {
			r.moments[class-1][lane] += chances[class]
			chances[class] = 0
		}
	}
	r.product.Step()
}
