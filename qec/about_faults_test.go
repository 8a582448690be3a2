package qec_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/qec"
)

// backwards lists each qubit's Z from the last to the first. That is the paper's model, but takes the general path.
func backwards(qubits int) (axes []string) {
	for q := range qubits {
		axes = append(axes, strings.Repeat("I", qubits-1-q)+"Z"+strings.Repeat("I", q))
	}
	return axes
}

func onlyEstimate(t *testing.T, model qec.Model) qec.Estimate {
	t.Helper()
	result, err := model.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return result.Estimates[0]
}

func TestFaultsBesideACircuitAboutZAreThoseOfThePapersModel(t *testing.T) {
	fixed, drift := qec.Gaussian{Mean: 0.05}, qec.Gaussian{Sigma: 0.05, Rho: 1, Tau: 3}
	const cancelling = "00000110"
	for _, c := range []struct {
		name, engine string
		noise        qec.Gaussian
		model        qec.Model
	}{
		{"Z flips", "table", fixed, qec.Model{FlipZ: 1e-3}},
		{"Z flips, drift", "table", drift, qec.Model{FlipZ: 1e-3, Eigenspace: cancelling}},
		{"active", "table", fixed, qec.Model{FlipX: 2e-3, FlipY: 1e-3, Eigenspace: cancelling}},
		{"active, drift", "table", drift, qec.Model{FlipY: 3e-3, Protocol: qec.PT}},
		{"frame", "record", fixed,
			qec.Model{FlipX: 3e-3, Recovery: qec.Frame, Protocol: qec.LT, Eigenspace: cancelling}},
		{"frame, twirled", "table", fixed, qec.Model{FlipX: 3e-3, Recovery: qec.Frame, Protocol: qec.PT}},
		{"misreads", "record", drift, qec.Model{Readout: 0.01, Eigenspace: qec.Random}},
	} {
		model := c.model
		model.Code, model.Cycles, model.Samples = qec.Must(datasets.Code("surface:3")), 8, 4096
		model.Noise = c.noise
		want := onlyEstimate(t, model)
		c.noise.About = backwards(model.Code.Qubits())
		model.Noise = c.noise
		got := onlyEstimate(t, model)
		bar := math.Hypot(got.StdErr, want.StdErr)
		t.Logf("%s: %.5g ± %.2g, want %.5g ± %.2g", c.name, got.Infidelity, got.StdErr, want.Infidelity, want.StdErr)
		if !(math.Abs(got.Infidelity-want.Infidelity) <= 4*bar+1e-12*want.Infidelity && bar < 0.15*want.Infidelity) {
			t.Errorf("%s: %g, want %g ± %g", c.name, got.Infidelity, want.Infidelity, bar)
		}
		if got.Engine != c.engine {
			t.Errorf("%s: the engine is %s, want %s", c.name, got.Engine, c.engine)
		}
	}
}

// Angles that hardly vary are sampled, by each of the table's composers.
func TestSampledFlipsOnTheTableAgreeWithExactOnes(t *testing.T) {
	for _, c := range []struct {
		code     string
		about    []string
		flipX    float64
		protocol qec.Protocol
	}{
		{"steane", []string{"Z", "X"}, 1e-3, qec.QECOnly},
		{"iceberg:4", []string{"Z"}, 1e-3, qec.QECOnly},
		{"iceberg:4", []string{"Z", "ZZ"}, 1e-3, qec.PT},
		{"iceberg:6", []string{"Z"}, 0, qec.QECOnly},
		{"cube", []string{"Z"}, 1e-3, qec.LT},
	} {
		model := qec.Model{
			Code: qec.Must(datasets.Code(c.code)), Noise: qec.Gaussian{Mean: 0.03, About: c.about},
			FlipX: c.flipX, FlipZ: 2e-3, Protocol: c.protocol, Cycles: 5, Samples: 512,
		}
		want := onlyEstimate(t, model)
		model.Noise = qec.Gaussian{Mean: 0.03, Sigma: 1e-9, About: c.about}
		got := onlyEstimate(t, model)
		if got.Engine != "table" || want.StdErr != 0 || got.Samples == 1 {
			t.Errorf("%s: got %+v and %+v, want a sampled and an exact result of the table", c.code, got, want)
		}
		whole := func(e qec.Estimate) []qec.QubitEstimate {
			return slices.Concat(e.LogicalQubits, []qec.QubitEstimate{{Infidelity: e.Infidelity, StdErr: e.StdErr}})
		}
		for i, exact := range whole(want) {
			sampled := whole(got)[i]
			if !(math.Abs(sampled.Infidelity-exact.Infidelity) <= 4*sampled.StdErr+1e-6*exact.Infidelity) {
				t.Errorf("%s, result %d: %+v, want %g", c.code, i, sampled, exact.Infidelity)
			}
		}
	}
}

func TestFaultsBesideACircuitAreRefusedWithTheLimit(t *testing.T) {
	twoAxes := qec.Gaussian{Sigma: 0.01, Rho: 0.5, About: []string{"Z", "X"}}
	for _, c := range []struct {
		code, want string
		model      qec.Model
	}{
		{"tesseract", "2^22 labels, and the limit is 2^14", qec.Model{Readout: 0.01}},
		{"hamming", "the recovery frame", qec.Model{Recovery: qec.Frame}},
		{"iceberg:10", "Z flips (flip_z)", qec.Model{FlipZ: 0.01}},
		{"steane", "exact cannot take misreads", qec.Model{Readout: 0.01, Method: qec.Exact}},
		{"steane", "active cannot take misreads", qec.Model{Readout: 0.01, Recovery: qec.Active}},
	} {
		model := c.model
		model.Code, model.Noise, model.Cycles = qec.Must(datasets.Code(c.code)), twoAxes, 3
		if _, err := model.Run(t.Context()); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want a refusal with %q", c.code, err, c.want)
		}
	}
}
