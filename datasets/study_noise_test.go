package datasets_test

import (
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

func TestATauInAStudyStatesTheMemory(t *testing.T) {
	for rest, warns := range map[string]bool{
		`"t2star": 5e-5}`:                           true,
		`"t2star": 5e-5, "tau": 0}`:                 false,
		`"t2star": 5e-5}, "sweep": {"tau": [0]}`:    false,
		`"tau": 0}, "sweep": {"t2star": [5e-5]}`:    false,
		`"t2star": 5e-5, "spectrum": {"white": 1}}`: false,
	} {
		study := `{"code": "repetition:3", "method": "exact", "noise": {"cycle_time": 1e-6, ` + rest + `}`
		if warnings := qec.Must(runStudy(t, t.TempDir(), study)).Warnings(); (warnings != nil) != warns {
			t.Errorf("%s warns %q", rest, warnings)
		}
	}
}

func TestAZeroTauAddsNoGaussianSource(t *testing.T) {
	// Only the telegraph alone has an error without the number of its source.
	_, err := runStudy(t, t.TempDir(), `{"code": "repetition:3", "noise": {"tau": 0, "telegraph": {"amplitude": -1}}}`)
	if err == nil || strings.Contains(err.Error(), "source") {
		t.Errorf("the error is %v", err)
	}
}

func TestPulsesBesideOtherSourcesAreRefused(t *testing.T) {
	for _, spectrum := range []string{"", `"spectrum": {"white": 1}, "cycle_time": 1e-6,`} {
		study := `{"code": "repetition:3", "noise": {` + spectrum + `
			"pulses": [0.5, 1], "telegraph": {"amplitude": 0.1}}}`
		if _, err := runStudy(t, t.TempDir(), study); err == nil || !strings.Contains(err.Error(), "spectrum") {
			t.Errorf("the error is %v", err)
		}
	}
}
