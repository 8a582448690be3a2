package main

import (
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/notebooks/internal/harness"
	"github.com/proseqec/proseqec/notebooks/internal/process"
)

func TestServerKeepsToItself(t *testing.T) {
	harness.Need(t, "jupyter-notebook", "chromium")
	dir, home, tmp := t.TempDir(), t.TempDir(), t.TempDir()
	harness.WriteNotebook(t, filepath.Join(dir, "busy.ipynb"),
		"%%\nsignal.Ignore(os.Interrupt, syscall.SIGTERM)\nfmt.Println(\"started\")\ntime.Sleep(time.Hour)")
	config := configure(t, home)
	env := append(anotherUser(t, home, tmp),
		"JUPYTER_DATA_DIR="+filepath.Join(home, "data"), "JUPYTER_RUNTIME_DIR="+filepath.Join(home, "runtime"))
	server := harness.Serve(t, dir, env...)
	checkAccess(t, server)

	page := server.Open(t, "busy.ipynb")
	page.RunAll()
	page.Wait(`document.querySelector(".output_stdout")?.innerText.includes("started")`)
	page.Eval(`Jupyter.notebook.save_notebook()`) // which writes to the trust database
	started := process.Descendants(server.PID)
	if len(started) < 3 {
		t.Fatalf("found %d processes, want Jupyter, the kernel and the cell", len(started))
	}
	server.Stop()
	for _, p := range started {
		// One that has ended but awaits its parent has no command line.
		if command, _ := os.ReadFile(filepath.Join("/proc", strconv.Itoa(p.Pid), "cmdline")); len(command) > 0 {
			t.Errorf("%s outlives the launcher", strings.ReplaceAll(string(command), "\x00", " "))
		}
	}
	if got := filesIn(t, home); !slices.Equal(got, config) {
		t.Errorf("the home folder now holds %v", got)
	}
	if got := filesIn(t, tmp); len(got) > 0 {
		t.Errorf("left the temporary files %v", got)
	}
}

// anotherUser returns the environment of a user with the given folders, who shares our caches.
func anotherUser(t *testing.T, home, tmp string) []string {
	t.Helper()
	cache, err := os.UserCacheDir()
	harness.Check(t, err)
	env := []string{"HOME=" + home, "TMPDIR=" + tmp, "XDG_CACHE_HOME=" + cache, "XDG_CONFIG_HOME=" + t.TempDir(),
		"XDG_DATA_HOME=", "JUPYTER_DATA_DIR=", "PYTHONUSERBASE="}
	for _, name := range []string{"GOENV", "GOPATH", "GOCACHE", "GOMODCACHE"} {
		env = append(env, name+"="+goEnv(t, name))
	}
	return env
}

// configure gives a user a configuration that would stop Jupyter if it were read. The configuration
// of what they installed with pip is read: it moves the server, and tries to drop the token.
// It returns the files, sorted.
func configure(t *testing.T, home string) []string {
	t.Helper()
	const (
		fatal    = "import os\nos._exit(7)\n"
		careless = "c.%[1]s.base_url = '/moved/'\nc.%[1]s.token = ''\nc.%[1]s.ip = '127.0.0.2'\n"
	)
	files := map[string]string{
		".jupyter/jupyter_config.py":                    fatal,
		".jupyter/jupyter_notebook_config.py":           fatal,
		".jupyter/jupyter_server_config.py":             fatal,
		".jupyter/jupyter_lab_config.py":                fatal,
		".local/etc/jupyter/jupyter_notebook_config.py": fmt.Sprintf(careless, "NotebookApp"),
		".local/etc/jupyter/jupyter_server_config.py":   fmt.Sprintf(careless, "ServerApp") + "c.IdentityProvider.token = ''\n",
	}
	for name, contents := range files {
		harness.WriteFile(t, filepath.Join(home, name), contents)
	}
	return filesIn(t, home)
}

// checkAccess holds a server that was started after configure to its address and token.
func checkAccess(t *testing.T, server harness.Server) {
	t.Helper()
	if server.URL.Hostname() != "127.0.0.1" || server.URL.Path != "/moved/" {
		t.Fatalf("serves on %s%s", server.URL.Host, server.URL.Path)
	}
	for query, want := range map[string]int{server.URL.RawQuery: http.StatusOK, "": http.StatusForbidden, "token=x": http.StatusForbidden} {
		address := server.URL.JoinPath("api", "contents")
		address.RawQuery = query
		response, err := http.Get(address.String())
		harness.Check(t, err)
		harness.Check(t, response.Body.Close())
		if response.StatusCode != want {
			t.Errorf("%s answers %d, want %d", address, response.StatusCode, want)
		}
	}
}

func goEnv(t *testing.T, name string) string {
	t.Helper()
	return harness.Output(t, process.Command{Args: []string{"go", "env", name}})
}

func filesIn(t *testing.T, dir string) []string {
	t.Helper()
	var files []string
	harness.Check(t, filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files = append(files, path)
		}
		return err
	}))
	return files
}
