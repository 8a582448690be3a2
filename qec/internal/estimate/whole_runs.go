package estimate

import (
	"fmt"

	"github.com/proseqec/proseqec/qec/internal/engine"
	"github.com/proseqec/proseqec/qec/internal/task"
)

// needsWholeRuns reports whether more than the noise lasts from cycle to cycle, so that nothing
// shorter than a run tells of it.
func needsWholeRuns(t task.Task) bool { return engine.Carries(t.Problem) || t.Encoding().Random }

// checkWholeRuns refuses the methods and protocols that rest on each cycle's own channel.
func (m Method) checkWholeRuns(t task.Task) error {
	if !needsWholeRuns(t) {
		return nil
	}
	cause := "a random eigenspace"
	if engine.Carries(t.Problem) {
		cause = t.Link()
	}
	switch {
	case !m.FollowsRuns:
		return fmt.Errorf("the method %s cannot take %s; use the method sample", t.Method, cause)
	case t.Protocol == task.LDD || t.Protocol == task.LDDBound && engine.Carries(t.Problem):
		return fmt.Errorf("the protocol %s needs each cycle's own logical rotation, and cannot take %s; "+
			"use echo, lt, or a sequence such as 0110", t.Protocol, cause)
	}
	return nil
}
