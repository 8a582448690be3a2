package main

import (
	"fmt"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/qec"
)

// studyOperand is the operand of the verbs that read a study.
const studyOperand = "STUDY"

// readModel reads a study for a verb that has one answer, and so no use for a sweep.
func (c *command) readModel(whyNoSweep string) (qec.Model, error) {
	study, err := datasets.ReadStudy(c.operand)
	if err != nil {
		return qec.Model{}, err
	}
	if len(study.Axes) > 0 {
		return qec.Model{}, fmt.Errorf("the study has a sweep, and %s", whyNoSweep)
	}
	study.Model.Store = c.dir
	return study.Model, nil
}
