//go:build unix

package durable

import (
	"crypto/rand"
	"fmt"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
)

// cluster is a database of its own in the PostgreSQL that .ci/postgres has started.
type cluster struct {
	desk
	url string
}

func newCluster(t testing.TB) cluster {
	server := os.Getenv("RILLC_TEST_POSTGRES")
	if server == "" && os.Getenv("RILLC_TEST_NO_SKIP") != "" {
		t.Fatal("RILLC_TEST_POSTGRES is not set")
	} else if server == "" {
		t.Skip(`skipped: this needs PostgreSQL; run eval "$(.ci/postgres start)" first`)
	}
	url := server + "/runs_" + strings.ToLower(rand.Text()[:8])
	return cluster{newDesk(t, "RILL_STORE="+url), url}
}

func (c cluster) worker(slots int) *process {
	p := c.with(fmt.Sprint("RILL_WORKER=", slots)).start(durable())
	c.awaitWorker(p)
	return p
}

func (d desk) awaitWorker(p *process) {
	d.await("a worker", func() bool {
		select {
		case <-p.ended:
			d.Fatalf("a worker has ended: %s", p)
		default:
		}
		return strings.Contains(p.stderr.String(), "taking the runs")
	})
}

// submit queues the runs NAME-1 to NAME-count of the script job.
func (c cluster) submit(name string, count, ms int) {
	var lines strings.Builder
	for i := range count {
		fmt.Fprintf(&lines, "%s%d\n", name, i+1)
	}
	c.feed(lines.String(), compiler(), "runs", "submit", "--name", name, "--lines", "job", fmt.Sprint(ms)).ends(0, ".*", "^$")
}

// rows gives the first column of a query, or nothing while the database is down.
func (c cluster) rows(query string, args ...any) []string {
	connection, err := pgx.Connect(c.Context(), c.url)
	if err != nil {
		return nil
	}
	defer func() { _ = connection.Close(c.Context()) }()
	rows, _ := connection.Query(c.Context(), query, args...)
	found, _ := pgx.CollectRows(rows, pgx.RowTo[string])
	return found
}

func (c cluster) awaitFinished(count int) {
	c.Helper()
	c.await(fmt.Sprint(count, " runs to finish"), func() bool {
		time.Sleep(100 * time.Millisecond)
		return len(c.rows(`SELECT status FROM dbos.workflow_status WHERE status IN ('SUCCESS', 'ERROR')`)) >= count
	})
}

func (c cluster) heldBy(worker *process) []string {
	return c.rows(`SELECT workflow_uuid FROM dbos.workflow_status WHERE status = 'PENDING' AND executor_id LIKE $1`, fmt.Sprintf("%%/%d/%%", worker.cmd.Process.Pid))
}

func TestWorkersOutlastKillsAPauseAndARestart(t *testing.T) {
	const total, slots = 1000, 8
	c := newCluster(t)
	// On a busy machine, workers would finish the runs as fast as they are submitted.
	c.worker(1).kill()
	c.submit("r", total, 100)
	workers := []*process{c.worker(slots), c.worker(slots), c.worker(slots)}
	replace := func(i int) {
		workers[i].kill()
		workers[i] = c.worker(slots)
	}
	c.awaitFinished(100)
	replace(0)

	paused := workers[2]
	c.await("runs of the worker to be paused", func() bool {
		paused.signal(syscall.SIGCONT)
		time.Sleep(50 * time.Millisecond)
		paused.signal(syscall.SIGSTOP)
		return len(c.heldBy(paused)) > 0
	})
	c.awaitFinished(200)
	replace(1)
	c.await("the paused worker's runs to be taken", func() bool {
		return len(c.heldBy(paused)) == 0 && len(c.rows(`SELECT status FROM dbos.workflow_status LIMIT 1`)) == 1
	})
	paused.signal(syscall.SIGCONT)

	// However far the first runs have come by now, the restart finds work under way.
	c.submit("s", total/4, 100)
	c.start(os.Getenv("RILLC_TEST_POSTGRES_CONTROL"), "restart").ends(0, ".*", "")
	replace(0)
	c.awaitFinished(total + total/4)

	outcomes := c.rows(`SELECT s.workflow_uuid || ' ' || s.status || ' ' || COALESCE(o.output, s.output) FROM dbos.workflow_status s
		LEFT JOIN dbos.workflow_output o USING (workflow_uuid) WHERE s.name = 'rill-run'`)
	if len(outcomes) != total+total/4 {
		t.Fatalf("the store has %d runs", len(outcomes))
	}
	for _, outcome := range outcomes {
		tag := strings.ToUpper(strings.ReplaceAll(strings.TrimPrefix(strings.Fields(outcome)[0], "run/"), "-", ""))
		if want := fmt.Sprintf(`SUCCESS {"format":1,"value":"%[1]sA%[1]sB%[1]s"}`, tag); !strings.HasSuffix(outcome, want) {
			t.Errorf("want %s, got %s", want, outcome)
		}
	}
	// Each of the five mishaps can repeat two calls of each run under way.
	repeated := strings.Count(c.read("calls"), "\n") - 3*len(outcomes)
	if t.Logf("%d calls were made again", repeated); repeated < 0 || repeated > 2*slots*(4+len(workers)) {
		t.Error("that is not only those under way")
	}
}

// BenchmarkWorkers gives the runs a second, where each waits for 2 × 250 ms or not at all.
func BenchmarkWorkers(b *testing.B) {
	for _, load := range []struct{ workers, slots, ms, runs int }{{1, 8, 250, 240}, {3, 8, 250, 720}, {3, 32, 0, 3000}} {
		b.Run(fmt.Sprintf("%dx%d/%dms", load.workers, load.slots, load.ms), func(b *testing.B) {
			c := newCluster(b)
			c.worker(1).kill()
			c.submit("r", load.runs, load.ms)
			for range load.workers {
				c.worker(load.slots)
			}
			c.awaitFinished(load.runs)
			var ms float64
			span := c.rows(`SELECT (max(updated_at) - min(started_at_epoch_ms))::text FROM dbos.workflow_status WHERE name = 'rill-run'`)
			if _, err := fmt.Sscan(span[0], &ms); err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(1000*float64(load.runs)/ms, "runs/s")
			b.ReportMetric(0, "ns/op")
		})
	}
}

func BenchmarkCallsOnPostgres(b *testing.B) { benchmarkCalls(b, newCluster(b).desk, 10_000) }

func TestExampleBatchIsRetriedOnWorkers(t *testing.T) {
	skipBatch(t)
	d, pay := newLetters(newCluster(t).with("RILL_WORKER=2"))
	old := []*process{d.start(mistypedBatch()), d.start(mistypedBatch())}
	d.runs("submit", "--app", "sort-letters", "--name", "monday")
	d.awaitState("monday", "failed")
	pay()
	d.runs("retry", "monday")
	d.await("the typo", func() bool { return strings.Contains(d.runs("show", "monday"), "urgnet") })
	for _, p := range old {
		p.signal(syscall.SIGTERM)
		p.wait()
	}
	d.runs("retry", "monday")
	d.start(compiler(), "runs", "show", "monday").ends(0, ".*state: +queued.*no live worker.*", "")
	d.start(batch())
	d.awaitState("monday", "completed")
}
