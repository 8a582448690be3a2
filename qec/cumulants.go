package qec

import "math"

// Cumulants are the parts of ε ≈ (1 − exp(κ₁ + κ₂/2)·cos Phase)/3, with the figures that say
// whether it holds. A second cumulant that would cost too much is NaN, and a warning says so.
type Cumulants struct {
	Kappa1, Kappa2Coherent, Kappa2Incoherent float64
	// Phase is 2Σ⟨χZI⟩, the logical rotation that a mean angle causes.
	Phase float64
	// CorrelatedCycles is R_c. CoherentScale is R_c·σ^(d_Z−1), which must be small for κ₁ to
	// dominate, and IncoherentScale is R_c·σ^(d_Z+1), which must be small for the expansion to hold.
	CorrelatedCycles, CoherentScale, IncoherentScale float64
	// Dropped estimates the neglected terms, relative to the least that the true infidelity could be.
	// It is infinite where they are as large as the estimate, and where κ₁ + κ₂/2 > 0, which no channel has.
	Dropped float64
}

// cumulantColumns lists a result's columns for the cumulants.
var cumulantColumns = []struct {
	name  string
	value func(*Cumulants) float64
}{
	{"kappa1", func(c *Cumulants) float64 { return c.Kappa1 }},
	{"kappa2_coh", func(c *Cumulants) float64 { return c.Kappa2Coherent }},
	{"kappa2_incoh", func(c *Cumulants) float64 { return c.Kappa2Incoherent }},
	{"phase", func(c *Cumulants) float64 { return c.Phase }},
	{"r_c", func(c *Cumulants) float64 { return c.CorrelatedCycles }},
	{"coherent_scale", func(c *Cumulants) float64 { return c.CoherentScale }},
	{"incoherent_scale", func(c *Cumulants) float64 { return c.IncoherentScale }},
	{"dropped", func(c *Cumulants) float64 { return c.Dropped }},
}

// columnsOfCumulants has NaN in the rows of the other methods.
func columnsOfCumulants(estimates []Estimate) []columnMaker {
	var columns []columnMaker
	for _, c := range cumulantColumns {
		columns = append(columns, column(c.name, func(i int) float64 {
			if estimates[i].Cumulants == nil {
				return math.NaN()
			}
			return c.value(estimates[i].Cumulants)
		}))
	}
	return columns
}
