package read

import "fmt"

// parseBits reads a binary matrix in any format. role picks among the arrays of an archive or an object.
func parseBits(r *report, data []byte, role string) (bits, error) {
	if isNpy(data) || isZip(data) {
		return numpyBits(r, data, role)
	}
	text, err := decode(r, data)
	if err != nil {
		return bits{}, err
	}
	if isMatrixMarket(text) {
		return parseMatrixMarket(r, text)
	}
	fields, err := codeFields(r, text)
	if err != nil {
		return bits{}, err
	}
	if fields != nil {
		return roleBits(r, fields, role)
	}
	lines, err := codeLines(r, text)
	if err != nil {
		return bits{}, err
	}
	kept, skipped := withoutLogicals(r, lines)
	if len(kept) == 0 && len(skipped) > 0 {
		return bits{}, r.fail(skipped[0].number, "everything from here on is announced as logical or other operators; put a line \"stabilizers\" above the generators")
	}
	m, err := textBits(r, kept)
	return m, explainLists(r, text, err)
}

func numpyBits(r *report, data []byte, role string) (bits, error) {
	if isNpy(data) {
		a, err := parseNpy(r, data)
		if err != nil {
			return bits{}, err
		}
		return denseBits(r, a)
	}
	z, err := openNpz(r, data)
	if err != nil {
		return bits{}, err
	}
	if z.isSparse() {
		return sparseBits(r, z)
	}
	a, err := z.dense(r, role)
	if err != nil {
		return bits{}, err
	}
	return denseBits(r, a)
}

func denseBits(r *report, a array) (bits, error) {
	if err := a.numeric(r); err != nil {
		return bits{}, err
	}
	var rows, cols int
	switch len(a.shape) {
	case 1:
		rows, cols = min(a.count, 1), a.count
	case 2:
		rows, cols = a.shape[0], a.shape[1]
	default:
		return bits{}, r.fail(0, fmt.Sprintf("the array has %d dimensions; save a matrix with a row for each check", len(a.shape)))
	}
	m, err := newBits(r, 0, rows, cols)
	for k := 0; k < a.count && err == nil; k++ {
		err = m.set(r, 0, k/cols, k%cols, a.at(k))
	}
	return m, err
}
