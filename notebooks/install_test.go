package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"golang.org/x/mod/module"
	"golang.org/x/mod/zip"

	"github.com/proseqec/proseqec/notebooks/internal/harness"
	"github.com/proseqec/proseqec/notebooks/internal/library"
	"github.com/proseqec/proseqec/notebooks/internal/process"
	"github.com/proseqec/proseqec/notebooks/tools"
)

// distanceProgram also prints Release, which only the published copies have.
const distanceProgram = `import (
	"fmt"

	"github.com/proseqec/proseqec/qec"
)

func main() {
	code, err := qec.NewCode("XXI", "IXX")
	if err != nil {
		panic(err)
	}
	fmt.Println(code.Distance(), qec.Release)
}`

func TestInstalledWithoutACheckout(t *testing.T) {
	harness.NeedInParallel(t, "jupyter-nbconvert", "git")
	// All that is not ours comes from this machine's module cache, so it must be there.
	o, err := parseOptions(nil, os.Stderr)
	harness.Check(t, err)
	harness.Check(t, tools.Kernel().Build(t.Context(), o.cache))
	harness.Check(t, harness.Checkout(t).Warm(t.Context()))
	cache := goEnv(t, "GOMODCACHE")
	others := "file://" + filepath.Join(cache, "cache", "download")
	env := []string{"GOFLAGS=-modcacherw -ldflags=-s", "GOSUMDB=off", "GOWORK=off", "GIT_ALLOW_PROTOCOL=file"}
	// Go compiles a package again for each folder that it is found in. So both copies go into the real module
	// cache, one after the other, under one version that no release and no other run of this test has.
	version := fmt.Sprintf("v0.1.0-test.%d", time.Now().UnixNano())

	t.Run("module zip", func(t *testing.T) {
		t.Cleanup(func() { evict(t, cache, version) })
		const mark = "zip"
		proxy := publishZip(t, snapshot(t, mark), version)
		source := []string{"GOPROXY=file://" + proxy + "," + others, "GONOPROXY=none"}
		useInstalled(t, version, mark, slices.Concat(env, source))
	})
	t.Run("git URL", func(t *testing.T) {
		t.Cleanup(func() { evict(t, cache, version) })
		const mark = "git"
		repository := snapshot(t, mark)
		git := []string{"GIT_CONFIG_GLOBAL=" + filepath.Join(t.TempDir(), "config")}
		for _, args := range [][]string{
			{"config", "--global", "url.file://" + repository + ".insteadOf", "https://" + library.Path},
			{"init"}, {"add", "."},
			{"-c", "user.name=Test", "-c", "user.email=test@example.invalid", "commit", "-m", "Release"},
			{"tag", version},
		} {
			harness.Output(t, process.Command{Args: append([]string{"git"}, args...), Dir: repository, Env: git})
		}
		source := []string{"GOPROXY=" + others, "GONOPROXY=" + library.Path}
		useInstalled(t, version, mark, slices.Concat(env, git, source))
	})
}

// evict removes a made-up version from the module cache, with Go's clone of the repository, which has its tag.
func evict(t *testing.T, cache, version string) {
	downloads := filepath.Join(cache, "cache", "download", library.Path, "@v")
	paths, err := filepath.Glob(filepath.Join(downloads, version+".*"))
	harness.Check(t, err)
	// Go writes the list of versions anew at its next download.
	paths = append(paths, filepath.Join(downloads, "list"), filepath.Join(cache, library.Path+"@"+version))
	labels, err := filepath.Glob(filepath.Join(cache, "cache", "vcs", "*.info"))
	harness.Check(t, err)
	for _, label := range labels {
		if strings.HasSuffix(harness.ReadFile(t, label), "https://"+library.Path) {
			paths = append(paths, label, strings.TrimSuffix(label, ".info"))
		}
	}
	for _, path := range paths {
		harness.Check(t, os.RemoveAll(path))
	}
}

