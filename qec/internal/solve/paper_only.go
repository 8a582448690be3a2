package solve

import (
	"fmt"

	"github.com/proseqec/proseqec/qec/internal/task"
)

// checkPaperOnly refuses, for other axes or several logical qubits, what rests on the paper's model.
func checkPaperOnly(t task.Task) error {
	if t.Circuit == nil {
		return nil
	}
	switch {
	case t.Method.IsCumulant():
		return fmt.Errorf("the method %s expands the phase of one logical qubit under Z rotations, and cannot "+
			"take %s; use the method sample", t.Method, t.Departure())
	case t.Protocol != task.QECOnly && t.Protocol != task.LT && t.Protocol != task.PT:
		return fmt.Errorf("the protocol %.40s refocuses the Z rotation of one logical qubit by its logical X, and "+
			"cannot take %s; use qec, lt or pt", t.Protocol, t.Departure())
	case t.Faults.Matching:
		return fmt.Errorf("the decoder matching follows one logical qubit under Z rotations, and cannot take %s; "+
			"use the decoder likelihood", t.Departure())
	}
	return nil
}
