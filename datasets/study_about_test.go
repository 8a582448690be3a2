package datasets_test

import (
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

func TestAboutReachesEverySourceOfItsObject(t *testing.T) {
	dir := t.TempDir()
	writeInput(t, dir, "trace.csv", "0.1,0.2,0.3\n0.2,0.1,0.3\n0.3,0.1,0.1\n")
	for _, noise := range []string{
		`{"about": "X", "sigma": 0.1}`,
		`{"about": "X", "telegraph": {"amplitude": 0.1}}`,
		`{"about": "X", "trace": {"file": "trace.csv"}}`,
		`{"about": "X", "trace": {"file": "trace.csv", "fit": true}}`,
		`{"counterpart": "uncorrelated", "sources": [{"about": "x", "sigma": 0.1}, {"about": ["XXI"], "mean": 0.1}]}`,
	} {
		// Only other axes than Z refuse the echo.
		_, err := runStudy(t, dir, `{"code": "repetition:3", "protocol": "echo", "noise": `+noise+`}`)
		if err == nil || !strings.Contains(err.Error(), "(about)") {
			t.Errorf("%s: got %v", noise, err)
		}
	}
	_, err := runStudy(t, dir, `{"code": "steane", "noise": {"about": "X", "sources": [{"sigma": 0.1}]}}`)
	if err == nil || !strings.Contains(err.Error(), "into each source") {
		t.Errorf("about beside sources alone gives %v", err)
	}
}

func TestASweepOverAbout(t *testing.T) {
	study := `{"code": "repetition:3", "noise": {"mean": 0.1}, "sweep": {"about": ["z", ["xxi", "IXX"]]}}`
	result := qec.Must(runStudy(t, t.TempDir(), study))
	labels, e := strings.Join(result.DataFrame().Col("about").Records(), " "), result.Estimates
	if labels != `Z ["XXI","IXX"]` || !(e[0].Infidelity > 0) || e[1].Infidelity != 0 {
		t.Errorf("got %s", result)
	}
}
