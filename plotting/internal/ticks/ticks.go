// Package ticks chooses and labels the ticks of linear and logarithmic axes.
package ticks

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

var superscript = strings.NewReplacer("-", "⁻", "0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴",
	"5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹")

func power(exponent int) string { return "10" + superscript.Replace(strconv.Itoa(exponent)) }

func minus(s string) string { return strings.Replace(s, "-", "−", 1) }

// decimal returns the float nearest to digits×10^exponent, which multiplying would miss.
func decimal(digits int64, exponent int) float64 {
	// Overflow gives ±Inf, which lies outside every axis.
	v, _ := strconv.ParseFloat(strconv.FormatInt(digits, 10)+"e"+strconv.Itoa(exponent), 64)
	return v
}

// Number writes v to the given number of significant digits (−1 for all), as in 2.5×10⁻⁸.
func Number(v float64, digits int) string {
	if math.IsInf(v, 0) {
		return minus(strings.NewReplacer("+", "", "Inf", "∞").Replace(strconv.FormatFloat(v, 'g', 1, 64)))
	}
	mantissa, tail, scientific := strings.Cut(strconv.FormatFloat(v, 'g', digits, 64), "e")
	if !scientific {
		return minus(mantissa)
	}
	exponent, _ := strconv.Atoi(tail)
	if mantissa == "1" {
		return power(exponent)
	}
	return minus(mantissa) + "×" + power(exponent)
}

// Linear returns at most about n round ticks between lo and hi.
func Linear(lo, hi float64, n int) []plot.Tick {
	size := max(math.Abs(lo), math.Abs(hi))
	rough := (hi - lo) / float64(max(n, 3))
	if !(rough > size*1e-16 && rough > 1e-307) || math.IsInf(rough, 0) {
		return nil
	}
	exponent := int(math.Floor(math.Log10(rough)))
	var step int64
	for _, step = range []int64{1, 2, 5, 10} {
		if decimal(step, exponent) >= rough*0.999 {
			break
		}
	}
	if step == 10 {
		step, exponent = 1, exponent+1
	}
	width := decimal(step, exponent)
	var values []int64
	size = 0
	for k := int64(math.Floor(lo / width)); k <= int64(math.Ceil(hi/width)); k++ {
		if v := decimal(k*step, exponent); lo <= v && v <= hi {
			values, size = append(values, k*step), max(size, math.Abs(v))
		}
	}
	// All labels share one power of ten, so that they can be compared at a glance.
	shared := 0
	if size > 0 && (size < 1e-3 || size >= 1e5) {
		shared = int(math.Floor(math.Log10(size) + 1e-12))
	}
	marks := make([]plot.Tick, len(values))
	for i, digits := range values {
		label := minus(strconv.FormatFloat(decimal(digits, exponent-shared), 'f', max(0, shared-exponent), 64))
		if digits == 0 {
			label = "0"
		} else if shared != 0 {
			label += "×" + power(shared)
		}
		marks[i] = plot.Tick{Value: decimal(digits, exponent), Label: label}
	}
	return marks
}

// A log axis within these limits reads better as 1, 2, 5, 10 than in powers of ten.
const (
	plainFrom = 0.01
	plainTo   = 2000
)

// Log returns ticks between positive lo and hi, about n of them labelled.
func Log(lo, hi float64, n int) []plot.Tick {
	if !(lo > 0 && hi > lo) || math.IsInf(hi, 0) {
		return nil
	}
	if hi/lo < 5 {
		return Linear(lo, hi, n)
	}
	first, last := int(math.Floor(math.Log10(lo))), int(math.Ceil(math.Log10(hi)))
	decades := math.Log10(hi) - math.Log10(lo)
	stride := int(math.Ceil(decades / float64(max(n, 3))))
	var between []int64 // the multiples of a power of ten that get a label too
	switch {
	case decades < 1.1 && n >= 6:
		between = []int64{2, 3, 4, 6}
	case decades < 1.1, decades < 1.7 && n >= 6:
		between = []int64{2, 5}
	case decades < 2:
		between = []int64{3}
	}
	label := func(m int64, e int) string {
		switch {
		case lo >= plainFrom && hi <= plainTo:
			return strconv.FormatFloat(decimal(m, e), 'f', -1, 64)
		case m == 1:
			return power(e)
		}
		return strconv.FormatInt(m, 10) + "×" + power(e)
	}
	var marks []plot.Tick
	for e := first; e <= last; e++ {
		for m := int64(1); m < 10; m++ {
			mark := plot.Tick{Value: decimal(m, e)}
			switch {
			case mark.Value < lo || mark.Value > hi:
				continue
			case m == 1 && e%stride == 0, slices.Contains(between, m):
				mark.Label = label(m, e)
			case m > 1 && (stride > 1 || decades > 10), decades > 60:
				continue
			}
			marks = append(marks, mark)
		}
	}
	return marks
}
