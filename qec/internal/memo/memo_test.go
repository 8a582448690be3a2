package memo

import (
	"errors"
	"testing"
)

func TestResultsAreKeptAndFailuresAreNot(t *testing.T) {
	var m Map[string, int]
	calls := 0
	failOnce := func() (int, error) {
		calls++
		if calls == 1 {
			return 0, errors.New("interrupted")
		}
		return calls, nil
	}
	if _, err := m.Get("a", failOnce); err == nil {
		t.Error("the failure was lost")
	}
	for range 2 {
		if value, err := m.Get("a", failOnce); value != 2 || err != nil {
			t.Errorf("got %d, %v; want the second call's result", value, err)
		}
	}
	if other := m.Sure("b", func() int { return 7 }); other != 7 {
		t.Errorf("another key gives %d", other)
	}
}
