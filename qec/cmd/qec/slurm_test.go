//go:build linux

package main

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/proseqec/proseqec/qec"
)

const slurmConf = `ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={controller}
SlurmdPort={node}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={dir}/munge.sock
StateSaveLocation={dir}
SlurmdSpoolDir={dir}/spool
SlurmctldPidFile={dir}/controller.pid
SlurmdPidFile={dir}/node.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
NodeName={host} NodeAddr=127.0.0.1 CPUs=2
PartitionName=test Nodes=ALL Default=YES State=UP
PartitionName=unseen Nodes=ALL Hidden=YES State=UP
`

func freePorts(t *testing.T) (ports [2]string) {
	for i := range ports {
		listener := qec.Must(net.Listen("tcp", "127.0.0.1:0"))
		defer func() { check(t, listener.Close()) }()
		_, ports[i], _ = net.SplitHostPort(listener.Addr().String())
	}
	return ports
}

// daemon runs a program until the test ends, and shows its log if the test failed.
func daemon(t *testing.T, dir, program string, args ...string) {
	log := qec.Must(os.Create(filepath.Join(dir, program+".log")))
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, log, log
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL} // a test that times out runs no cleanup
	check(t, cmd.Start())
	t.Cleanup(func() {
		_ = cmd.Process.Signal(syscall.SIGTERM) // it may have ended
		defer time.AfterFunc(5*time.Second, func() { _ = cmd.Process.Kill() }).Stop()
		_ = cmd.Wait() // a signal ended it
		if check(t, log.Close()); t.Failed() {
			t.Logf("%s:\n%s", program, qec.Must(os.ReadFile(log.Name())))
		}
	})
}

func tool(t *testing.T, program string, args ...string) string {
	t.Helper()
	printed, err := exec.Command(program, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v: %s", program, err, printed)
	}
	return strings.Join(strings.Fields(string(printed)), " ")
}

// startSlurm brings up a cluster of one node on loopback, and points the Slurm commands at it.
func startSlurm(t *testing.T) {
	if os.Getenv("PROSEQEC_TEST_ALL") != "1" || testing.Short() {
		t.Skip("starts a real Slurm; set PROSEQEC_TEST_ALL=1 and leave out -short, as .ci/test does")
	}
	t.Setenv("PATH", os.Getenv("PATH")+":/usr/sbin:/sbin")
	dir := qec.Must(os.MkdirTemp("", "slurm")) // short, since the paths of sockets are limited
	t.Cleanup(func() { check(t, os.RemoveAll(dir)) })
	check(t, os.Chmod(dir, 0o755))
	check(t, os.Mkdir(filepath.Join(dir, "spool"), 0o755))
	host, _, _ := strings.Cut(qec.Must(os.Hostname()), ".")
	ports := freePorts(t)
	t.Setenv("SLURM_CONF", write(t, dir, "slurm.conf", strings.NewReplacer("{host}", host, "{dir}", dir,
		"{controller}", ports[0], "{node}", ports[1], "{user}", qec.Must(user.Current()).Username).Replace(slurmConf)))

	munge := filepath.Join(dir, "munge")
	tool(t, "mungekey", "--create", "--keyfile="+munge+".key")
	daemon(t, dir, "munged", "--foreground", "--key-file="+munge+".key", "--socket="+munge+".sock", "--pid-file="+munge+".pid", "--seed-file="+munge+".seed")
	await(t, "munged", func() bool { return exec.Command("munge", "--no-input", "--socket="+munge+".sock").Run() == nil })
	daemon(t, dir, "slurmctld", "-D")
	daemon(t, dir, "slurmd", "-D")
	await(t, "an idle node", func() bool {
		state, err := exec.Command("sinfo", "--noheader", "--format=%T").Output()
		return err == nil && string(state) == "idle\n"
	})
}

func TestSlurm(t *testing.T) {
	startSlurm(t)
	t.Setenv(asCommand, "1") // the tasks inherit it
	t.Run("shards are queued once", shardsAreQueuedOnce)
	t.Run("searches come first", searchesComeFirst)
}

