package datasets_test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/qec"
)

func TestSavedWorkRecordsTheVersionOutsideItsName(t *testing.T) {
	const text = `{"code":"steane","noise":{"mean":0.1}}`
	dir := t.TempDir()
	study := qec.Must(datasets.ReadStudy(writeInput(t, t.TempDir(), "study.json", text)))
	saved, path, err := study.Save(dir, 1)
	if err != nil {
		t.Fatal(err)
	}
	released := sha256.Sum256([]byte(`{"saved_format":1,"shards":1,"inputs":{},"study":` + text + "}\n"))
	if want := fmt.Sprintf("%x.json", released[:12]); filepath.Base(path) != want {
		t.Errorf("the snapshot is %s, and the first release names it %s", path, want)
	}

	qec.Must(saved.Run(t.Context()))
	stamp := fmt.Sprintf(`"version":%q`, qec.Version())
	log := qec.Must(filepath.Glob(filepath.Join(dir, "results", "*.log")))[0]
	for _, file := range []string{path, filepath.Join(dir, "studies", "latest.json"), log} {
		if content := string(qec.Must(os.ReadFile(file))); !strings.Contains(content, stamp) {
			t.Errorf("%s lacks %s: %s", file, stamp, content)
		}
	}

	ofAnotherBuild := strings.Replace(string(qec.Must(os.ReadFile(path))), stamp, `"version":"v0.0.1"`, 1)
	writeInput(t, filepath.Dir(path), filepath.Base(path), ofAnotherBuild)
	_, again, err := study.Save(dir, 1)
	if err != nil || again != path || string(qec.Must(os.ReadFile(path))) != ofAnotherBuild {
		t.Errorf("another build's snapshot was not kept: %s, %v", again, err)
	}
}
