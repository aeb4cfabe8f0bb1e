package app

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/pipe"
)

// shutdownTimeout is how long a cancelled run may take to end: the five seconds that its deferred calls have,
// and one more. Only a host call that ignores its context takes longer.
const shutdownTimeout = 6 * time.Second

// exitSignalled plus a signal's number is the status that a shell gives a process it ended.
const exitSignalled = 128

// process is the run's surroundings: what can cancel it, and where it prints.
type process struct {
	config *Config
	format format
	stdout *output
	memory *memoryGuard

	ctx    context.Context
	cancel context.CancelCauseFunc
	// forced, unless it is 0, is the exit status whatever the script returns. A signal or a failed output sets
	// it.
	forced atomic.Int32
}

func start(config *Config, chosen format) *process {
	p := &process{config: config, format: chosen, memory: newMemoryGuard(config.maxMemory)}
	p.stdout = &output{to: os.Stdout, failed: p.outputFailed}
	p.ctx, p.cancel = context.WithCancelCause(context.Background())
	release := func() {}
	if config.Timeout > 0 {
		p.ctx, release = context.WithTimeoutCause(p.ctx, config.Timeout, errors.New("its bound is "+config.Timeout.String()))
	}
	signals := make(chan os.Signal, 2)
	pipe.FailWrites()
	signal.Notify(signals, syscall.SIGINT, syscall.SIGTERM)
	go func() {
		defer release()
		p.supervise(signals)
	}()
	return p
}

// supervise cancels the run at the first signal. Once the run is cancelled for any reason, it exits the process
// at a further signal, or after shutdownTimeout.
func (p *process) supervise(signals <-chan os.Signal) {
	select {
	case received := <-signals:
		p.signalled(received)
	case <-p.ctx.Done():
	}
	stuck := false
	select {
	case received := <-signals:
		p.signalled(received)
	case <-time.After(shutdownTimeout):
		stuck = true
	}
	// The reader of stdout may be what is stuck, so the last output has a time limit too.
	exit := func() { os.Exit(p.status(exitFailure)) }
	time.AfterFunc(time.Second, exit)
	if stuck {
		p.fail(core.Interrupted(p.ctx))
	}
	p.stdout.flush()
	exit()
}

func (p *process) signalled(received os.Signal) {
	number, name := syscall.SIGINT, "SIGINT"
	if received == syscall.SIGTERM {
		number, name = syscall.SIGTERM, "SIGTERM"
	}
	p.interrupt(exitSignalled+int32(number), errors.New("it got "+name))
}

func (p *process) interrupt(status int32, cause error) {
	p.forced.CompareAndSwap(0, status)
	p.cancel(cause)
}

var errNoReader = errors.New("its output was closed")

// outputFailed ends the run quietly if the reader has gone, as `| head` does.
func (p *process) outputFailed(err error) {
	if errors.Is(err, syscall.EPIPE) {
		p.interrupt(pipe.ExitStatus, errNoReader)
		return
	}
	complain(fmt.Errorf("cannot print: %w", err))
	p.interrupt(exitFailure, errNoReader)
}

func (p *process) status(status int) int {
	if forced := p.forced.Load(); forced != 0 {
		return int(forced)
	}
	return status
}
