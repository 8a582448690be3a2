package datasets_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

// referenceCase is a line of testdata/reference: a study with its columns or its refusal.
type referenceCase struct {
	Name, Refusal  string
	Study          json.RawMessage
	Expect         map[string]float64
	Sampled, Quiet bool
	Tolerance      *float64 `json:"rtol"`
	Widest         float64  `json:"max_relative_stderr"`
}

func TestReferenceStudies(t *testing.T) {
	// With -short, every so-manyth case runs; 0 is none.
	strides := map[string]int{
		"channel": 10, "refused": 1, "exact": 8, "cumulant": 8,
		"sampled": 0, "prose": 0, "large": 0, "tails": 0, "memory": 0,
	}
	for set, stride := range strides {
		t.Run(set, func(t *testing.T) {
			if !testing.Short() {
				stride = 1
			} else if stride == 0 {
				t.Skip("takes seconds")
			}
			lines := bytes.Split(bytes.TrimSpace(qec.Must(os.ReadFile(filepath.Join("testdata", "reference", set+".jsonl")))), []byte("\n"))
			for i := 0; i < len(lines); i += stride {
				var c referenceCase
				if err := json.Unmarshal(lines[i], &c); err != nil {
					t.Fatal(err)
				}
				t.Run(c.Name, c.check)
			}
		})
	}
}

func (c referenceCase) check(t *testing.T) {
	t.Parallel()
	result, err := runStudy(t, t.TempDir(), string(c.Study))
	if c.Refusal != "" {
		if err == nil || !regexp.MustCompile("(?is)"+c.Refusal).MatchString(withoutPath(err)) {
			t.Fatalf("want a refusal that matches %s, got %v", c.Refusal, err)
		}
		return
	}
	if err != nil || len(result.Estimates) != 1 || len(c.Expect) == 0 {
		t.Fatalf("want one estimate to compare, got %v, %v", result, err)
	}
	stdErr, tolerance := 0.0, *cmp.Or(c.Tolerance, new(1e-9))
	if c.Sampled {
		stdErr = result.Estimates[0].StdErr
	}
	if c.Quiet && result.Warnings() != nil {
		t.Errorf("it warns: %q", result.Warnings())
	}
	for column, want := range c.Expect {
		if got := result.DataFrame().Col(column).Float()[0]; !(math.Abs(got-want) <= 5*stdErr+tolerance*math.Abs(want)) {
			t.Errorf("%s is %.12g ± %.2g, want %.12g", column, got, stdErr, want)
		}
		if !(stdErr <= cmp.Or(c.Widest, 0.1)*math.Abs(want)) {
			t.Errorf("the error %.2g is too wide for %.3g", stdErr, want)
		}
	}
}
