package interrupt

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"
)

func TestCancelledWorkHasItsGraceAndNoMore(t *testing.T) {
	errSaved := errors.New("saved")
	for needs, want := range map[time.Duration]error{Grace / 2: errSaved, time.Hour: context.Canceled} {
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithCancel(t.Context())
			start := time.Now()
			_, err := Guard(ctx, func() (int, error) {
				cancel()
				time.Sleep(needs)
				return 0, errSaved
			})
			if waited := time.Since(start); !errors.Is(err, want) || waited != min(needs, Grace) {
				t.Errorf("work of %v gave %v after %v", needs, err, waited)
			}
			time.Sleep(needs) // lets the work end
		})
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if got := recover(); got != "fault" {
			t.Errorf("recovered %v", got)
		}
	}()
	_, _ = Guard(t.Context(), func() (int, error) { panic("fault") })
}