// snapshot copies what a release would hold, and marks its code and its data.
func snapshot(t *testing.T, mark string) string {
	root, dir := harness.Checkout(t).Root, t.TempDir()
	files, err := zip.CheckDir(root)
	harness.Check(t, err)
	for _, path := range files.Valid {
		// In a linked worktree this is a file, and its copy would send git's commands to the real repository.
		if filepath.Base(path) == ".git" {
			continue
		}
		harness.WriteFile(t, filepath.Join(dir, strings.TrimPrefix(path, root)), harness.ReadFile(t, path))
	}
	harness.WriteFile(t, filepath.Join(dir, "qec", "release_mark.go"), fmt.Sprintf("package qec\n\nconst Release = %q\n", mark))
	harness.WriteNotebook(t, filepath.Join(dir, "notebooks", "99-distance.ipynb"), distanceProgram, "!cat data/mark.txt")
	harness.WriteFile(t, filepath.Join(dir, "notebooks", "data", "mark.txt"), "data of "+mark)
	return dir
}

// publishZip returns a folder that serves as a module proxy.
func publishZip(t *testing.T, source, version string) string {
	var archive bytes.Buffer
	harness.Check(t, zip.CreateFromDir(&archive, module.Version{Path: library.Path, Version: version}, source))
	proxy := t.TempDir()
	for name, contents := range map[string]string{
		"list":            version + "\n",
		version + ".info": fmt.Sprintf(`{"Version":%q}`, version),
		version + ".mod":  harness.ReadFile(t, filepath.Join(source, "go.mod")),
		version + ".zip":  archive.String(),
	} {
		harness.WriteFile(t, filepath.Join(proxy, library.Path, "@v", name), contents)
	}
	return proxy
}

func useInstalled(t *testing.T, version, mark string, env []string) {
	project, bin := t.TempDir(), t.TempDir()
	shell := func(script string) string {
		t.Helper()
		return harness.Output(t, process.Command{Args: []string{"sh", "-ec", script}, Dir: project, Env: append(env, "GOBIN="+bin)})
	}

	harness.WriteFile(t, filepath.Join(project, "main.go"), "package main\n\n"+distanceProgram)
	if got := shell("go mod init example.invalid/mine; go get " + library.Path + "/qec@" + version + "; go run ."); got != "3 "+mark {
		t.Errorf("the user's program prints %q", got)
	}

	shell("go install " + library.Path + "/qec/cmd/qec@" + version)
	checkInfidelity(t, shell(`echo '{"code":"repetition:3","noise":{"mean":0.1}}' | "$GOBIN/qec" run -`))

	launcher := "go run " + library.Path + "/notebooks@" + version + " -run -out executed 99-distance"
	printed := func() string {
		return harness.ReadResult(t, filepath.Join(project, "executed", "99-distance.ipynb")).Printed
	}
	shell(launcher)
	if got, want := printed(), "3 "+mark+"\ndata of "+mark; got != want {
		t.Errorf("the copied notebook prints %q, want %q", got, want)
	}
	harness.WriteNotebook(t, filepath.Join(project, copyFolder, "99-distance.ipynb"), "!echo edited")
	shell(launcher)
	if got := printed(); got != "edited\n" {
		t.Errorf("after an edit the notebook prints %q", got)
	}
}

// checkInfidelity holds the CSV for three qubits, each rotated by 0.1, against the closed form.
func checkInfidelity(t *testing.T, table string) {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(table)).ReadAll()
	if err != nil || len(rows) != 2 || !slices.Contains(rows[0], "infidelity") {
		t.Fatalf("want one row with an infidelity, got %v in\n%s", err, table)
	}
	got, err := strconv.ParseFloat(rows[1][slices.Index(rows[0], "infidelity")], 64)
	harness.Check(t, err)
	sin, cos := math.Sincos(0.1)
	if want := 2.0 / 3 * (3*math.Pow(sin, 4)*cos*cos + math.Pow(sin, 6)); !(math.Abs(got/want-1) < 1e-9) {
		t.Errorf("the infidelity is %g, want %g", got, want)
	}
}
