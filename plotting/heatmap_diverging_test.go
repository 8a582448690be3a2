package plotting

import (
	"testing"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
)

func TestADivergingScaleIsCentredOnZero(t *testing.T) {
	df := dataframe.New(series.New([]int{1, 2}, series.Int, "x"),
		series.New([]float64{-3e-30, 1e-30}, series.Float, "z"))
	spec := HeatSpec{X: "x", Y: "x", Z: "z", Diverging: true}
	f, err := HeatMap(df, spec)
	if err != nil {
		t.Fatal(err)
	}
	if scale := f.heat.scale; scale.lo != -3e-30 || scale.hi != 3e-30 {
		t.Errorf("the scale runs from %g to %g", scale.lo, scale.hi)
	}
	spec.LogZ = true
	if _, err := HeatMap(df, spec); err == nil {
		t.Error("a scale was both diverging and logarithmic")
	}
}
