package read

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
)

// CheckMatrices reads H_X and H_Z, with a row for each check and a column for each qubit.
// One of the two may have no rows.
func CheckMatrices(hxSource, hzSource Source) (hx, hz [][]int, found Findings, err error) {
	rx, rz := &report{path: hxSource.Path}, &report{path: hzSource.Path}
	x, err := checkMatrix(rx, hxSource, "hx")
	if err != nil {
		return nil, nil, Findings{}, err
	}
	z, err := checkMatrix(rz, hzSource, "hz")
	if err != nil {
		return nil, nil, Findings{}, err
	}
	if x, z, err = pairUp(rx, rz, x, z); err != nil {
		return nil, nil, Findings{}, err
	}
	qubits := max(x.cols, z.cols)
	if err = cmp.Or(checkSize(rx, qubits), checkSize(rz, qubits)); err != nil {
		return nil, nil, Findings{}, err
	}
	found = Findings{Notes: slices.Concat(rx.notes, rz.notes), parameters: slices.Concat(rx.parameters, rz.parameters)}
	return x.ints(), z.ints(), found, nil
}

func checkMatrix(r *report, source Source, role string) (bits, error) {
	data, err := source.contents()
	if err != nil {
		return bits{}, err
	}
	m, err := parseBits(r, data, role)
	switch {
	case err != nil:
		return bits{}, err
	case m.layout == halves || m.layout == interleaved:
		return bits{}, r.fail(0, "this matrix has an X part and a Z part, so it is a whole code; give it alone, not as H_X or H_Z")
	case len(m.cells) == 0:
		r.note(0, "the matrix is empty, so the code has no checks of this kind")
		if m.layout == eitherWay {
			m.cols = max(m.rows, m.cols)
		}
		return bits{cols: m.cols}, nil
	}
	return m, nil
}

// A reading is one way to take a matrix whose orientation may be open.
type reading struct {
	bits
	way string // empty unless there was a choice
}

func readings(m bits) []reading {
	if m.layout != eitherWay {
		return []reading{{bits: m}}
	}
	return []reading{{m, "rows first"}, {m.transposed(), "columns first"}}
}

func (m reading) announce(r *report) {
	if m.way != "" {
		r.note(0, fmt.Sprintf("read the alist %s, as %d rows of %d columns", m.way, m.rows, m.cols))
	}
}

// prefer keeps the candidates that are good, unless none is.
func prefer[S ~[]T, T reading | [2]reading](candidates S, good func(T) bool) S {
	if !slices.ContainsFunc(candidates, good) {
		return candidates
	}
	return slices.DeleteFunc(candidates, func(c T) bool { return !good(c) })
}

// pairUp checks that the matrices have the same columns, and settles the orientation of alists.
func pairUp(rx, rz *report, x, z bits) (hx, hz bits, err error) {
	both := &report{path: rx.path + " and " + rz.path}
	if x.rows == 0 && z.rows == 0 {
		return hx, hz, both.fail(0, "both matrices are empty; at least one must have a row")
	}
	var pairs [][2]reading
	for _, a := range readings(x) {
		for _, b := range readings(z) {
			if a.cols == b.cols || a.cols == 0 || b.cols == 0 {
				pairs = append(pairs, [2]reading{a, b})
			}
		}
	}
	if len(pairs) == 0 {
		return hx, hz, both.fail(0, fmt.Sprintf("H_X is %d×%d and H_Z is %d×%d; each needs a column for every qubit, so check that they are of one code and not transposed", x.rows, x.cols, z.rows, z.cols))
	}
	if len(pairs) > 1 {
		pairs = prefer(pairs, func(p [2]reading) bool { return p[0].way == p[1].way })
		pairs = prefer(pairs, func(p [2]reading) bool { return orthogonal(p[0].bits, p[1].bits) })
		pairs = prefer(pairs, func(p [2]reading) bool { return p[0].rows <= p[0].cols && p[1].rows <= p[1].cols })
	}
	a, b := pairs[0][0], pairs[0][1]
	for _, other := range pairs[1:] {
		if !bytes.Equal(a.cells, other[0].cells) || !bytes.Equal(b.cells, other[1].cells) {
			return hx, hz, both.fail(0, "an alist may give rows or columns first, and this pair fits both ways equally; save the matrices as text or .npy")
		}
	}
	if a.cols > maxQubits || a.rows+b.rows > maxRows || b.cols > maxQubits {
		return hx, hz, tooLarge(both, 0, a.rows+b.rows, max(a.cols, b.cols))
	}
	a.announce(rx)
	b.announce(rz)
	return a.bits, b.bits, nil
}
