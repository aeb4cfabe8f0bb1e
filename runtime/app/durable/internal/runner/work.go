package runner

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/rillc/rillc/runtime/app"
	"github.com/rillc/rillc/runtime/internal/store"
)

// defaultStopTimeout is how long a worker that is told to stop waits for the calls under way.
const defaultStopTimeout = 10 * time.Second

// StopTimeout reads RILL_STOP_TIMEOUT.
func StopTimeout() (time.Duration, error) {
	text := strings.TrimSpace(os.Getenv("RILL_STOP_TIMEOUT"))
	if text == "" {
		return defaultStopTimeout, nil
	}
	limit, err := time.ParseDuration(text)
	if err != nil || limit < 0 {
		return 0, fmt.Errorf("RILL_STOP_TIMEOUT is %q, but must be a duration such as 30s or 2m, or 0", text)
	}
	return limit, nil
}

// Work takes runs from the queue until a signal comes. The calls under way may then finish, for StopTimeout or until a
// second signal. Stop waits for that.
func (r *Runner) Work(ctx context.Context, address store.Address, count int) (stop func(), _ error) {
	limit, err := StopTimeout()
	if err != nil {
		return nil, err
	}
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, syscall.SIGINT, syscall.SIGTERM)
	worker, err := store.OpenWorker(ctx, address, r.Program.Name, r.Program.Version, app.Complain)
	if err != nil {
		return nil, err
	}
	worker.Secrets = r.Program.Secrets
	if err := worker.Work(count, r.Execute); err != nil {
		worker.Close()
		return nil, err
	}
	app.Complain(fmt.Errorf("taking the runs of %s from %s, %d at a time", r.Program.Name, address, count))
	asked, closed := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(closed)
		select {
		case <-signals:
		case <-asked:
		}
		drain(worker, limit)
		signal.Stop(signals)
		worker.Close()
	}()
	return func() {
		close(asked)
		<-closed
	}, nil
}

func drain(worker *store.Worker, limit time.Duration) {
	impatient, release := signal.NotifyContext(context.Background(), syscall.SIGINT, syscall.SIGTERM)
	defer release()
	ctx, cancel := context.WithTimeout(impatient, limit)
	defer cancel()
	app.Complain(fmt.Errorf("stopping; the calls under way have up to %s to finish", limit))
	worker.Drain(ctx)
}

// WorkerCount reads RILL_WORKER, and gives -1 if that is not set.
func WorkerCount(least int) (int, error) {
	const most = 10_000
	text := strings.TrimSpace(os.Getenv("RILL_WORKER"))
	if text == "" {
		return -1, nil
	}
	count, err := strconv.Atoi(text)
	if err != nil || count < least || count > most {
		return 0, fmt.Errorf("RILL_WORKER is %q, but must be a number of runs from %d to %d", text, least, most)
	}
	return count, nil
}
