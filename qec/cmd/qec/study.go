package main

import (
	"fmt"
	"strings"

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

// namingStudy puts the study's file before a message that lacks it, for those who run many in a loop.
func (c *command) namingStudy(err error) error {
	if c.operand == "-" || strings.Contains(err.Error(), c.operand) {
		return err
	}
	return fmt.Errorf("%s: %w", c.operand, err)
}
