package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/notebooks/internal/harness"
	"github.com/proseqec/proseqec/qec"
)

func TestPlaygroundInBrowser(t *testing.T) {
	harness.Need(t, "jupyter-notebook", "chromium")
	page := harness.Serve(t, t.TempDir()).Open(t, "07-playground.ipynb")
	expect := func(code string, rho float64) {
		t.Helper()
		noise := qec.Gaussian{Sigma: 0.02, Rho: rho, Tau: 100}
		model := qec.Model{Code: qec.Must(datasets.Code(code)), Noise: noise, Cycles: 100, Samples: 2048}
		estimates := qec.Must(model.Compare(t.Context())).Estimates
		got := page.Settled()
		for i, name := range []string{"QEC-only", "LT", "PT", "PROSE", "LT+PROSE"} {
			infidelity := estimates[i].Infidelity
			want := fmt.Sprintf(" %-9s ε = %.3e   gain %5.2f", name, infidelity, estimates[0].Infidelity/infidelity)
			if !strings.Contains(got, want) {
				t.Fatalf("the panel reads %q, want %q in it", got, want)
			}
		}
		page.WaitPictures(1)
	}
	page.RunAll()
	expect("surface:3", 0.5)
	page.Set("correlation", "0.9")
	expect("surface:3", 0.9)
	page.Screenshot("playground")

	// The delay is reported, not judged: it depends on the machine's load.
	var delays []time.Duration
	for _, rho := range strings.Fields("0.1 0.2 0.3 0.4 0.5 0.6 0.7") {
		delays = append(delays, page.Set("correlation", rho))
		page.Settled()
	}
	slices.Sort(delays)
	t.Logf("from a move to the redraw: %v", delays)

	page.Set("code", "css9:1") // the next move overtakes its sampling
	page.Set("correlation", "-1")
	expect("css9:1", -1.0/8)
	page.Set("range ℓ", "2")
	page.Set("correlation", "1")
	page.Set("σ", "0.1")
	if got := page.Settled(); !strings.Contains(got, "sampled") || !strings.Contains(got, "Note: ") {
		t.Errorf("strong noise that decays, on a code without a lattice, gives %q", got)
	}
	page.Screenshot("strong")
	if got := page.Eval(`getComputedStyle(document.querySelector(".live pre")).wordBreak`); got != "normal" {
		t.Errorf("the text breaks by the rule %q", got)
	}
	page.Done()
	page.WaitIdle()
}
