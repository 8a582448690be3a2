package slurm

import (
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func TestOptionsAreReadAsSbatchReadsThem(t *testing.T) {
	t.Setenv("SLURM_CLUSTERS", "")
	t.Setenv("SBATCH_CLUSTERS", "")
	type reading struct {
		passedOn, clusters, dependency string
		throttle                       int
	}
	for words, want := range map[string]reading{
		"--array=%20 -t 5":           {passedOn: "-t 5", throttle: 20},
		"--arr %3":                   {throttle: 3},
		"-Ha%3":                      {passedOn: "-H", throttle: 3},
		"-M a --cluster b,c":         {passedOn: "-M a --cluster b,c", clusters: "b c"},
		"-vHMa --dep=singleton":      {passedOn: "-vHMa --dep=singleton", clusters: "a", dependency: "singleton"},
		"--cluster-constraint=x -pa": {passedOn: "--cluster-constraint=x -pa"},
		"--comment -Mine -J -all":    {passedOn: "--comment -Mine -J -all"},
	} {
		o, err := ReadOptions(strings.Fields(words), 0)
		got := reading{strings.Join(o.passedOn, " "), strings.Join(o.clusters, " "), o.dependency, o.throttle}
		if got != want || err != nil {
			t.Errorf("%s: got %+v and %v, want %+v", words, got, err, want)
		}
	}
	for _, words := range []string{"--ar=1-9%2", "-Ha 1", "-a", "--array=%0", "--array=%3", "--wr=ls"} {
		if _, err := ReadOptions(strings.Fields(words), 2); err == nil {
			t.Errorf("%s is accepted with the throttle 2", words)
		}
	}
}

func TestTheFirstReleasesScriptIsKnown(t *testing.T) {
	a := Array{Study: filepath.Join(t.TempDir(), "0a.json")}
	script := "#!/bin/sh\nexport GOMAXPROCS=\"${SLURM_CPUS_ON_NODE:-1}\"\n" +
		"exec '/d/slurm/qec-1' run -save '/d' -shard \"$SLURM_ARRAY_TASK_ID/3\" '" + a.Study + "'\n"
	if got, _ := a.stepOf(script); got != sampling {
		t.Errorf("got the step %q", got)
	}
	if _, isOurs := a.stepOf(strings.Replace(script, "0a.json", "0b.json", 1)); isOurs {
		t.Error("another study of the folder is taken for this one")
	}
}

func TestTasksAreGatheredByClusterAndArray(t *testing.T) {
	const listing = "CLUSTER: a\nARRAY_JOB_ID ARRAY_TASK_ID JOBID STATE\n7 3 7 FAILED\n7 1 8 RUNNING\n7 2 9 STOPPED\n" +
		"5 N/A 5 RUNNING\n\nCLUSTER: b\n7 4 7 PENDING\n"
	want := []job{
		{cluster: "a", id: "7", taskID: "8", tasks: []int{1, 2}},
		{cluster: "b", id: "7", taskID: "7", tasks: []int{4}},
	}
	if got := parseQueue(listing, "all"); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

func FuzzAnyTextIsReadSafely(f *testing.F) {
	for _, seed := range []string{"it's\n'\\'' $HOME", " -only searches", "- -- -H -M", "\xff"} {
		f.Add(seed)
	}
	study := filepath.Join(f.TempDir(), "0a.json")
	f.Fuzz(func(t *testing.T, text string) {
		a := Array{Dir: text, Study: study, Shards: 2}
		for _, want := range []step{searching, sampling} {
			if got, _ := a.stepOf(a.script(text, want)); got != want {
				t.Errorf("the script for the %s is read as %q", want, got)
			}
		}
		_, _ = ReadOptions(strings.Split(text, " "), 0) // these two only must not panic
		parseQueue(text, "all")
	})
}
