// Package tally accumulates sample moments so that the digits depend only on the samples,
// not on how the work was split, ordered or interrupted.
//
// [Moments] holds a count, a mean and the central sums of powers 2 to 4. Two sets merge by shifting
// their sums to the common mean with the binomial theorem. Rounding makes the result depend on the
// order of merges, so a [Ledger] fixes that order. Samples are numbered, and two spans merge only
// when they are the halves of an aligned block whose length is a power of two, like carries in a
// binary counter. The same samples therefore always leave the same spans, and the total merges
// those from left to right.
package tally

import "math"

// Moments summarises values. The higher moments are held as roots, |Σ(x − Mean)^k|^(1/k) with the
// sign of the sum, so that values of 1e-200 do not underflow.
type Moments struct {
	Count               int
	Mean                float64
	Root2, Root3, Root4 float64
}

// Of summarises a few values.
func Of(values []float64) Moments {
	m := Moments{Count: len(values)}
	for _, x := range values {
		m.Mean += x
	}
	m.Mean /= float64(len(values))
	unit := 0.0 // the largest deviation
	for _, x := range values {
		if deviation := math.Abs(x - m.Mean); deviation > unit { // max would be several times slower
			unit = deviation
		}
	}
	if unit == 0 {
		return m
	}
	var s2, s3, s4 float64
	for _, x := range values {
		d := (x - m.Mean) / unit
		s2 += d * d
		s3 += d * d * d
		s4 += d * d * d * d
	}
	m.setSums(unit, s2, s3, s4)
	return m
}

// setSums stores the sums s2, s3 and s4 of ((x − Mean)/unit)^k for k = 2, 3 and 4.
func (m *Moments) setSums(unit, s2, s3, s4 float64) {
	m.Root2 = unit * math.Sqrt(s2)
	m.Root3 = unit * math.Cbrt(s3)
	m.Root4 = unit * math.Sqrt(math.Sqrt(max(0, s4)))
}

// sums is the inverse of setSums. A unit near the deviations keeps their powers in range.
func (m Moments) sums(unit float64) (s2, s3, s4 float64) {
	r2, r3, r4 := m.Root2/unit, m.Root3/unit, m.Root4/unit
	return r2 * r2, r3 * r3 * r3, r4 * r4 * r4 * r4
}

// Merge returns the moments of both sets of values.
func (m Moments) Merge(o Moments) Moments {
	if m.Count == 0 {
		return o
	}
	both := Moments{Count: m.Count + o.Count}
	both.Mean = m.Mean + (o.Mean-m.Mean)*float64(o.Count)/float64(both.Count)
	unit := max(m.Root2, o.Root2, math.Abs(o.Mean-m.Mean))
	if unit == 0 {
		return both
	}
	var s2, s3, s4 float64
	for _, part := range [2]Moments{m, o} {
		p2, p3, p4 := part.sums(unit)
		n := float64(part.Count)
		// Each deviation grows by d. Expand its powers; the part's own deviations sum to zero.
		d := (part.Mean - both.Mean) / unit
		s2 += p2 + n*d*d
		s3 += p3 + 3*d*p2 + n*d*d*d
		s4 += p4 + 4*d*p3 + 6*d*d*p2 + n*d*d*d*d
	}
	both.setSums(unit, s2, s3, s4)
	return both
}

// ScaledTo returns the moments of so many values that are distributed just as these are.
func (m Moments) ScaledTo(count int) Moments {
	factor := float64(count) / float64(m.Count)
	return Moments{
		Count: count,
		Mean:  m.Mean,
		Root2: m.Root2 * math.Sqrt(factor),
		Root3: m.Root3 * math.Cbrt(factor),
		Root4: m.Root4 * math.Sqrt(math.Sqrt(factor)),
	}
}

// StdErr returns the standard error of the mean.
func (m Moments) StdErr() float64 {
	return m.Root2 / math.Sqrt(float64(m.Count)*float64(m.Count-1))
}

// Carriers is the effective number of values behind the variance: (Σd²)²/Σd⁴. When it is small,
// the tail has not been seen and the standard error is itself unreliable.
func (m Moments) Carriers() float64 {
	if m.Root4 == 0 {
		return float64(m.Count)
	}
	return math.Pow(m.Root2/m.Root4, 4)
}
