// Package interrupt bounds the wait for work whose context was cancelled.
//
// Long loops look at their context, and save what they have before they return. A factorization or
// a read cannot look. So the work runs in a goroutine, and the caller stops waiting for it a short
// while after a cancellation. Work that is left behind ends at its next look.
package interrupt

import (
	"context"
	"runtime"
	"time"
)

// Grace is how long cancelled work has to save what is finished, and return.
const Grace = 400 * time.Millisecond

// Guard returns what the work returns, or the context's error if the work outlasts it by Grace.
func Guard[T any](ctx context.Context, work func() (T, error)) (T, error) {
	return GuardFor(ctx, Grace, work)
}

// ending is how some work ended.
type ending[T any] struct {
	value    T
	err      error
	returned bool
	panicked any
}

// GuardFor is Guard with another grace. Work that holds a guard of its own needs a longer one.
func GuardFor[T any](ctx context.Context, grace time.Duration, work func() (T, error)) (T, error) {
	if ctx.Done() == nil {
		return work()
	}
	ended := make(chan ending[T], 1)
	go func() {
		var e ending[T]
		defer func() {
			e.panicked = recover()
			ended <- e
		}()
		e.value, e.err = work()
		e.returned = true
	}()
	select {
	case e := <-ended:
		return e.resume()
	case <-ctx.Done():
	}
	select {
	case e := <-ended:
		return e.resume()
	case <-time.After(grace):
		var nothing T
		return nothing, ctx.Err()
	}
}

// resume ends the calling goroutine's wait as if it had done the work itself.
func (e ending[T]) resume() (T, error) {
	if e.panicked != nil {
		panic(e.panicked)
	}
	if !e.returned {
		runtime.Goexit()
	}
	return e.value, e.err
}
