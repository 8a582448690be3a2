package live

import (
	"bytes"
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/plotting"
)

// A rig stands in for the browser, with one menu that the function draws from.
type rig struct {
	t      *testing.T
	inbox  *inbox
	frames chan frame
	last   chan picture
}

func startRig(t *testing.T, draw func(ctx context.Context, v View, choice string) error) rig {
	menu := Select("m", "a", "b", "c")
	s := scene{dials: []*dial{menu.dial}, draw: func(ctx context.Context, v View) error { return draw(ctx, v, v.Choice(menu)) }}
	r := rig{t, newInbox(s.dials), make(chan frame, 10), make(chan picture, 1)}
	go func() { r.last <- s.interact(t.Context(), r.inbox, func(f frame) { r.frames <- f }) }()
	return r
}

func (r rig) move(serial, position int) {
	r.inbox.put(move{Serial: int64(serial), Positions: []int{position}})
}

func (r rig) expect(serial int, kind, text string) frame {
	r.t.Helper()
	f := <-r.frames
	if f.Serial != int64(serial) || f.Kind != kind || !strings.Contains(f.Text, text) {
		r.t.Fatalf("got %d %s %q, want %d %s %q", f.Serial, f.Kind, f.Text, serial, kind, text)
	}
	return f
}

func TestNewerMovesWin(t *testing.T) {
	proceed := make(chan struct{})
	var first View
	r := startRig(t, func(ctx context.Context, v View, choice string) error {
		v.Show(nil, "rough "+choice)
		if choice == "a" {
			first = v
			<-ctx.Done()
			<-proceed
		}
		first.Show(nil, "stale")
		v.Show(nil, "fine "+choice)
		return ctx.Err()
	})
	r.move(1, 0)
	r.expect(1, "picture", "rough a")
	r.move(2, 1) // overtaken before it starts
	r.move(4, 2)
	r.move(3, 1) // arrives late
	r.move(5, 3) // no such position
	close(proceed)
	r.expect(4, "picture", "rough c")
	r.expect(4, "picture", "fine c")
	r.expect(4, "end", "")
	r.inbox.put(move{Serial: 6, Positions: []int{2}, Done: true})
	if last := <-r.last; last.text != "fine c" || last.settings != "m = c" {
		t.Errorf("Done keeps %+v", last)
	}
}

func TestFailuresAreShownAndSurvived(t *testing.T) {
	failures := []func(View) error{
		func(View) error { return errors.New("impossible") },
		func(v View) error { v.Number(Slider("other", 0, 1, 0)); return nil },
		func(v View) error { v.Show(plotting.Draw(1, 1).Size(-1, -1), ""); return nil },
		func(v View) error { v.Show(plotting.Draw(1, 1), "fine"); return nil },
	}
	r := startRig(t, func(_ context.Context, v View, _ string) error {
		next := failures[0]
		failures = failures[1:]
		return next(v)
	})
	for i, want := range []string{"impossible", `"other" is not shown; pass it to Run`, "plotting: "} {
		r.move(i+1, 0)
		r.expect(i+1, "error", want)
	}
	r.move(4, 0)
	if f := r.expect(4, "picture", "fine"); !bytes.HasPrefix(f.PNG, []byte("\x89PNG")) {
		t.Errorf("the picture begins with %.8q", f.PNG)
	}
}

func TestStillRunReturnsTheError(t *testing.T) {
	want := errors.New("impossible")
	if err := Run(func(context.Context, View) error { return want }); !errors.Is(err, want) {
		t.Errorf("got %v", err)
	}
}

func TestAKernelWithoutAServerIsKnownAtOnce(t *testing.T) {
	t.Setenv("GONB_JUPYTER_KERNEL_ID", "")
	if got := (scene{}).goLive(t.Context()); !strings.Contains(got, "VS Code") {
		t.Errorf("the obstacle is %q", got)
	}
}
