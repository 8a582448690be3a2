package qec

import (
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec/internal/fixture"
	"github.com/proseqec/proseqec/qec/internal/prepared"
)

func TestAFrameErodesOnlyWhatThePROSEInverts(t *testing.T) {
	code := Must(prepared.New([]string{
		"XXIIIIIII", "IXXIXXIII", "IIIXXIXXI", "IIIIIIIXX", "ZZIZZIIII", "IIZIIZIII", "IIIZIIZII", "IIIIZZIZZ",
	}))
	problem := fixture.Uniform{Sigma: 0.1, Rho: 0.5}.On(code).Problem
	problem.Faults.X = []float64{1e-3, 1e-3, 1e-3, 1e-3, 1e-3, 1e-3, 1e-3, 1e-3, 1e-3}
	prose := Must(code.Signs("00000110"))
	if text := erosion(problem, prose); text != "" {
		t.Errorf("under active recovery: %s", text)
	}
	problem.Faults.Frame = true
	// It inverts two stabilizers of two qubits each, and 0.998^(2·173) is ½.
	if text := erosion(problem, prose); !strings.Contains(text, "about 170 cycles") {
		t.Errorf("under a frame: %q", text)
	}
	if text := erosion(problem, code.Conventional()); text != "" {
		t.Errorf("of the conventional eigenspace: %s", text)
	}
}

func TestUnderAFrameRotationsErodeThePROSEToo(t *testing.T) {
	model := Model{
		Code:     Must(NewCode("XXXX", "ZZZZ")),
		Noise:    Gaussian{Sigma: 0.02, Rho: 0.5, About: []string{"Z", "X"}},
		FlipY:    1e-3,
		FlipX:    5e-3,
		Recovery: Frame,
	}
	problem := Must(model.newSetting()).problem
	// On each of four qubits, Y flips and Z rotations invert XXXX: (0.998 · exp(−2σ²))^(4·62) is ½.
	if text := erosion(problem, Must(problem.Circuit.Signs("10"))); !strings.Contains(text, "about 62 cycles") {
		t.Errorf("got %q", text)
	}
	if text := erosion(problem, problem.Conventional()); text != "" {
		t.Errorf("of the conventional eigenspace: %s", text)
	}
}
