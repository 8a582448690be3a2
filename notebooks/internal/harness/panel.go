package harness

import (
	"fmt"
	"time"

	"github.com/chromedp/chromedp"
)

// These methods work the panel of the running live.Run.

// Set moves the slider or menu with this label to the value that reads as given, such as "0.25".
// It returns the time until the next picture or message is on the page.
func (p Page) Set(label, value string) time.Duration {
	p.t.Helper()
	p.Wait(p.find(".live pre") + "?.textContent || " + p.find(".live img") + "?.src")
	elapsed, err := time.ParseDuration(p.Eval(fmt.Sprintf(`new Promise((resolve) => {
		const [label, value] = [%q, %q];
		const panel = %s;
		const input = [...panel.querySelectorAll("label")].find(l => l.firstChild.textContent === label)?.control;
		if (!input) throw Error("no control has this label");
		const position = JSON.parse(input.dataset.texts).indexOf(value);
		if (position < 0) throw Error("the control only takes " + input.dataset.texts);
		const start = performance.now();
		input.value = position;
		input.dispatchEvent(new Event("input", {bubbles: true}));
		const drawn = () => requestAnimationFrame(() => resolve((performance.now() - start).toFixed(1) + "ms"));
		const observer = new MutationObserver(() => { observer.disconnect(); drawn(); });
		observer.observe(panel, {childList: true});
		observer.observe(panel.querySelector("pre"), {childList: true});
	})`, label, value, p.find(".live"))))
	Check(p.t, err)
	return elapsed
}

// Press sends keys to the first slider.
func (p Page) Press(keys string) {
	p.t.Helper()
	Check(p.t, chromedp.Do(p.ctx, chromedp.Focus(chromedp.CSS(p.notebook+" .live input")), chromedp.KeyEvent(keys)))
}

// Settled waits until the work on the last move is over, and returns the text or error it shows.
func (p Page) Settled() string {
	p.t.Helper()
	p.Wait(p.find(".live:not([data-state=busy])"))
	return p.Text()
}

// Text returns the text under the picture as it is now.
func (p Page) Text() string {
	p.t.Helper()
	return p.Eval(p.find(".live pre") + ".textContent")
}

// Done clicks the button and waits until the panel has gone.
func (p Page) Done() {
	p.t.Helper()
	id := p.Eval(p.find(".live") + ".id")
	Check(p.t, chromedp.Do(p.ctx, chromedp.Click(chromedp.CSS(p.notebook+" .live button"))))
	p.Wait(fmt.Sprintf(`!document.getElementById(%q)`, id))
}
