package datasets

import (
	"fmt"
	"math"
	"math/bits"
)

// The codes here have several logical qubits. Each states its logical operators.

// blockOf returns the code with a name of its own, and whether there is one.
func blockOf(name string) (layout, bool) {
	switch name {
	case "cube", "[[8,3,2]]":
		return cube(), true
	case "hamming", "[[15,7,3]]":
		return hamming(), true
	case "tesseract", "[[16,6,4]]":
		return tesseract(), true
	}
	return layout{}, false
}

// on writes the letter on those of n qubits that belong.
func on(letter byte, n int, belongs func(q int) bool) string {
	letters := make([]byte, n)
	for q := range letters {
		letters[q] = 'I'
		if belongs(q) {
			letters[q] = letter
		}
	}
	return string(letters)
}

func everyQubit(int) bool { return true }

// iceberg lays its n qubits in a line. The first and the last are shared by all logical operators.
func iceberg(qubits float64) (layout, error) {
	const least, most = 4, 18
	if qubits < least || qubits > most || math.Mod(qubits, 2) != 0 {
		return layout{}, fmt.Errorf("iceberg:N is the [[N, N−2, 2]] code on N physical qubits; N is even, "+
			"from %d to the limit of %d", least, most)
	}
	n := int(qubits)
	l := gridOf(1, n)
	l.generators = []string{on('X', n, everyQubit), on('Z', n, everyQubit)}
	for own := 1; own < n-1; own++ {
		l.logicals = append(l.logicals,
			on('X', n, func(q int) bool { return q == own || q == 0 }),
			on('Z', n, func(q int) bool { return q == own || q == n-1 }))
	}
	return l, nil
}

// cube has a qubit at each corner, whose coordinates are its bits. Logical X are faces, and logical Z edges.
func cube() (l layout) {
	const n = 8
	for q := range n {
		l.coordinates = append(l.coordinates, []float64{float64(q & 1), float64(q >> 1 & 1), float64(q >> 2)})
	}
	l.generators = []string{"XXXXXXXX", "ZZZZIIII", "IIIIZZZZ", "ZZIIZZII", "ZIZIZIZI"}
	for _, direction := range []int{1, 2, 4} {
		l.logicals = append(l.logicals,
			on('X', n, func(q int) bool { return q&direction == 0 }),
			on('Z', n, func(q int) bool { return q&^direction == 0 }))
	}
	return l
}

// hamming checks each bit of the qubits' numbers. A logical qubit's X and Z act on the same qubits.
func hamming() (l layout) {
	const n = 15
	for _, letter := range []byte("XZ") {
		for _, bit := range []int{8, 4, 2, 1} {
			l.generators = append(l.generators, on(letter, n, func(q int) bool { return (q+1)&bit != 0 }))
		}
	}
	// These pass every check, have odd weight, and overlap evenly.
	supports := []string{
		"110100010000001", "110010000101000", "110001000010010", "110000101000100",
		"100101001100000", "100100100001010", "100000010100110",
	}
	for _, support := range supports {
		belongs := func(q int) bool { return support[q] == '1' }
		l.logicals = append(l.logicals, on('X', n, belongs), on('Z', n, belongs))
	}
	return l
}

// tesseract lies on a 4×4 grid, and checks two neighbouring rows or columns at a time. Each logical
// qubit has two complementary planes of the four-dimensional cube that the qubits' bits span.
func tesseract() layout {
	const side, n = 4, 16
	l := gridOf(side, side)
	for _, letter := range []byte("XZ") {
		for row := range side - 1 {
			l.generators = append(l.generators,
				on(letter, n, func(q int) bool { return q/side == row || q/side == row+1 }))
		}
		for column := range side - 2 { // the last pair follows from the others
			l.generators = append(l.generators,
				on(letter, n, func(q int) bool { return q%side == column || q%side == column+1 }))
		}
	}
	for plane := range n {
		if bits.OnesCount(uint(plane)) == 2 {
			l.logicals = append(l.logicals,
				on('X', n, func(q int) bool { return q&plane == 0 }),
				on('Z', n, func(q int) bool { return q&^plane == 0 }))
		}
	}
	return l
}

// toric has a qubit on each edge of a periodic lattice: for each row, those to the right of its
// vertices and then those below them. It lists X on every star, and then Z on every face.
func toric(size int) (l layout) {
	right := func(row, column int) int { return (row+size)%size*2*size + (column+size)%size }
	below := func(row, column int) int { return right(row, column) + size }
	n := 2 * size * size
	isBelow := func(q int) bool { return q/size%2 == 1 }
	for q := range n {
		x := float64(2*(q%size) + 1)
		if isBelow(q) {
			x--
		}
		l.coordinates = append(l.coordinates, []float64{x / math.Sqrt2, float64(q/size) / math.Sqrt2})
	}
	for vertex := range size * size {
		r, c := vertex/size, vertex%size
		l.add(all('X'), right(r, c), right(r, c-1), below(r, c), below(r-1, c))
	}
	for vertex := range size * size {
		r, c := vertex/size, vertex%size
		l.add(all('Z'), right(r, c), right(r+1, c), below(r, c), below(r, c+1))
	}
	l.logicals = []string{
		on('X', n, func(q int) bool { return !isBelow(q) && q%size == 0 }),
		on('Z', n, func(q int) bool { return q/size == 0 }),
		on('X', n, func(q int) bool { return q/size == 1 }),
		on('Z', n, func(q int) bool { return isBelow(q) && q%size == 0 }),
	}
	return l
}
