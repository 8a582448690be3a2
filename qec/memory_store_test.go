package qec_test

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

// memoryModels has a small model for each engine that carries state.
func memoryModels() map[string]qec.Model {
	record := qec.Model{
		Code: named("shor:2x2"), Noise: qec.Gaussian{Mean: 0.1, Sigma: 0.1, Rho: 0.5, Tau: 3},
		FlipX: 0.02, FlipZ: 0.01, Readout: 0.05, Cycles: 3, Samples: 600,
	}
	return map[string]qec.Model{
		"record":   record,
		"matching": with(record, func(m *qec.Model) { m.Decoder = qec.Matching }),
	}
}

func TestMemoryRowsAreTheSameAloneSweptShardedAndStored(t *testing.T) {
	const shards = 3
	cycles := []int{4, 1, 2, 5, 3} // with two eigenspaces, more than one pass holds
	eigenspaces := []qec.Eigenspace{qec.Random, qec.Conventional}
	protocols := []qec.Protocol{qec.QECOnly, qec.LT}
	axes := []qec.Axis{
		qec.Over("cycles", cycles...), qec.Over("eigenspace", eigenspaces...), qec.Over("protocol", protocols...),
	}
	for engine, model := range memoryModels() {
		var alone []qec.Estimate
		point := model
		for _, point.Cycles = range cycles {
			for _, point.Eigenspace = range eigenspaces {
				for _, point.Protocol = range protocols {
					alone = append(alone, estimate(point))
				}
			}
		}
		if alone[0].Engine != engine {
			t.Errorf("the engine is %s, want %s", alone[0].Engine, engine)
		}
		sameRows(t, engine+" in a sweep", qec.Must(model.Run(ctx, axes...)), alone)

		model.Store = t.TempDir()
		for shard := range shards {
			if err := model.RunShard(ctx, shard+1, shards, axes...); err != nil {
				t.Fatal(err)
			}
		}
		sameRows(t, engine+" from shards", qec.Must(model.Merge(ctx, shards, axes...)), alone)
		sameRows(t, engine+" from the store", qec.Must(model.Run(ctx, axes...)), alone)
	}
}

func TestSweepsAndTheStoreTellFaultsApart(t *testing.T) {
	for engine, model := range memoryModels() {
		model.Readout = 0
		model.Store = t.TempDir()
		estimate(model)
		check := func(axis qec.Axis, change func(*qec.Model)) {
			changed := with(model, change)
			changed.Store = ""
			alone := []qec.Estimate{estimate(model), estimate(changed)}
			if alone[0].Infidelity == alone[1].Infidelity {
				t.Errorf("%s: %+v makes no difference", engine, changed)
			}
			sameRows(t, fmt.Sprintf("%+v", changed), qec.Must(model.Run(ctx, axis)), alone)
		}
		check(qec.Over("flip_x", model.FlipX, 0.03), func(m *qec.Model) { m.FlipX = 0.03 })
		check(qec.Over("flip_y", 0, 0.03), func(m *qec.Model) { m.FlipY = 0.03 })
		check(qec.Over("flip_z", model.FlipZ, 0.03), func(m *qec.Model) { m.FlipZ = 0.03 })
		check(qec.Over("readout", 0, 0.03), func(m *qec.Model) { m.Readout = 0.03 })
		check(qec.Over("recovery", qec.Active, qec.Frame), func(m *qec.Model) { m.Recovery = qec.Frame })
	}
}

func sameRows(t *testing.T, what string, got *qec.Result, alone []qec.Estimate) {
	t.Helper()
	for row, want := range alone {
		if !reflect.DeepEqual(got.Estimates[row], want) {
			t.Errorf("%s, row %d: %+v\nalone: %+v", what, row, got.Estimates[row], want)
		}
	}
}
