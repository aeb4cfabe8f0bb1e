package durable

import (
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/rillc/rillc/runtime/app/durable/internal/runner"
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/journal"
)

const (
	// progressDelay keeps a short run from showing its progress.
	progressDelay = 2 * time.Second
	clearLine     = "\x1b[K"
)

// progress is a line on the terminal that says how far a run has come. The cursor stays at its start, so that other output
// replaces it.
type progress struct {
	mu           sync.Mutex
	tally        journal.Tally
	shown, ended bool
}

// showProgress keeps the line up to date until end is called, if stderr is a terminal. It changes the run's options.
func showProgress(r *runner.Runner) (end func()) {
	info, err := os.Stderr.Stat()
	if err != nil || info.Mode()&os.ModeCharDevice == 0 || os.Getenv("TERM") == "dumb" {
		return func() {}
	}
	p, began, log, report := new(progress), time.Now(), r.Options.Log, r.Options.Report
	r.Progress = func(tally journal.Tally) {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.tally = tally
	}
	r.Options.Log = func(line string) { p.clear(false); log(line) }
	r.Options.Report = func(h *core.Halt) { p.clear(false); report(h) }
	go func() {
		for time.Sleep(progressDelay); p.draw(time.Since(began)); {
			time.Sleep(time.Second)
		}
	}()
	return func() { p.clear(true) }
}

// draw tells whether the run goes on.
func (p *progress) draw(elapsed time.Duration) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.ended {
		return false
	}
	text := runner.Calls(p.tally.Calls)
	if tokens := p.tally.InputTokens + p.tally.OutputTokens; tokens > 0 {
		text += fmt.Sprintf(", %d tokens", tokens)
	}
	fmt.Fprintf(os.Stderr, "%s, %s%s\r", text, elapsed.Round(time.Second), clearLine)
	p.shown = true
	return true
}

func (p *progress) clear(end bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.shown {
		fmt.Fprint(os.Stderr, clearLine)
	}
	p.shown, p.ended = false, p.ended || end
}
