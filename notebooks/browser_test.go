package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"

	"github.com/proseqec/proseqec/notebooks/internal/harness"
)

// writeSliders makes sliders.ipynb in a new folder: a live cell, and an ordinary one after it.
func writeSliders(t *testing.T) string {
	dir := t.TempDir()
	harness.WriteNotebook(t, filepath.Join(dir, "sliders.ipynb"),
		harness.ReadFile(t, "testdata/sliders.txt"), "%%\nfmt.Println(\"the next cell\")")
	return dir
}

func TestSlidersInBrowser(t *testing.T) {
	harness.Need(t, "jupyter-notebook", "chromium")
	page := harness.Serve(t, writeSliders(t)).Open(t, "sliders.ipynb")
	expect := func(want string) {
		t.Helper()
		if got := page.Settled(); got != want {
			t.Fatalf("the panel reads %q, want %q", got, want)
		}
		page.WaitPictures(1)
	}
	const mode = "<i>mode</i>"
	page.Eval(watchSockets)
	page.RunAll()
	expect("plain: y = 5")

	page.Press(kb.ArrowRight + kb.ArrowRight)
	expect("plain: y = 5.4")
	if got := page.Eval(`document.querySelector(".live output").textContent`); got != "0.54" {
		t.Errorf("the slider is labelled %q, want 0.54", got)
	}
	before := page.Eval(`document.querySelector(".live img").src`)
	page.Set("slope", "-0.2")
	page.Set("end", "250")
	expect("plain: y = -50")
	if page.Eval(`document.querySelector(".live img").src`) == before {
		t.Error("the picture has not changed")
	}
	page.Screenshot("moved")

	for _, step := range [][2]string{
		{"refuse", "an <impossible> setting"},
		{"</script><b>bold</b>", "</script><b>bold</b>: y = -50"},
		{"panic", "panic: oops"},
	} {
		page.Set(mode, step[0])
		expect(step[1])
	}
	page.Screenshot("error")
	page.Set(mode, "endless")
	if got := page.Text(); got != "rough" {
		t.Errorf("during long work the panel reads %q", got)
	}
	page.Set(mode, "plain")
	expect("plain: y = -50")

	// A move made while the connection is lost counts when it is back.
	page.Eval(`sockets.forEach((socket) => socket.close())`)
	page.Set("slope", "1")
	expect("plain: y = 250")

	// The delay is reported, not judged: it depends on the load of the machine.
	var delays []time.Duration
	for _, slope := range strings.Fields("0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9") {
		delays = append(delays, page.Set("slope", slope))
		page.Settled()
	}
	slices.Sort(delays)
	t.Logf("from a move to the redraw: %v", delays)

	page.Done()
	page.WaitIdle()
	page.WaitPictures(1)
	page.Screenshot("done")
	for _, want := range []string{"slope = 0.9, end = 250, <i>mode</i> = plain\nplain: y = 225", "the next cell"} {
		if got := page.Outputs(); !strings.Contains(got, want) {
			t.Errorf("after Done the outputs read %q, want %q", got, want)
		}
	}
	if saved := page.Eval(`JSON.stringify(Jupyter.notebook.get_cell(0).toJSON().outputs)`); strings.Contains(saved, "<script") ||
		!strings.Contains(saved, "image/png") {
		t.Errorf("Done leaves more or less than a plain picture: %.500s", saved)
	}

	// A second run works too, and interrupting it is like Done.
	page.RunAll()
	expect("plain: y = 5")
	page.Eval(`Jupyter.notebook.kernel.interrupt()`)
	page.Wait(`!document.querySelector(".live")`)
	page.WaitPictures(1)
}

func TestUntrustedNotebooksShowTheirPlots(t *testing.T) {
	harness.Need(t, "jupyter-notebook", "jupyter-nbconvert", "chromium")
	dir := writeSliders(t)
	harness.Output(t, harness.Launcher(t, "-run", "-dir", dir, "-out", dir, "sliders"))
	want := harness.Result{Printed: "slope = 0.5, end = 10, <i>mode</i> = plain\nplain: y = 5\nthe next cell\n", Pictures: 1}
	if got := harness.ReadResult(t, filepath.Join(dir, "sliders.ipynb")); got != want {
		t.Errorf("run without a browser, the live cell gives %+v, want %+v", got, want)
	}

	// The folder now holds the project's notebooks too, as they were committed.
	paths, err := choose(dir, nil)
	harness.Check(t, err)
	// One page shows them all in turn, since each page of its own would start a kernel.
	opened := harness.Serve(t, dir).Open(t, "sliders.ipynb")
	for _, path := range paths {
		name := filepath.Base(path)
		pictures := harness.ReadResult(t, path).Pictures
		t.Run(name, func(t *testing.T) {
			page := opened.For(t)
			page.Eval(fmt.Sprintf(showUntrusted, name))
			if page.Eval(`Jupyter.notebook.trusted`) != "false" {
				t.Fatal("the notebook is trusted")
			}
			page.WaitPictures(pictures)
			page.Screenshot("untrusted")
		})
	}
}

// showUntrusted replaces the page's cells with those of the named file. It withdraws the trust that
// the file has if whoever runs the test has saved this very notebook before.
const showUntrusted = `Jupyter.notebook.contents.get(%q, {type: "notebook"}).then((file) => {
	Jupyter.notebook.set_autosave_interval(0);
	file.content.cells.forEach((cell) => { cell.metadata.trusted = false; });
	Jupyter.notebook.fromJSON(file);
})`
