package ticks

import (
	"strings"
	"testing"

	"gonum.org/v1/plot"
)

func TestLabels(t *testing.T) {
	for want, marks := range map[string][]plot.Tick{
		"−1.0 −0.5 0 0.5 1.0":              Linear(-1.1, 1.1, 6),
		"0 1×10⁻⁸ 2×10⁻⁸ 3×10⁻⁸":           Linear(0, 3e-8, 4),
		"1.00000000 1.00000001 1.00000002": Linear(1, 1.000000025, 3),
		"10⁻⁵ 10⁻⁴ 10⁻³":                   Log(1e-5, 1e-3, 6),
		"10⁻³⁰ 10⁻²⁰ 10⁻¹⁰ 10⁰":            Log(1e-30, 1, 3),
		"2×10⁻³ 3×10⁻³ 4×10⁻³ 6×10⁻³":      Log(1.5e-3, 9e-3, 6),
		"1.2×10⁻⁴ 1.4×10⁻⁴ 1.6×10⁻⁴":       Log(1.1e-4, 1.7e-4, 4),
		"1 2 5 10 20":  Log(1, 26, 6),
		"0.1 1 10 100": Log(0.1, 100, 6),
		"":             append(Log(0, 1, 5), Linear(1, 1, 5)...),
	} {
		var labels []string
		for _, mark := range marks {
			if !mark.IsMinor() {
				labels = append(labels, mark.Label)
			}
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
