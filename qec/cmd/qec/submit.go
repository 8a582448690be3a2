package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/qec"
	"github.com/proseqec/proseqec/qec/cmd/qec/internal/slurm"
)

var submitVerb = verb{
	name:     "submit",
	operand:  studyOperand,
	required: []option{saveOption, shardsOption},
	passesOn: "SBATCH OPTIONS",
	summary:  "run what a folder lacks of a study as a Slurm job array",
	details:  "The nodes must share DIR. Submit again if tasks fail, and use qec merge once all have ended.",
	example:  "qec submit -save runs/large -shards 200 study.json -- --time=1:00:00",
	action:   submit,
}

func submit(ctx context.Context, c *command) error {
	if c.dir == "" || c.shards < 1 {
		return errors.New("submit needs -save DIR, on a file system that the nodes share, and -shards N")
	}
	array := slurm.Array{Shards: c.shards, Options: c.passedOn}
	study, err := datasets.ReadStudy(c.operand)
	if err := errors.Join(err, array.Check()); err != nil {
		return err
	}
	array.Dir, err = filepath.Abs(c.dir)
	if err != nil {
		return failure{err}
	}
	study, array.Study, err = study.Save(array.Dir, c.shards)
	if err != nil {
		return onDisk(err)
	}
	_, err = study.Model.Merge(ctx, c.shards, study.Axes...)
	if err == nil {
		fmt.Fprintln(c.stderr, "all shards are done; qec merge prints the result")
		return nil
	}
	missing, isIncomplete := errors.AsType[qec.MissingShards](err)
	if !isIncomplete {
		return onDisk(err)
	}
	if err := array.Submit(ctx, missing, c.stdout, c.stderr); err != nil {
		return failure{err}
	}
	return nil
}
