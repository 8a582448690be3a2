package qec_test

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/proseqec/proseqec/qec"
)

func TestNoGainIsGivenWhereNoFailureWasSeen(t *testing.T) {
	model := qec.Model{
		Code: named("shor:3x2"), Noise: qec.Gaussian{Mean: 0.001}, Readout: 0.01, Decoder: qec.Matching,
		Cycles: 3, Samples: 256, SearchTime: 10 * time.Millisecond,
	}
	ranking := qec.Must(model.Search(ctx))
	if !strings.Contains(ranking.String(), "unknown over the conventional one, unknown over physical") {
		t.Errorf("the search says:\n%v", ranking)
	}
	gains := qec.Must(model.Compare(ctx)).DataFrame().Col("gain").Float()
	near(t, "QEC-only over itself", gains[0], 1, 0)
	for _, gain := range gains[1:] {
		if !math.IsNaN(gain) {
			t.Errorf("the gains are %v", gains)
		}
	}
}
