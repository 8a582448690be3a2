// Package datasets provides named codes, readers for code, noise and study files, and the figures
// and claims of the paper that package qec implements.
package datasets

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/proseqec/proseqec/qec"
)

// Code returns a code by name, in any letter case:
//
//	repetition:N           phase-flip repetition code: X1X2, X2X3, …
//	surface:D, surface:RxC rotated surface code, row by row; d_Z is the number of columns
//	xzzx:D, xzzx:RxC       the same with X and Z exchanged on every other qubit
//	shor, shor:AxB         A rows of B qubits; d_Z = A
//	colour:D               triangular 6.6.6 colour code, for odd D
//	steane, five-qubit
//	css9:1 to css9:3       the paper's [[9,1]] codes
//
// Those in the first five lines have coordinates, with neighbours one unit apart. These have several
// logical qubits and, but for hamming, coordinates too:
//
//	iceberg:N              [[N,N−2,2]], on an even number N of physical qubits in a line
//	cube                   [[8,3,2]], which is also its name
//	hamming                [[15,7,3]], likewise
//	tesseract              [[16,6,4]], likewise, on a 4×4 grid
//	toric:D                [[2D²,2,D]]; its coordinates are flat, and distances do not wrap around
func Code(name string) (*qec.Code, error) {
	name = strings.ToLower(name)
	l, err := layoutOf(name)
	if err != nil {
		return nil, err
	}
	code, err := qec.NewCode(l.generators...)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return code.With(qec.CodeInfo{Name: name, Coordinates: l.coordinates, Logicals: l.logicals})
}

type layout struct {
	generators  []string
	coordinates [][]float64
	logicals    []string // only where there are several logical qubits
}

var listed = map[string]string{
	"steane":     "IIIXXXX IXXIIXX XIXIXIX IIIZZZZ IZZIIZZ ZIZIZIZ",
	"five-qubit": "XZZXI IXZZX XIXZZ ZXIXZ",
	"css9:1":     "IXIIIXXIX XXIIIXXXX XIXXXXXXI IIXXXIIXX IXIIIXXII IIZIZIIII IIZIZZZII IIIZZZZII",
	"css9:2":     "XXXIXIIXI IIXIXIIXI IXXIXIXII XXIIXIXXI IXXIXXXXX IIZZIZZZI IIIZIZIIZ IIIIIZIIZ",
	"css9:3":     "XIIIIXIIX XIXXIXIXX IIXIIXIII XIIIIIXIX XIXXIXXIX IZIIIIIII IIIIZIIII ZZIIZIIIZ",
}

func layoutOf(name string) (layout, error) {
	if generators, ok := listed[name]; ok {
		return layout{generators: strings.Fields(generators)}, nil
	}
	if l, found := blockOf(name); found {
		return l, nil
	}
	if name == "shor" {
		return shor(3, 3), nil
	}
	family, size, _ := strings.Cut(name, ":")
	first, second, oblong := strings.Cut(size, "x")
	if !oblong {
		second = first
	}
	// Floats hold any size that a person types, so that the limit is what refuses a huge one.
	rows, columns := wholeSize(first), wholeSize(second)
	qubits, build := rows*columns, func() layout { return shor(int(rows), int(columns)) }
	switch {
	case family == "repetition" && !oblong:
		qubits, build = rows, func() layout { return repetition(int(rows)) }
	case family == "surface" || family == "xzzx":
		build = func() layout { return surface(int(rows), int(columns), family == "xzzx") }
	case (family == "colour" || family == "color") && !oblong && math.Mod(rows, 2) == 1:
		qubits, build = (3*qubits+1)/4, func() layout { return colour(int(rows)) }
	case family == "iceberg" && !oblong:
		return iceberg(rows)
	case family == "toric" && !oblong && rows >= 2:
		qubits, build = 2*qubits, func() layout { return toric(int(rows)) }
	case family != "shor":
		qubits = 0
	}
	if qubits < 2 {
		return layout{}, fmt.Errorf("unknown code %q; use repetition:N, surface:D or surface:RxC, xzzx:D, shor or shor:AxB, colour:D (odd), "+
			"iceberg:N, toric:D, with at least two qubits, or steane, five-qubit, css9:1, css9:2, css9:3, "+
			"cube, hamming, tesseract", name)
	}
	if qubits > qec.MaxQubits {
		return layout{}, fmt.Errorf("%s is too large: it has %.0f qubits, and the limit is %d", name, qubits, qec.MaxQubits)
	}
	return build(), nil
}

func wholeSize(text string) float64 {
	if strings.Trim(text, "0123456789") != "" {
		return 0
	}
	size, _ := strconv.ParseFloat(text, 64) // empty text gives 0
	return min(size, 1e100)
}

func gridOf(rows, columns int) (l layout) {
	for q := range rows * columns {
		l.coordinates = append(l.coordinates, []float64{float64(q % columns), float64(q / columns)})
	}
	return l
}

func (l *layout) add(letter func(q int) byte, qubits ...int) {
	generator := bytes.Repeat([]byte{'I'}, len(l.coordinates))
	for _, q := range qubits {
		generator[q] = letter(q)
	}
	l.generators = append(l.generators, string(generator))
}

func all(letter byte) func(int) byte { return func(int) byte { return letter } }

func repetition(n int) layout {
	l := gridOf(1, n)
	for q := range n - 1 {
		l.add(all('X'), q, q+1)
	}
	return l
}

func shor(rows, columns int) layout {
	l := gridOf(rows, columns)
	for r := range rows - 1 {
		qubits := make([]int, 2*columns)
		for i := range qubits {
			qubits[i] = r*columns + i
		}
		l.add(all('X'), qubits...)
	}
	for q := range rows * columns {
		if (q+1)%columns != 0 {
			l.add(all('Z'), q, q+1)
		}
	}
	return l
}

func surface(rows, columns int, xzzx bool) layout {
	l := gridOf(rows, columns)
	for kind := range 2 { // X, then Z
		for r := -1 + kind; r < rows-kind; r++ {
			for c := -kind; c < columns-1+kind; c++ {
				var qubits []int
				for corner := range 4 {
					if row, column := r+corner/2, c+corner%2; row >= 0 && row < rows && column >= 0 && column < columns {
						qubits = append(qubits, row*columns+column)
					}
				}
				if (r+c+kind)&1 == 0 {
					continue
				}
				l.add(func(q int) byte {
					if xzzx && (q/columns+q%columns)%2 == 1 {
						return "ZX"[kind]
					}
					return "XZ"[kind]
				}, qubits...)
			}
		}
	}
	return l
}

// colour takes a triangle of the triangular lattice; every third site is a face, the rest qubits.
func colour(distance int) (l layout) {
	qubitAt := map[[2]int]int{}
	var faces [][2]int
	for r := range 3*(distance-1)/2 + 1 {
		for c := range r + 1 {
			if (r+c)%3 == 1 {
				faces = append(faces, [2]int{r, c})
				continue
			}
			qubitAt[[2]int{r, c}] = len(l.coordinates)
			l.coordinates = append(l.coordinates, []float64{float64(c) - float64(r)/2, float64(r) * math.Sqrt(3) / 2})
		}
	}
	for _, letter := range []byte("XZ") {
		for _, f := range faces {
			var qubits []int
			for _, step := range [][2]int{{0, 1}, {0, -1}, {1, 0}, {1, 1}, {-1, 0}, {-1, -1}} {
				if q, ok := qubitAt[[2]int{f[0] + step[0], f[1] + step[1]}]; ok {
					qubits = append(qubits, q)
				}
			}
			l.add(all(letter), qubits...)
		}
	}
	return l
}
