//go:build unix

package durable

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"
)

var (
	signals   = flag.Int("signals", 5, "the number of trials of SIGTERM to a process group")
	starts    = flag.Int("starts", 1, "how often five workers start at once on an empty database")
	megabytes = flag.Int("megabytes", 60, "the size of the journal that is resumed")
	answer    = flag.Int("answer", 200_000, "the bytes of each answer in that journal")
)

func TestASignalToTheGroupRecordsNoFalseResult(t *testing.T) {
	d := newShop(t)
	for trial := range *signals {
		d := d.with(fmt.Sprint("RILL_RUN=", trial))
		cmd := exec.Command(shop(), "commands", "24")
		cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
		p := d.launch(cmd)
		d.await("the run", func() bool { return strings.Contains(p.stderr.String(), "begins") })
		time.Sleep(rand.N(20 * time.Millisecond))
		_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGTERM) // The run may have ended.
		p.wait()
		d.start(shop(), "commands", "24").ends(0, "0", "")
	}
}

func TestAChildThatGetsTheSignalFirstIsNoResult(t *testing.T) {
	d := newShop(t)
	d.write("open", "")
	const command = `[ -e died ] || { touch died; (sleep 0.1; kill -TERM $PPID) >/dev/null 2>&1 & kill -TERM $$; }; printf whole`
	d.start(shop(), "echo", command).ends(143, "", "is stopped")
	d.start(shop(), "echo", command).ends(0, "whole", "")
}

func TestACommandEndsWithItsKilledProcess(t *testing.T) {
	d := newShop(t)
	p := d.start(shop(), "echo", `sleep 600 & sleep 0.2; echo $! >pid; wait`)
	var pid int
	d.await("the grandchild", func() bool {
		_, err := fmt.Sscan(d.read("pid"), &pid)
		return err == nil
	})
	p.kill()
	d.await("its end", func() bool {
		state, _ := exec.Command("sh", "-c", fmt.Sprintf("cat /proc/%d/stat", pid)).Output() // An orphan may stay a zombie.
		return syscall.Kill(pid, 0) != nil || strings.Contains(string(state), ") Z ")
	})
}

func TestAStoppingWorkerRecordsTheCallsUnderWay(t *testing.T) {
	d := newDesk(t, "RILL_WORKER=2", "RILL_STOP_TIMEOUT=2m")
	d.runs("submit", "--app", d.appOfScripts(), "--name", "one", "steps", "a", "b")
	first := d.start(durable())
	d.awaitCall("gate a")
	first.signal(syscall.SIGTERM)
	d.await("the worker to stop", func() bool { return strings.Contains(first.stderr.String(), "up to 2m0s") })
	d.write("a", "")
	d.write("b", "")
	first.ends(0, `\[one\] before a.*`, "")
	d.wantCalls("gate b", 0)
	d.start(durable())
	d.awaitState("one", "completed")
	d.wantCalls("gate a", 1)
	d.with("RILL_STOP_TIMEOUT=soon").start(durable()).ends(2, "", "must be a duration")
}

// appOfScripts returns the name that a store knows the binary of all scripts by.
func (d desk) appOfScripts() string {
	p := d.with("RILL_STORE=other.db", "RILL_WORKER=1").start(durable())
	defer p.kill()
	d.await("a worker", func() bool { return strings.Contains(p.stderr.String(), " from ") })
	_, rest, _ := strings.Cut(p.stderr.String(), "taking the runs of ")
	return strings.Fields(rest)[0]
}

func TestResumingNeedsTheMemoryOfAnUnbrokenRun(t *testing.T) {
	d := newDesk(t, "RILL_RUN=one")
	calls := *megabytes * 1_000_000 / *answer
	args := []string{"large", fmt.Sprint(calls), fmt.Sprint(*answer)}
	peak := func(p *process) int64 { return int64(p.cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) } //nolint:unconvert // It is an int32 on some systems.
	unbroken := d.start(durable(), args...)
	d.awaitCall("gate open")
	unbroken.kill()
	d.write("open", "")
	resumed := d.start(durable(), args...)
	resumed.ends(0, fmt.Sprint(calls**answer), "")
	if t.Logf("the peaks are %d unbroken, and %d resumed", peak(unbroken), peak(resumed)); 2*peak(resumed) > 3*peak(unbroken) {
		t.Error("that is more than one and a half times")
	}
}

func TestWorkersStartTogetherOnAnEmptyDatabase(t *testing.T) {
	for start := range *starts {
		t.Run(fmt.Sprint("postgres/", start), func(t *testing.T) { startTogether(newCluster(t).desk) })
		t.Run(fmt.Sprint("sqlite/", start), func(t *testing.T) { startTogether(newDesk(t)) })
	}
}

func startTogether(d desk) {
	var workers []*process
	for binary := durable(); len(workers) < 5; {
		workers = append(workers, d.with("RILL_WORKER=1").start(binary))
	}
	for _, p := range workers {
		d.awaitWorker(p)
	}
}

func TestARunThatKillsItsWorkersFails(t *testing.T) {
	c := newCluster(t)
	c.worker(1).kill()
	for _, name := range []string{"a", "b"} {
		c.runs("submit", "--name", name, "steps", "open-"+name)
	}
	c.runs("submit", "--name", "poison", "crash")
	// The neighbours' calls stay under way until the suspects run alone.
	for range 2 {
		c.with("RILL_WORKER=4").start(durable()).ends(3, ".*", "")
	}
	c.write("open-a", "")
	c.write("open-b", "")
	for range 2 {
		c.with("RILL_WORKER=4").start(durable()).ends(3, ".*", `"poison" was under way when \d workers died, so it will run alone`)
	}
	c.worker(4)
	c.awaitFinished(3)
	c.start(compiler(), "runs", "show", "poison").ends(0, `.*state: +failed\n.*attempts: 5\n.*RILL_X071\nerror: +the run kills its workers: its worker died in 4 .*`, "")
	c.wantCalls("ask crash", 1)
	for _, name := range []string{"a", "b"} {
		c.awaitState(name, "completed")
		if made := c.made("gate open-" + name); made > 3 {
			t.Errorf("%s made its call %d times", name, made)
		}
	}
}
