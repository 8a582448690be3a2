//go:build unix

package jupyter

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func put(t *testing.T, path, contents string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	must(t, os.WriteFile(path, []byte(contents), 0o777))
}

func contentsOf(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

func TestTheBrowserGetsAPrivateFileThatItCanSee(t *testing.T) {
	const address = "http://127.0.0.1:8888/?token=SECRET"
	for _, c := range []struct {
		name, variable, value, prefix string
		snap                          bool
	}{
		{name: "chosen", variable: "BROWSER", value: "mine --new %s:other", prefix: "--new file://"},
		{name: "snap", variable: "BROWSER", value: "mine", prefix: "file://", snap: true},
		{name: "WSL", variable: "WSL_DISTRO_NAME", value: "Ubuntu", prefix: "windows:"},
	} {
		t.Run(c.name, func(t *testing.T) {
			home, bin, door := t.TempDir(), t.TempDir(), doorway{scratch: t.TempDir()}
			heard := filepath.Join(bin, "heard")
			must(t, syscall.Mkfifo(heard, 0o600)) // reading it waits for the browser
			for _, browser := range []string{"mine", "explorer.exe"} {
				put(t, filepath.Join(bin, browser), "#!/bin/sh\nprintf %s \"$*\" >'"+heard+"'")
			}
			put(t, filepath.Join(bin, "wslpath"), "#!/bin/sh\necho \"windows:$2\"")
			t.Setenv("HOME", home)
			t.Setenv("PATH", bin)
			t.Setenv("WSL_DISTRO_NAME", "")
			t.Setenv(c.variable, c.value)
			folder := door.scratch
			if c.snap {
				folder = home
				must(t, os.Mkdir(filepath.Join(home, "snap"), 0o700))
			}

			must(t, door.open(t.Context(), address))
			if got := contentsOf(t, heard); got != c.prefix+door.file || filepath.Dir(door.file) != folder {
				t.Errorf("the browser gets %q, want a file in %s", got, folder)
			}
			info, err := os.Stat(door.file)
			must(t, err)
			if page := contentsOf(t, door.file); info.Mode() != 0o600 || !strings.Contains(page, "url="+address) {
				t.Errorf("the file has mode %v and reads %s", info.Mode(), page)
			}
			door.remove()
			if _, err := os.Stat(door.file); err == nil {
				t.Error("the file stays")
			}
		})
	}
}
