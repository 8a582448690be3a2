// Package slurm submits the shards of a saved study as a job array, after an array for its searches.
//
// A queued job is known by its script, which names the study, and which no option of sbatch can
// change. So a job's name and comment are the user's, and the jobs of the first release are known too.
package slurm

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// Array is a saved study to run in shards. Its paths are absolute.
type Array struct {
	Dir, Study string
	Shards     int
	Options    Options
	// Stdout gets what sbatch prints for the shards' array, and Stderr all else.
	Stdout, Stderr io.Writer
}

// Work lists the shards that a study lacks, and those whose share of the searches it lacks.
type Work struct{ Shards, Searches []int }

// step is what the tasks of an array do.
type step string

const (
	searching step = "searches"
	sampling  step = "shards"
)

// Submit queues the missing work, except what is waiting or running already. It calls missing after
// it has read the queue, so that a task which ends in between is seen by one or the other.
func (a Array) Submit(ctx context.Context, missing func() (Work, error)) error {
	unlock, err := a.lock(ctx)
	if err != nil {
		return err
	}
	defer unlock()
	queued, err := a.queue(ctx)
	if err != nil {
		return err
	}
	work, err := missing()
	if err != nil || len(work.Shards) == 0 {
		return err
	}
	shards := notQueued(work.Shards, queued, sampling)
	if len(shards) == 0 { // they make any search that they lack
		fmt.Fprintf(a.Stderr, "the missing shards, %s, are in the queue already\n", ranges(work.Shards))
		return nil
	}
	if err := a.rememberClusters(); err != nil {
		return err
	}
	program, err := a.install()
	if err != nil {
		return fmt.Errorf("cannot copy the program for the nodes: %w", err)
	}
	searches := notQueued(work.Searches, queued, searching)
	if len(searches) > 0 {
		fmt.Fprintf(a.Stderr, "submitting the searches first, as tasks %s\n", ranges(searches))
		if err := a.sbatch(ctx, program, searching, searches, nil); err != nil {
			return err
		}
		// The queue has the job's number and cluster, whatever the user's options let sbatch print.
		queued, err = a.queue(ctx)
		if err != nil {
			return err
		}
	}
	fmt.Fprintf(a.Stderr, "submitting shards %s of %d\n", ranges(shards), a.Shards)
	return a.sbatch(ctx, program, sampling, shards, a.afterSearches(queued))
}

func notQueued(shards []int, queued []job, s step) []int {
	inQueue := map[int]bool{}
	for _, j := range queued {
		for _, shard := range j.tasks {
			inQueue[shard] = inQueue[shard] || j.step == s
		}
	}
	return slices.DeleteFunc(slices.Clone(shards), func(shard int) bool { return inQueue[shard] })
}

// afterSearches returns the options that hold an array back until the queued searches have ended.
// They need not succeed, or the array could wait for ever: a shard makes any search that it lacks.
func (a Array) afterSearches(queued []job) []string {
	var awaited []string
	var cluster string
	for _, j := range queued {
		// A job can only depend on those of its own cluster.
		if j.step == searching && a.Options.mayUse(j.cluster) && (awaited == nil || j.cluster == cluster) {
			awaited = append(awaited, j.id)
			cluster = j.cluster
		}
	}
	if awaited == nil {
		return nil
	}
	dependency := "afterany:" + strings.Join(awaited, ":")
	// Slurm cannot join a list of alternatives to another condition. The searches wait for that list.
	if own := a.Options.dependency; own != "" && !strings.Contains(own, "?") {
		dependency = own + "," + dependency
	}
	options := []string{"--dependency=" + dependency}
	if cluster != defaultCluster {
		options = append(options, "--clusters="+cluster)
	}
	return options
}

func (a Array) sbatch(ctx context.Context, program string, s step, tasks []int, overrides []string) error {
	array := "--array=" + ranges(tasks)
	if a.Options.throttle > 0 {
		array += "%" + strconv.Itoa(a.Options.throttle)
	}
	// Of two options that disagree, sbatch takes the later.
	arguments := slices.Concat(a.defaults(s), a.Options.passedOn, overrides, []string{array})
	sbatch := exec.CommandContext(ctx, "sbatch", arguments...)
	sbatch.Stdin = strings.NewReader(a.script(program, s))
	sbatch.Stdout = a.Stdout
	sbatch.Stderr = a.Stderr
	if s == searching {
		sbatch.Stdout = a.Stderr // scripts read one job's number from standard output
	}
	if err := sbatch.Run(); err != nil {
		return fmt.Errorf("sbatch: %w", err)
	}
	return nil
}

// defaults returns the options that the user may override, also by sbatch's variables.
func (a Array) defaults(s step) []string {
	var options []string
	name := "qec-search"
	if s == sampling {
		name = "qec"
		// The first release looks for this comment, should it be run on the same folder.
		options = append(options, fmt.Sprintf("--comment=proseqec-%.8x", sha256.Sum256([]byte(a.Study))))
	}
	if os.Getenv("SBATCH_JOB_NAME") == "" {
		options = append(options, "--job-name="+name)
	}
	// Slurm expands % in this path, and cannot be given a backslash.
	if os.Getenv("SBATCH_OUTPUT") == "" && !strings.Contains(a.folder(), `\`) {
		options = append(options, "--output="+filepath.Join(strings.ReplaceAll(a.folder(), "%", "%%"), "%A_%a.out"))
	}
	return options
}

// ranges writes rising numbers as in 1-3,7.
func ranges(numbers []int) string {
	var parts []string
	for len(numbers) > 0 {
		run := 1
		for run < len(numbers) && numbers[run] == numbers[0]+run {
			run++
		}
		part := strconv.Itoa(numbers[0])
		if run > 1 {
			part += "-" + strconv.Itoa(numbers[run-1])
		}
		parts, numbers = append(parts, part), numbers[run:]
	}
	return strings.Join(parts, ",")
}
