package gf2

// Span is a subspace that grows one vector at a time. The zero value holds only zero.
type Span struct {
	rows   []Vec
	pivots []int
}

// Rank returns the dimension.
func (s *Span) Rank() int { return len(s.rows) }

// Insert adds v and reports whether the span grew.
func (s *Span) Insert(v Vec) bool {
	rest := v.Clone()
	for i, row := range s.rows {
		if rest.Has(s.pivots[i]) {
			rest.Add(row)
		}
	}
	pivot := rest.First()
	if pivot < 0 {
		return false
	}
	s.rows = append(s.rows, rest)
	s.pivots = append(s.pivots, pivot)
	return true
}

// Independent keeps each row that is not a sum of earlier ones.
func Independent(rows []Vec) []Vec {
	var span Span
	var kept []Vec
	for _, row := range rows {
		if span.Insert(row) {
			kept = append(kept, row)
		}
	}
	return kept
}

// Reduce returns the reduced echelon form of the rows, seeking pivots among columns in their order.
func Reduce(rows []Vec, columns []int) (reduced []Vec, pivots []int) {
	for _, row := range rows {
		reduced = append(reduced, row.Clone())
	}
	for _, column := range columns {
		rank, found := len(pivots), len(pivots)
		for found < len(reduced) && !reduced[found].Has(column) {
			found++
		}
		if found == len(reduced) {
			continue
		}
		reduced[rank], reduced[found] = reduced[found], reduced[rank]
		for i, row := range reduced {
			if i != rank && row.Has(column) {
				row.Add(reduced[rank])
			}
		}
		pivots = append(pivots, column)
	}
	return reduced[:len(pivots)], pivots
}

// Range returns 0, 1, …, n−1.
func Range(n int) []int {
	places := make([]int, n)
	for i := range places {
		places[i] = i
	}
	return places
}

// Kernel returns a basis of the n-bit vectors orthogonal to every row. Their last ones are at rising places.
func Kernel(rows []Vec, n int) []Vec {
	reduced, pivots := Reduce(rows, Range(n))
	isPivot := New(n, pivots...)
	var basis []Vec
	for free := range n {
		if isPivot.Has(free) {
			continue
		}
		v := New(n, free)
		for i, row := range reduced {
			if row.Has(free) {
				v.Flip(pivots[i])
			}
		}
		basis = append(basis, v)
	}
	return basis
}

// Duals returns, for independent n-bit rows, vectors with duals[i]·rows[j] = δᵢⱼ.
func Duals(rows []Vec, n int) []Vec {
	tagged := make([]Vec, len(rows))
	duals := make([]Vec, len(rows))
	for i, row := range rows {
		tagged[i] = New(n+len(rows), append(row.Ones(), n+i)...)
		duals[i] = New(n)
	}
	reduced, pivots := Reduce(tagged, Range(n))
	for r, row := range reduced {
		for i := range rows {
			if row.Has(n + i) {
				duals[i].Flip(pivots[r])
			}
		}
	}
	return duals
}
