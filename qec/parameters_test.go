package qec_test

import (
	"reflect"
	"testing"
	"time"

	"github.com/proseqec/proseqec/qec"
)

func TestEveryFieldOfAModelIsAParameter(t *testing.T) {
	for field := range reflect.TypeFor[qec.Model]().Fields() {
		// Where results are kept changes none of them.
		// Individual holds the lists of other parameters.
		if field.Tag.Get("param") == "" && field.Name != "Store" && field.Name != "Individual" {
			t.Errorf("%s has no tag, so sweeps, studies and store keys miss it", field.Name)
		}
	}
}

func TestEverySettingReachesTheTask(t *testing.T) {
	model := qec.Model{
		Code: named("steane"), Protocol: qec.LT, Cycles: 2, Method: qec.Exact, Samples: 3, RelativeError: 0.4,
		Seed: 5, Plain: true, SearchTime: 6,
	}
	for field, got := range reflect.ValueOf(model.Task().Settings).Fields() {
		if want := reflect.ValueOf(model).FieldByName(field.Name); got.IsZero() || !got.Convert(want.Type()).Equal(want) {
			t.Errorf("%s is %v, want %v", field.Name, got, want)
		}
	}
}

func TestOverSetsEachParameterByItsName(t *testing.T) {
	var got qec.Model
	record := qec.Vary("last", []int{0}, func(m *qec.Model, _ int) error {
		got = *m
		return nil
	})
	start := qec.Model{Code: named("repetition:3"), Noise: qec.Gaussian{T2Star: []float64{1}}}
	qec.Must(start.Run(ctx, qec.Over("relative_error", 0.1), qec.Over("search_time", 1.5), qec.Over("seed", 3.0),
		qec.Over("cycle_time", 1e-3), qec.Over("tau", 2), record))
	want := start
	want.RelativeError, want.SearchTime, want.Seed = 0.1, 1500*time.Millisecond, 3
	want.Noise = qec.Gaussian{T2Star: []float64{1}, CycleTime: 1e-3, Tau: 2}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	for _, axis := range []qec.Axis{qec.Over("cycles", 1.5), qec.Over("seed", -1), qec.Over("protocol", 1), qec.Over("rho", "high")} {
		_, err := start.Run(ctx, axis)
		refuses(t, err, "cannot sweep", "whole numbers for cycles, samples, seed")
	}
}
