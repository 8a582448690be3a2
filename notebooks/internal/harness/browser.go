package harness

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// patience only ends a test that would hang. It allows for a cell that is compiled from cold.
const patience = 3 * time.Minute

// A Page is a notebook that is open in headless Chromium.
type Page struct {
	t   *testing.T
	ctx context.Context
	frontEnd
}

// A frontEnd is what differs between the pages of Jupyter Notebook 6 and JupyterLab.
type frontEnd struct {
	notebook, output, failure string // selectors
	runAll, idle              string // JavaScript
}

// Open shows the notebook with the given file name in Jupyter Notebook 6, and waits for its kernel.
func (s Server) Open(t *testing.T, name string) Page {
	t.Helper()
	p := browse(t, s.URL.JoinPath("notebooks", name), frontEnd{
		notebook: "body", output: ".output", failure: ".output_error",
		runAll: `Jupyter.notebook.execute_all_cells()`,
		idle:   `!Jupyter.notebook.kernel_busy && Jupyter.notebook.get_cells().every(c => c.input_prompt_number !== "*")`,
	})
	p.Wait(`globalThis.Jupyter?.notebook?._fully_loaded && Jupyter.notebook.kernel?.info_reply?.language_info`)
	return p
}

func browse(t *testing.T, address *url.URL, front frontEnd) Page {
	t.Helper()
	chromium, err := exec.LookPath("chromium")
	Check(t, err)
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(chromium), chromedp.WindowSize(1200, 1400), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("disable-background-networking", true), chromedp.Flag("disable-sync", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
		chromedp.Flag("ignore-certificate-errors", address.Scheme == "https"), // the test made the certificate
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))                        // as root it does not start otherwise
	ctx, stopBrowser := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stopBrowser)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	Check(t, chromedp.Do(ctx, chromedp.Navigate(address.String())))
	return Page{t, ctx, front}
}

// For returns the same Page for use in a subtest.
func (p Page) For(t *testing.T) Page {
	p.t = t
	return p
}

// find returns JavaScript for the first element of the notebook that matches a selector.
func (p Page) find(selector string) string {
	return fmt.Sprintf("document.querySelector(%q)", p.notebook+" "+selector)
}

// Eval returns the value of a JavaScript expression or promise, as text.
func (p Page) Eval(expression string) string {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	value, err := chromedp.Run(ctx, chromedp.Evaluate[string](
		"Promise.resolve("+expression+").then(String)", chromedp.EvalAwaitPromise))
	if err != nil {
		p.t.Fatalf("%s: %v", expression, err)
	}
	return value
}

// Wait returns when a JavaScript expression is true.
func (p Page) Wait(condition string) {
	p.t.Helper()
	for start := time.Now(); p.Eval("!!("+condition+")") != "true"; time.Sleep(25 * time.Millisecond) {
		if time.Since(start) > patience || p.Eval(fmt.Sprintf("!!document.querySelector(%q)", p.failure)) == "true" {
			p.Screenshot("failure")
			p.t.Fatalf("waited in vain for %s; the outputs read:\n%s", condition, p.Outputs())
		}
	}
}

// RunAll starts every cell. It does not wait, since a live cell runs until Done.
func (p Page) RunAll() {
	p.t.Helper()
	p.Eval(p.runAll)
}

// WaitIdle returns when no cell is running or queued.
func (p Page) WaitIdle() {
	p.t.Helper()
	p.Wait(p.idle)
}

// Outputs returns the visible text that all cells have put out.
func (p Page) Outputs() string {
	p.t.Helper()
	return p.Eval(fmt.Sprintf(`[...document.querySelectorAll(%q)].map(o => o.innerText).join("\n")`, p.output))
}

// WaitPictures returns when the outputs hold exactly n visible pictures.
func (p Page) WaitPictures(n int) {
	p.t.Helper()
	p.Wait(fmt.Sprintf(`[...document.querySelectorAll(%q)].filter(i => i.naturalWidth && i.offsetHeight).length === %d`,
		p.output+" img", n))
}

// Screenshot saves the window in the folder named by PROSEQEC_SCREENSHOTS, if that is set.
func (p Page) Screenshot(name string) {
	p.t.Helper()
	if dir := os.Getenv("PROSEQEC_SCREENSHOTS"); dir != "" {
		p.Eval(p.find(".live") + `?.scrollIntoView({block: "center"})`)
		png, err := chromedp.Run(p.ctx, chromedp.CaptureScreenshot())
		Check(p.t, err)
		WriteFile(p.t, filepath.Join(dir, strings.ReplaceAll(p.t.Name(), "/", "-")+"-"+name+".png"), string(png))
	}
}
