//go:build unix

package jupyter

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/notebooks/internal/library"
)

// installStandIn installs a kernel whose gonb reports what it finds. All that it was made from is then deleted.
func installStandIn(t *testing.T) Lasting {
	t.Helper()
	cache := t.TempDir()
	put(t, filepath.Join(cache, "gonb"), `#!/bin/sh
go version && goimports && cat "$PROSEQEC_LIBRARY/go.mod" && touch "$PROSEQEC_MEMORY/answer"`)
	put(t, filepath.Join(cache, "goimports"), "#!/bin/sh\necho imports")
	put(t, filepath.Join(cache, "module", "go.mod"), "module ours\n")
	kernel, err := PlaceLasting()
	must(t, err)
	_, err = kernel.Install(cache, library.Source{Root: filepath.Join(cache, "module"), Checkout: true})
	must(t, err)
	must(t, os.RemoveAll(cache))
	return kernel
}

func TestTheLastingKernelOutlastsWhatItWasMadeFrom(t *testing.T) {
	t.Setenv("JUPYTER_DATA_DIR", filepath.Join(t.TempDir(), "my data"))
	older, newer, tmp := t.TempDir(), t.TempDir(), t.TempDir()
	put(t, filepath.Join(older, "go"), "#!/bin/sh\necho older")
	put(t, filepath.Join(newer, "go"), "#!/bin/sh\necho newer")
	t.Setenv("PATH", older+":"+newer)
	var spec kernelSpec
	must(t, json.Unmarshal([]byte(contentsOf(t, filepath.Join(installStandIn(t).Dir, "kernel.json"))), &spec))

	for _, want := range []string{"older\nimports\nmodule ours\n", "newer\nimports\nmodule ours\n"} {
		start := exec.CommandContext(t.Context(), spec.Argv[0])
		start.Env = []string{"PATH=/usr/bin:/bin", "TMPDIR=" + tmp}
		for name, value := range spec.Env {
			start.Env = append(start.Env, name+"="+value)
		}
		if got, err := start.CombinedOutput(); err != nil || string(got) != want {
			t.Errorf("the kernel finds %q, %v, want %q", got, err, want)
		}
		must(t, os.RemoveAll(older))
	}
	if left, _ := os.ReadDir(tmp); len(left) > 0 {
		t.Errorf("the kernel leaves %v", left)
	}
}

func TestOtherKernelsAreLeftAlone(t *testing.T) {
	data := t.TempDir()
	t.Setenv("JUPYTER_DATA_DIR", data)
	const theirs = `{"argv": ["gonb"]}`
	first, spare := filepath.Join(data, "kernels", kernelName), filepath.Join(data, "kernels", spareName)
	expectRemoved := func(want ...string) {
		t.Helper()
		if got, err := RemoveLasting(); err != nil || !slices.Equal(got, want) {
			t.Fatalf("removed %v, %v, want %v", got, err, want)
		}
	}
	expectRemoved()
	for range 2 {
		if kernel := installStandIn(t); kernel.Dir != first || !kernel.OpensNotebooks() {
			t.Fatalf("the kernel goes to %s", kernel.Dir)
		}
	}

	put(t, filepath.Join(first, "kernel.json"), theirs) // as "gonb --install" does
	if kernel := installStandIn(t); kernel.Dir != spare || kernel.OpensNotebooks() {
		t.Fatalf("beside another, the kernel goes to %s", kernel.Dir)
	}
	expectRemoved(spare)

	put(t, filepath.Join(spare, "kernel.json"), theirs)
	if _, err := PlaceLasting(); err == nil || !strings.Contains(err.Error(), "both names") {
		t.Errorf("with both names taken: %v", err)
	}
	expectRemoved()
	if all, _ := os.ReadDir(filepath.Dir(first)); len(all) != 2 || contentsOf(t, filepath.Join(first, "kernel.json")) != theirs {
		t.Errorf("the kernels are now %v", all)
	}
}
