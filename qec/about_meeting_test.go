package qec_test

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

// This file runs each engine for other axes under the parts that all engines share.

// modelsByEngine has a small model for each way to sample a circuit.
func modelsByEngine() map[string]qec.Model {
	drift := func(about ...string) qec.Noise {
		return qec.Gaussian{Mean: 0.03, Sigma: 0.03, Rho: 0.8, Tau: 3, About: about}
	}
	return map[string]qec.Model{
		"few classes":           {Code: named("steane"), Noise: drift("Z", "X"), Cycles: 3},
		"many commuting":        {Code: named("iceberg:8"), Noise: drift("Z"), Cycles: 3},
		"many others":           {Code: named("iceberg:6"), Noise: drift("Z", "X"), Cycles: 2},
		"one part":              {Code: named("shor:3x7"), Noise: drift("X"), Cycles: 3},
		"two parts":             {Code: named("surface:4"), Noise: drift("Z", "X"), Cycles: 3},
		"flips":                 {Code: named("iceberg:4"), Noise: drift("Z"), Cycles: 3, FlipX: 1e-3},
		"misreads":              {Code: named("iceberg:4"), Noise: drift("Z", "X"), Cycles: 3, Readout: 0.01},
		"a frame without flips": {Code: named("steane"), Noise: drift("Z", "X"), Cycles: 3, Recovery: qec.Frame},
	}
}

func TestShardsOfAnyCircuitGiveTheDigitsOfOneRun(t *testing.T) {
	const shards = 3
	for name, model := range modelsByEngine() {
		model.Samples = 300
		eigenspaces := qec.Over("eigenspace", qec.Conventional, qec.Random)
		protocols := qec.Over("protocol", qec.QECOnly, qec.PT)
		whole := qec.Must(model.Run(ctx, eigenspaces, protocols)).Estimates
		if alone := estimate(model); !sameDigits(alone, whole[0]) {
			t.Errorf("%s: got %+v alone, and %+v in a sweep", name, alone, whole[0])
		}
		model.Store = t.TempDir()
		for shard := shards; shard > 0; shard-- {
			qec.Must(0, model.RunShard(ctx, shard, shards, eigenspaces, protocols))
		}
		for i, merged := range qec.Must(model.Merge(ctx, shards, eigenspaces, protocols)).Estimates {
			if !sameDigits(merged, whole[i]) {
				t.Errorf("%s: got %+v from shards, and %+v from one run", name, merged, whole[i])
			}
		}
	}
}

func sameDigits(a, b qec.Estimate) bool {
	return a.Infidelity == b.Infidelity && a.StdErr == b.StdErr && reflect.DeepEqual(a.LogicalQubits, b.LogicalQubits) &&
		strings.Join(a.Warnings, "\n") == strings.Join(b.Warnings, "\n")
}

func withinBars(t *testing.T, name string, got, want qec.Estimate) {
	t.Helper()
	const widestBar = 0.2
	bar := math.Hypot(got.StdErr, want.StdErr) + 1e-9*want.Infidelity
	if !(math.Abs(got.Infidelity-want.Infidelity) <= 4*bar && bar <= widestBar*want.Infidelity) {
		t.Errorf("%s: got %g ± %g, want %g ± %g", name, got.Infidelity, got.StdErr, want.Infidelity, want.StdErr)
	}
}

func TestComparisonsOfAnyCircuitAgreeWithSingleRuns(t *testing.T) {
	slow(t)
	for name, model := range modelsByEngine() {
		model.Samples, model.SearchTime = 1024, 1e8
		for _, row := range qec.Must(model.Compare(ctx)).Estimates {
			single := model
			single.Protocol, single.Eigenspace, single.Seed = row.Protocol, row.Eigenspace, 1
			withinBars(t, name+" under "+string(row.Protocol), row, estimate(single))
		}
	}
}
