package live

import (
	"context"
	"sync"
)

// A move is the state of all controls. Each replaces the one before, so none needs to be queued.
type move struct {
	Serial    int64 `json:"serial"` // positive, and rising
	Positions []int `json:"positions"`
	Done      bool  `json:"done"`
}

// A frame tells the browser about the work on a move.
type frame struct {
	Serial int64  `json:"serial"`
	Kind   string `json:"kind"` // "picture", "error", or "end" when the work is complete
	PNG    []byte `json:"png,omitempty"`
	Text   string `json:"text"`
}

// An inbox keeps the newest move. GoNB delivers each in its own goroutine, and so in any order.
type inbox struct {
	dials   []*dial
	arrived chan struct{}

	mu     sync.Mutex
	newest move
	taken  int64              // the serial of the last move taken
	cancel context.CancelFunc // ends the work on that one
}

func newInbox(dials []*dial) *inbox {
	return &inbox{dials: dials, arrived: make(chan struct{}, 1), cancel: func() {}}
}

func (in *inbox) put(m move) {
	in.mu.Lock()
	defer in.mu.Unlock()
	if m.Serial <= in.newest.Serial || in.newest.Done || len(m.Positions) != len(in.dials) {
		return
	}
	for i, position := range m.Positions {
		if position < 0 || position >= len(in.dials[i].Texts) {
			return
		}
	}
	in.newest = m
	in.cancel()
	select {
	case in.arrived <- struct{}{}:
	default:
	}
}

// take waits for a new move, and returns it with a context that the next one cancels.
func (in *inbox) take(ctx context.Context) (context.Context, move) {
	for ctx.Err() == nil {
		in.mu.Lock()
		if m := in.newest; m.Serial > in.taken {
			in.taken = m.Serial
			ctx, in.cancel = context.WithCancel(ctx)
			in.mu.Unlock()
			return ctx, m
		}
		in.mu.Unlock()
		select {
		case <-in.arrived:
		case <-ctx.Done():
		}
	}
	return ctx, move{Done: true}
}

// interact answers moves until Done, and returns the last picture that the user saw.
func (s scene) interact(ctx context.Context, in *inbox, send func(frame)) picture {
	var last picture
	for {
		work, m := in.take(ctx)
		if m.Done {
			return last
		}
		var unrendered error
		err := s.call(work, m.Positions, func(p picture) {
			f := frame{Serial: m.Serial, Kind: "picture", Text: p.text}
			if unrendered = nil; p.figure != nil {
				f.PNG, unrendered = p.figure.PNG()
			}
			if unrendered == nil {
				last = p
				send(f)
			}
		})
		if err == nil {
			err = unrendered
		}
		switch {
		case work.Err() != nil: // overtaken, and its error is of no interest
		case err != nil:
			send(frame{Serial: m.Serial, Kind: "error", Text: err.Error()})
		default:
			send(frame{Serial: m.Serial, Kind: "end"})
		}
	}
}
