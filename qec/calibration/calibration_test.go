// Package calibration tests that error bars mean what they say. It draws random models whose infidelity it
// can compute by other means, and counts how far off the sampled estimates are. For a large run, or to see
// one model again by its index:
//
//	go test ./qec/calibration -run TestCalibration -v -timeout 0 -count-models 5000
//	go test ./qec/calibration -run TestCalibration -v -first-model 1234 -count-models 1
//
// TestMemoryCalibration takes the same flags, for models with flips, misreads and frames, and so does
// TestRotationCalibration, for other axes and several logical qubits.
package calibration

import (
	"cmp"
	"context"
	"flag"
	"testing"
)

var (
	firstModel  = flag.Int("first-model", 0, "the index of the first model")
	countModels = flag.Int("count-models", 0, "the number of models; by default as many as take seconds")
	onlyFamily  = flag.String("family", "", "run only the models of this family")
	showAll     = flag.Bool("show-models", false, "print every model, not just the doubtful ones")
	patience    = flag.Duration("patience", 0, "fail an estimate that takes longer, and go on; 0 waits for ever")
)

func modelCount() int {
	switch {
	case *countModels > 0:
		return *countModels
	case testing.Short():
		return 20
	}
	return 150
}

func runPatiently(ctx context.Context, trial *trial) (outcome, error) {
	if *patience == 0 {
		return trial.run(ctx)
	}
	ctx, cancel := context.WithTimeout(ctx, *patience)
	defer cancel()
	return trial.run(ctx)
}

func TestCalibration(t *testing.T) { calibrate(t, families, modelCount()) }

func TestMemoryCalibration(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds, and fewer models give too coarse a share")
	}
	calibrate(t, memoryFamilies, cmp.Or(*countModels, 60))
}

func TestRotationCalibration(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds, and fewer models give too coarse a share")
	}
	calibrate(t, rotationFamilies, cmp.Or(*countModels, 30))
}

func calibrate(t *testing.T, families []family, models int) {
	board := scoreboard{}
	for offset := range models {
		trial := newTrial(*firstModel+offset, families)
		if *onlyFamily != "" && trial.family != *onlyFamily {
			continue
		}
		result, err := runPatiently(t.Context(), trial)
		if err != nil {
			t.Errorf("model %v\n%v", trial, err)
			continue
		}
		board.add(trial, result)
		if result.bars() > 4 || result.warned() || result.estimate.Infidelity < 0 || *showAll || models == 1 {
			t.Logf("model %v\n%v", trial, result)
		}
		for i, qubit := range result.qubits {
			if qubit.bars() > 4 && !qubit.warned() || qubit.estimate.Infidelity < 0 || models == 1 {
				t.Logf("model %v\nlogical qubit %d: %v", trial, i+1, qubit)
			}
		}
	}
	t.Logf("\n%v", board)

	all := board[overall]
	if all.estimates == 0 {
		t.Fatal("no model was estimated")
	}
	if all.confidentlyWrong > 0 {
		t.Errorf("%d estimates are beyond five bars without a warning", all.confidentlyWrong)
	}
	if all.negative > 0 {
		t.Errorf("%d estimates are negative", all.negative)
	}
	if qubits := board[eachQubit]; qubits.confidentlyWrong+qubits.negative > 0 {
		t.Errorf("%d logical qubits are beyond five bars without a warning, and %d are negative",
			qubits.confidentlyWrong, qubits.negative)
	}
	// Among few estimates a share is too coarse: of 20 with honest bars, three miss in one run of 16.
	spare := 0
	if all.estimates < 100 {
		spare = 1
	}
	if all.percent(all.withinTwo+spare) < 90 {
		t.Errorf("%.1f%% are within two bars, want at least 90%%", all.percent(all.withinTwo))
	}
	if all.percent(all.warned-spare) >= 5 {
		t.Errorf("%.1f%% warn, want under 5%%", all.percent(all.warned))
	}
}
