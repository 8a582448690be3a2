package noise

// Costs in nanoseconds for one realization. They are formulas and no measurements, so that the
// choices that rest on them come out the same on every machine.
const (
	termCost   = 0.06 // a multiplication in a vector kernel
	scalarCost = 4    // a random number, or an angle, outside of one
)

// Cost returns about the nanoseconds of drawing one cycle of a run, beyond a few for each qubit.
func (s Sum) Cost(cycles int) float64 {
	cost := 0.0
	for _, source := range s {
		switch source := source.(type) {
		case *Gaussian:
			cost += source.cost(cycles)
		case Telegraph:
			cost += scalarCost * float64(len(source.Couplings[0]))
		case Custom:
			cost += 2 * scalarCost * float64(source.Qubits)
		}
	}
	return cost
}

func (g *Gaussian) cost(cycles int) float64 {
	cost := 0.0
	for _, part := range g.Parts {
		cost += part.Space.cost() + part.DrawCost(cycles)
	}
	for _, whole := range g.Whole {
		cost += whole.cost() / float64(cycles)
	}
	return cost
}

func (c *Covariance) cost() float64 {
	terms := 0
	for _, row := range c.factor {
		terms += len(row)
	}
	return termCost * float64(terms)
}
