//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

// standIns act as Slurm with the clusters east and west, which a real one needs a database for. Every
// job goes to west, and has one task in the state $STATE.
var standIns = map[string]string{
	"sbatch": `n=$(($(ls | grep -c script) + 1)); cat > $n.script; echo "$@" > $n.options; echo "$n;west"`,
	"squeue": `[ -z "$SLURM_CLUSTERS" ] || exit 9
case $1 in
--clusters=west|--clusters=all) echo "CLUSTER: west" ;;
--clusters=east|--me) exit ;;
*) echo "squeue: error: no such cluster" >&2; exit 1 ;;
esac
echo "ARRAY_JOB_ID ARRAY_TASK_ID JOBID STATE"
for n in $(ls | sed -n 's/.script$//p'); do echo "$n 1 $n $STATE"; done`,
	"scontrol": `[ "$1" = --clusters=west ] && cat $4.script`,
}

// useStandIns returns the folder in which they keep each job's script and options.
func useStandIns(t *testing.T) string {
	programs, jobs := t.TempDir(), t.TempDir()
	for name, script := range standIns {
		check(t, os.Chmod(write(t, programs, name, "#!/bin/sh\ncd \"$JOBS\"\n"+script+"\n"), 0o755))
	}
	t.Setenv("PATH", programs+":"+os.Getenv("PATH"))
	t.Setenv("JOBS", jobs)
	t.Setenv("STATE", "PENDING")
	return jobs
}

func TestJobsOnOtherClustersAreFound(t *testing.T) {
	jobs := useStandIns(t)
	dir, study := t.TempDir(), studyFile(t, searchedStudy)
	submit := func(options ...string) outcome {
		return call(t, append([]string{"submit", "-save", dir, "-shards", "1", study, "--"}, options...)...)
	}
	submit("-M", "north").expect(t, 1, "squeue: error: no such cluster")
	same(t, "the shards' job", submit("-Meast,west", "-d", "afterok:77").expect(t, 0, "searches first"), "2;west\n")
	options := string(qec.Must(os.ReadFile(filepath.Join(jobs, "2.options"))))
	if !strings.HasSuffix(options, " --dependency=afterok:77,afterany:1 --clusters=west --array=1\n") {
		t.Errorf("the shards do not follow the searches: %s", options)
	}
	for _, state := range []string{"RUNNING", "COMPLETING", "REQUEUED", "STOPPED", "SPECIAL_EXIT"} {
		t.Setenv("STATE", state)
		submit().expect(t, 0, "in the queue already")
	}
	t.Setenv("STATE", "TIMEOUT")
	submit().expect(t, 0, "searches first", "submitting shards 1 of 1")
}

func TestAClusterMayBeNamedByAVariable(t *testing.T) {
	useStandIns(t)
	study := studyFile(t, smallStudy)
	for variable, cluster := range map[string]string{"SLURM_CLUSTERS": "all", "SBATCH_CLUSTERS": "west"} {
		args := []string{"submit", "-save", t.TempDir(), "-shards", "1", study}
		t.Setenv(variable, cluster)
		call(t, args...).expect(t, 0, "submitting shards") // the second folder has the same study, and jobs of its own
		t.Setenv(variable, "")
		call(t, args...).expect(t, 0, "in the queue already")
	}
}
