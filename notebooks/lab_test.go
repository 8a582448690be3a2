package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"

	"github.com/proseqec/proseqec/notebooks/internal/harness"
)

// TestJupyterLabOnAHub uses the lasting kernel in a JupyterLab that the launcher did not start.
func TestJupyterLabOnAHub(t *testing.T) {
	harness.Need(t, "jupyter-lab", "chromium")
	dir, home := writeSliders(t), t.TempDir()
	harness.WriteNotebook(t, filepath.Join(dir, "second.ipynb"), harness.ReadFile(t, "testdata/sliders.txt"))
	launcher := func(args ...string) {
		command := harness.Launcher(t, args...)
		command.Env = anotherUser(t, home, t.TempDir())
		harness.Output(t, command)
	}
	launcher("-install-kernel", "-completion=false", "-dir", dir)

	t.Run("installed", func(t *testing.T) {
		lab := harness.OpenLab(t, harness.ServeHub(t, dir, home))
		lab.Eval(watchSockets)
		t.Run("quick start", func(t *testing.T) { quickStartInLab(lab.For(t)) })
		t.Run("two tabs", func(t *testing.T) { slidersInTwoTabs(t, lab.For(t)) })
		t.Run("no socket", func(t *testing.T) { slidersWithoutASocket(t, lab.For(t)) })
	})

	launcher("-remove-kernel")
	for _, file := range filesIn(t, home) {
		if strings.Contains(file, "/kernels/") {
			t.Errorf("%s is left", file)
		}
	}
}

// watchSockets lists the page's later sockets in "sockets". After "refuse = true" they go to no kernel.
const watchSockets = `(() => {
	globalThis.sockets = [];
	globalThis.WebSocket = class extends WebSocket {
		constructor(address, protocols) {
			super(globalThis.refuse ? address.replace("/channels", "/none") : address, protocols);
			sockets.push(this);
		}
	};
})()`

func quickStartInLab(lab harness.Lab) {
	lab.Show("01-quick-start.ipynb")
	lab.Wait(`document.querySelector(".jp-MarkdownCell mjx-container mjx-math")`)
	lab.Screenshot("typeset")
	lab.Eval(`jupyterapp.commands.execute("notebook:clear-all-cell-outputs")`)
	lab.WaitPictures(0)
	lab.RunCell(".Plot()")
	lab.WaitPictures(1)
	lab.Screenshot("plot")
}

func expectPanel(t *testing.T, lab harness.Lab, want string) {
	t.Helper()
	if got := lab.Settled(); got != want {
		t.Fatalf("the panel reads %q, want %q", got, want)
	}
}

func slidersInTwoTabs(t *testing.T, lab harness.Lab) {
	tabs := []string{"second.ipynb", "sliders.ipynb"}
	for _, tab := range tabs {
		lab.Show(tab)
		lab.RunAll()
		expectPanel(t, lab, "plain: y = 5")
	}
	lab.Press(kb.ArrowRight + kb.ArrowRight)
	expectPanel(t, lab, "plain: y = 5.4")

	before := lab.Eval(`sockets.length`)
	var delays []time.Duration // reported, not judged: they depend on the load of the machine
	for i, digit := range strings.Fields("1 2 3 4 6 7 8 9") {
		lab.Show(tabs[i%2])
		delays = append(delays, lab.Set("slope", "0."+digit))
		expectPanel(t, lab, "plain: y = "+digit)
	}
	slices.Sort(delays)
	t.Logf("from a move to the redraw: %v", delays)
	if after := lab.Eval(`sockets.length`); after != before {
		t.Errorf("during the moves, the number of sockets ever made went from %s to %s", before, after)
	}
	lab.WaitPictures(1)
	lab.Screenshot("moved")

	for _, tab := range tabs {
		lab.Show(tab)
		lab.Done()
		lab.WaitIdle()
		lab.WaitPictures(1)
	}
	if got := lab.Outputs(); !strings.Contains(got, "plain: y = 9") || !strings.Contains(got, "the next cell") {
		t.Errorf("after Done the outputs read %q", got)
	}
	// Lab's own sockets name a protocol, and GoNB's names no session. The rest are the panels'.
	lab.Wait(`sockets.every(s => s.protocol || !s.url.includes("session_id") || s.readyState === WebSocket.CLOSED)`)
	lab.Screenshot("done")
}

func slidersWithoutASocket(t *testing.T, lab harness.Lab) {
	lab.Show("second.ipynb")
	lab.Eval(`globalThis.refuse = true`)
	lab.RunAll()
	expectPanel(t, lab, "The controls cannot work: the server refuses a socket to this kernel.")
	lab.Screenshot("refused")
	lab.WaitPictures(1)
	lab.WaitIdle()
	if got := lab.Outputs(); !strings.Contains(got, "The picture is still, because no page opened a socket") {
		t.Errorf("the outputs read %q", got)
	}
}

func TestTheLauncherServesJupyterLab(t *testing.T) {
	harness.Need(t, "jupyter-lab")
	// The launcher prefers jupyter-notebook, which from version 7 is JupyterLab with another face.
	bin, home := t.TempDir(), t.TempDir()
	harness.WriteFile(t, filepath.Join(bin, "jupyter-notebook"), "#!/bin/sh\nexec jupyter-lab \"$@\"\n")
	configure(t, home)
	env := append(anotherUser(t, home, t.TempDir()), "PATH="+bin+":"+os.Getenv("PATH"))
	checkAccess(t, harness.Serve(t, t.TempDir(), env...))
}