func queue(t *testing.T, format string, args ...string) string {
	t.Helper()
	return tool(t, "squeue", append(args, "--all", "--noheader", "--sort=i", "--format="+format)...)
}

func drain(t *testing.T) {
	await(t, "an empty queue", func() bool { return queue(t, "%i") == "" })
}

func shardsAreQueuedOnce(t *testing.T) {
	home := filepath.Join(t.TempDir(), `it's a "100%j" $HOME`)
	write(t, home, "a 'b'.csv", "0.1\n0.1\n0.2\n")
	study := write(t, home, "my study.json", `{"code": "repetition:3", "noise": {"sigma": {"file": "a 'b'.csv"}}, "cycles": 3,
		"samples": 10001, "sweep": {"rho": [0, 0.5], "method": ["sample", "exact"]}}`)
	dir := filepath.Join(home, "saved %A")
	submit := func(options ...string) outcome {
		return call(t, append([]string{"submit", "-save", dir, "-shards", "3", study, "--", "--parsable", "--chdir=" + home}, options...)...)
	}

	submit("--partition=absent").expect(t, 1, "invalid partition")
	first := submit("--hold", "--job-name=my study", "--comment", "my note", "-punseen", "--array=%2")
	job := strings.TrimSpace(first.expect(t, 0, "submitting shards 1-3 of 3"))
	same(t, "the queue", queue(t, "%j, %k, %P, %K"), "my study, my note, unseen, 1-3%2")
	t.Run("by another path, and with squeue's variables", func(t *testing.T) {
		link := filepath.Join(t.TempDir(), "link")
		check(t, os.Symlink(dir, link))
		t.Setenv("SQUEUE_PARTITION", "test")
		t.Setenv("SQUEUE_NAMES", "another")
		t.Setenv("SQUEUE_FORMAT2", "JobID")
		call(t, "submit", "-save", link, "-shards", "3", study).expect(t, 0, "1-3, are in the queue already")
	})
	tool(t, "scancel", job+"_2")
	tool(t, "scontrol", "release", job+"_1,"+job+"_3")
	drain(t)
	call(t, "merge", dir).expect(t, 1, "shards: [2]")

	again := strings.TrimSpace(submit().expect(t, 0, "submitting shards 2 of 3"))
	drain(t)
	same(t, "merged", output(t, "merge", dir), output(t, "run", study))
	submit().expect(t, 0, "all shards are done")
	for shard, id := range []string{job, again, job} {
		log, err := os.ReadFile(filepath.Join(dir, "slurm", fmt.Sprintf("%s_%d.out", id, shard+1)))
		if err != nil || !strings.Contains(string(log), fmt.Sprintf("shard %d of 3 is saved", shard+1)) {
			t.Errorf("the log of shard %d: %v: %s", shard+1, err, log)
		}
	}
	if logs := logsOf(dir); len(logs) != 3 {
		t.Errorf("three tasks should have computed: %v", logs)
	}
}

func searchesComeFirst(t *testing.T) {
	dir, study := t.TempDir(), studyFile(t, searchedStudy)
	args := []string{"submit", "-save", dir, "-shards", "2", "-throttle", "2", study, "--", "--parsable", "--hold"}
	twins := []*process{start(t, "", self(), args...), start(t, "", self(), args...)}
	shards := strings.TrimSpace(twins[0].wait(t).expect(t, 0) + twins[1].wait(t).expect(t, 0))
	same(t, "after two submissions at once", queue(t, "%j %K"), "qec-search 1-2%2 qec 1-2%2")
	if records(dir) > 0 {
		t.Fatal("submit has searched by itself")
	}
	searches := queue(t, "%F", "--name=qec-search")
	if dependency := queue(t, "%E", "--name=qec"); !strings.HasPrefix(dependency, "afterany:"+searches) {
		t.Fatalf("the shards depend on %q, and the searches are job %s", dependency, searches)
	}
	tool(t, "scancel", searches+"_2") // the shards must run all the same
	tool(t, "scontrol", "release", shards+","+searches+"_1")
	drain(t)
	same(t, "merged", output(t, "merge", dir), output(t, "run", study))
}
