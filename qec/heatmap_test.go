package qec_test

import (
	"slices"
	"testing"

	"github.com/proseqec/proseqec/plotting/testdata/picture"
	"github.com/proseqec/proseqec/qec"
)

func TestRatioMapDividesTwoSweepsAndMarksTheOne(t *testing.T) {
	model := qec.Model{Code: named("surface:3"), Noise: qec.Gaussian{Sigma: 0.03}, Method: qec.Exact}
	rho, length := qec.Over("rho", 0.4, 0.6, 0.8), qec.Over("length", 2, 4)
	conventional := qec.Must(model.Run(ctx, rho, length))
	model.Eigenspace = qec.PROSE
	prose := qec.Must(model.Run(ctx, rho, length))
	var ratios []float64
	for i, e := range conventional.Estimates {
		ratios = append(ratios, e.Infidelity/prose.Estimates[i].Infidelity)
	}
	panel := onlyPanel(t, picture.Read(t, conventional.RatioMap(prose, "gain")))
	checkShades(t, panel, ratios, 2)
	if lowest := panel.Level(picture.Cell(0, 3, 0, 2)); lowest < 0.1 {
		t.Errorf("the ratio %.2f stands at %.2f of a bar that should start from 1", slices.Min(ratios), lowest)
	}
	for _, other := range []*qec.Result{nil, qec.Must(model.Run(ctx, length, rho))} {
		if slices.ContainsFunc(picture.Read(t, conventional.RatioMap(other, "")).Panels(), picture.Panel.IsHeatMap) {
			t.Error("sweeps that do not match are divided")
		}
	}
}
