// Package live puts sliders and menus on a computation in a GoNB notebook.
//
//	rate := live.Slider("rate", 0, 2, 0.5)
//	live.Run(func(ctx context.Context, v live.View) error {
//		figure, err := decay(v.Number(rate))
//		if err == nil {
//			v.Show(figure, "Any text.")
//		}
//		return err
//	}, rate)
package live

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"

	"github.com/janpfeifer/gonb/gonbui"
	"github.com/janpfeifer/gonb/gonbui/protocol"
)

// Run shows the controls and calls draw, at first and after every move, until the user presses Done
// or interrupts the kernel. The last picture then stays as a plain output.
//
// A move cancels the context of the call under way, and the next call begins when that one has
// returned. Calls never overlap, so they may share variables; long work should watch the context.
// An error or panic in draw is shown in place, and the user can move on.
//
// Without a browser (under nbconvert or VS Code, or outside a notebook), draw is called once with
// the starting values and its last picture is shown. Run returns the error of that call, or a
// mistake in the controls; both are also printed.
func Run(draw func(ctx context.Context, v View) error, controls ...Control) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	s, err := newScene(draw, controls)
	if err == nil {
		err = s.run(ctx)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
	}
	return err
}

// A scene is a computation with its controls.
type scene struct {
	draw  func(context.Context, View) error
	dials []*dial
}

func newScene(draw func(context.Context, View) error, controls []Control) (scene, error) {
	if draw == nil {
		return scene{}, errors.New("live: Run needs a function that draws, not nil")
	}
	s := scene{draw: draw}
	for i, control := range controls {
		if control == nil || control.base() == nil || control.base().blank() {
			return scene{}, fmt.Errorf("live: control %d is empty; make it with Slider, LogSlider or Select", i+1)
		}
		d := control.base()
		if d.err != nil {
			return scene{}, d.err
		}
		if slices.Contains(s.dials, d) {
			return scene{}, fmt.Errorf("live: %q is passed to Run twice; pass it once", d.Label)
		}
		s.dials = append(s.dials, d)
	}
	return s, nil
}

func (s scene) run(ctx context.Context) error {
	if gonbui.IsNotebook && os.Getenv(headlessVariable) == "" {
		obstacle := s.goLive(ctx)
		if obstacle == "" {
			return nil
		}
		fmt.Printf("The picture is still, because %s. The controls work in JupyterLab and Jupyter Notebook.\n", obstacle)
	}
	last, err := s.still(ctx)
	last.print()
	return err
}

// headlessVariable is set by the launcher when it executes notebooks, where nobody expects controls.
const headlessVariable = "PROSEQEC_HEADLESS"

// goLive serves the controls until Done, or else returns what prevents that.
func (s scene) goLive(ctx context.Context) (obstacle string) {
	kernel := os.Getenv(protocol.GONB_JUPYTER_KERNEL_ID_ENV)
	if kernel == "" {
		return "no Jupyter server started this kernel, as under VS Code or nbconvert"
	}
	p := openPanel(kernel, s.dials)
	if !p.connect(ctx) {
		p.close()
		return "no page opened a socket to this kernel; if the cell was out of view, run it again"
	}
	last := s.interact(ctx, p.inbox, p.send)
	p.close()
	last.print()
	return ""
}

// still draws once, and renders nothing until it knows the last picture.
func (s scene) still(ctx context.Context) (picture, error) {
	positions := make([]int, len(s.dials))
	for i, d := range s.dials {
		positions[i] = d.Start
	}
	var last picture
	err := s.call(ctx, positions, func(p picture) { last = p })
	if err == nil && last.figure != nil {
		_, err = last.figure.PNG()
	}
	return last, err
}
