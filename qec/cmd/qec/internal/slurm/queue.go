package slurm

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
)

// defaultCluster is the one that Slurm's commands ask if none is named.
const defaultCluster = ""

// job is an array that is in the queue.
type job struct {
	cluster, id string
	tasks       []int // those that have not ended
	// taskID is the job number of one of them. The array's own may be forgotten once its last task has ended.
	taskID string
	step   step
}

// endStates are those from which a task does not run again. Any other, known or not, counts as queued.
var endStates = []string{
	"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT",
}

// queue returns the user's arrays that work on the study, on every cluster that the folder was submitted to.
func (a Array) queue(ctx context.Context) ([]job, error) {
	named, err := a.namedClusters()
	if err != nil {
		return nil, err
	}
	var ours []job
	for _, cluster := range append([]string{defaultCluster}, named...) {
		// The format has no widths and none of the user's text, so nothing is cut off or misread. Without
		// its header, squeue might not say which cluster a job is on.
		listing, err := ask(ctx, cluster, "squeue", "--me", "--all", "--array", "--states=all", "--format=%F %K %A %T")
		if err != nil {
			return nil, fmt.Errorf("cannot ask Slurm for its queue; %s: %w", a.remedy(cluster), err)
		}
		for _, j := range parseQueue(listing, cluster) {
			script, err := ask(ctx, j.cluster, "scontrol", "write", "batch_script", j.taskID, "-")
			if err != nil {
				return nil, fmt.Errorf("cannot tell whether job %s works on this study: %w", j.id, err)
			}
			var isOurs bool
			j.step, isOurs = a.stepOf(script)
			if isOurs {
				ours = append(ours, j)
			}
		}
	}
	return ours, nil
}

func (a Array) remedy(cluster string) string {
	if cluster == defaultCluster || slices.Contains(a.Options.clusters, cluster) {
		return "run this on a node where squeue works"
	}
	return fmt.Sprintf("if the cluster %s has no jobs of this folder, remove it from %s", cluster, a.clustersFile())
}

// parseQueue gathers the tasks that have not ended into their arrays.
func parseQueue(listing, cluster string) []job {
	const columns = 4
	var jobs []job
	positions := map[[2]string]int{}
	for line := range strings.Lines(listing) {
		fields := strings.Fields(line)
		if len(fields) == 2 && fields[0] == "CLUSTER:" && cluster != defaultCluster {
			cluster = fields[1]
		}
		if len(fields) != columns {
			continue
		}
		id, index, taskID, state := fields[0], fields[1], fields[2], fields[3]
		task, err := strconv.Atoi(index) // the header has no number there, nor has a job that is no array
		if err != nil || slices.Contains(endStates, state) {
			continue
		}
		key := [2]string{cluster, id}
		if _, known := positions[key]; !known {
			positions[key] = len(jobs)
			jobs = append(jobs, job{cluster: cluster, id: id, taskID: taskID})
		}
		j := &jobs[positions[key]]
		j.tasks = append(j.tasks, task)
	}
	return jobs
}

// ask runs one of Slurm's commands, without the variables that would filter or redirect its answer.
// An error has the command's own words.
func ask(ctx context.Context, cluster, program string, arguments ...string) (string, error) {
	if cluster != defaultCluster {
		arguments = append([]string{"--clusters=" + cluster}, arguments...)
	}
	command := exec.CommandContext(ctx, program, arguments...)
	command.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return strings.HasPrefix(variable, "SQUEUE_") || strings.HasPrefix(variable, "SCONTROL_") ||
			strings.HasPrefix(variable, "SLURM_CLUSTERS=")
	})
	var stderr strings.Builder
	command.Stderr = &stderr
	answer, err := command.Output()
	complaint := strings.TrimSpace(stderr.String())
	switch {
	case err != nil:
		return "", fmt.Errorf("%s: %w", strings.TrimSuffix(program+" failed: "+complaint, ": "), err)
	case len(answer) == 0 && complaint != "": // not every failure sets the status
		return "", fmt.Errorf("%s failed: %s", program, complaint)
	}
	return string(answer), nil
}
