package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/proseqec/proseqec/datasets"
	"github.com/proseqec/proseqec/qec"
	"github.com/proseqec/proseqec/qec/cmd/qec/internal/slurm"
	"github.com/proseqec/proseqec/qec/internal/hook"
)

var submitVerb = verb{
	name:     "submit",
	operand:  studyOperand,
	required: []option{saveOption, shardsOption},
	optional: []option{throttleOption},
	passesOn: "SBATCH OPTIONS",
	summary:  "run what a folder lacks of a study as a Slurm job array",
	details: "The nodes must share DIR. Any prose or ldd searches run first, as an array of their own.\n" +
		"Submit again if tasks fail: what is done or queued is left out. Use qec merge once all have ended.",
	example: "qec submit -save runs/large -shards 200 -throttle 20 study.json -- --time=1:00:00",
	action:  submit,
}

func submit(ctx context.Context, c *command) error {
	if c.dir == "" || c.shards < 1 {
		return errors.New("submit needs -save DIR, on a file system that the nodes share, and -shards N")
	}
	options, optionsErr := slurm.ReadOptions(c.passedOn, c.throttle)
	study, err := datasets.ReadStudy(c.operand)
	if err := errors.Join(err, optionsErr); err != nil {
		return err
	}
	array := slurm.Array{Shards: c.shards, Options: options, Stdout: c.stdout, Stderr: c.stderr}
	array.Dir, err = filepath.Abs(c.dir)
	if err != nil {
		return failure{err}
	}
	study, array.Study, err = study.Save(array.Dir, c.shards)
	if err != nil {
		return onDisk(err)
	}
	missing := func() (slurm.Work, error) { return c.missingWork(ctx, study) }
	work, err := missing() // a finished study needs no Slurm
	if err != nil || len(work.Shards) == 0 {
		return onDisk(err)
	}
	if err := array.Submit(ctx, missing); err != nil {
		return failure{err}
	}
	return nil
}

// missingWork returns what the folder lacks of a study, and says so if that is nothing. It neither
// searches nor draws the study's samples, for it runs on the login node.
func (c *command) missingWork(ctx context.Context, study *datasets.Study) (slurm.Work, error) {
	_, err := study.Model.Merge(ctx, c.shards, study.Axes...)
	if err == nil {
		fmt.Fprintln(c.stderr, "all shards are done; qec merge prints the result")
		return slurm.Work{}, nil
	}
	shards, isIncomplete := errors.AsType[qec.MissingShards](err)
	if !isIncomplete {
		return slurm.Work{}, err
	}
	searches, err := hook.Searches(study.Model, study.Axes)
	if err != nil {
		return slurm.Work{}, err
	}
	unsearched, err := searches.Missing(c.shards)
	return slurm.Work{Shards: shards, Searches: unsearched}, err
}
