package qec

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
)

// maxPoints is the most combinations in a sweep.
const maxPoints = 1_000_000

// Axis is one dimension of a sweep, made by [Over] or [Vary]. All combinations of the axes run.
type Axis struct {
	name    string
	labels  []string
	numbers []float64 // nil unless the values are numbers
	whole   bool      // and they are integers
	set     func(m *Model, i int) error
	// parameter is what Over sweeps, and nil for Vary, which may change anything.
	parameter *parameter
}

// keepsProblem reports whether the code and the noise stay as they are along the axis, so that its
// points can share samples.
func (a Axis) keepsProblem() bool { return a.parameter != nil && !a.parameter.changesProblem }

// Vary sweeps anything: set writes a value into the model, and name heads its column. All points
// are set before any runs, so set must assign new slices and samplers, and not change the old ones.
// Values that are not numbers are labelled as fmt.Sprint prints them.
func Vary[T any](name string, values []T, set func(m *Model, value T) error) Axis {
	const labelDigits = 8
	a := Axis{name: name, whole: true}
	a.set = func(m *Model, i int) error {
		if set == nil {
			return fmt.Errorf("the sweep over %q has no function that sets its values", name)
		}
		return set(m, values[i])
	}
	for _, value := range values {
		label := fmt.Sprint(value)
		switch v := reflect.ValueOf(value); {
		case v.CanFloat():
			label = strconv.FormatFloat(v.Float(), 'g', labelDigits, 64)
			a.numbers = append(a.numbers, v.Float())
			a.whole = false
		case v.CanInt():
			a.numbers = append(a.numbers, float64(v.Int()))
		}
		a.labels = append(a.labels, label)
	}
	if len(a.numbers) != len(values) {
		a.numbers = nil
	}
	return a
}

// Over sweeps a parameter by name: any field of [Model] or [Gaussian] that holds one number, one
// name or a code, as its tag spells it, such as cycles, protocol or rho. It also takes variance, σ².
// A search_time is in seconds, and a value of about is one entry, such as "X".
//
//	qec.Over("rho", 0, 0.5, 1)
//	qec.Over("protocol", qec.QECOnly, qec.LT)
func Over[T ~float64 | ~int | ~uint64 | ~string | *Code](name string, values ...T) Axis {
	swept := sweepable(name)
	a := Vary(name, values, func(m *Model, value T) error {
		if swept == nil {
			return cannotSweep(name, reflect.ValueOf(value))
		}
		return swept.set(m, reflect.ValueOf(value))
	})
	a.parameter = swept
	if swept != nil && swept.takes.Kind() == reflect.String {
		for i, label := range a.labels {
			a.labels[i] = lowered(label)
		}
	}
	return a
}

// Linspace returns count evenly spaced values from first to last, rounded to 12 digits.
func Linspace(first, last float64, count int) []float64 {
	values := []float64{first}[:min(1, max(0, count))]
	if count > 1 {
		values = floats.Span(make([]float64, min(count, maxPoints+1)), first, last)
	}
	for i, value := range values {
		if math.Abs(value) < 1e-14*math.Abs(last-first) {
			value = 0
		}
		values[i] = rounded(value)
	}
	return values
}

// Geomspace returns count values from first to last with a constant ratio, rounded to 12 digits.
func Geomspace(first, last float64, count int) []float64 {
	values := make([]float64, min(max(0, count), maxPoints+1))
	for i := range values {
		values[i] = rounded(first * math.Pow(last/first, float64(i)/float64(max(1, count-1))))
	}
	return values
}

func rounded(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64)
	return x
}

// grid lists the index along each axis for every combination; the last axis changes fastest.
func grid(axes []Axis) ([][]int, error) {
	total := 1
	for i, a := range axes {
		if len(a.labels) == 0 || a.name == "" {
			return nil, fmt.Errorf("the sweep over %q has no values or no name", a.name)
		}
		if isResultColumn(a.name) {
			return nil, fmt.Errorf("a result has a column %q of its own; give the sweep another name", a.name)
		}
		if slices.ContainsFunc(axes[:i], func(b Axis) bool { return b.name == a.name }) {
			return nil, fmt.Errorf("%s is swept twice; list its values once", a.name)
		}
		total *= len(a.labels)
		if total > maxPoints {
			return nil, fmt.Errorf("the sweep is too large: the limit is %d points", maxPoints)
		}
	}
	places := make([][]int, total)
	for point := range places {
		places[point] = make([]int, len(axes))
		rest := point
		for i, a := range slices.Backward(axes) {
			places[point][i] = rest % len(a.labels)
			rest /= len(a.labels)
		}
	}
	return places, nil
}

// where names a place in a sweep, to stand before a message.
func where(axes []Axis, place []int) string {
	const longestLabel = 40
	var words []string
	for i, a := range axes {
		label := []rune(a.labels[place[i]])
		if len(label) > longestLabel {
			label = append(label[:longestLabel-1], '…')
		}
		words = append(words, a.name+" = "+string(label))
	}
	if words == nil {
		return ""
	}
	return "at " + strings.Join(words, ", ") + ": "
}
