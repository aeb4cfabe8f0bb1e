package app

import (
	"io"
	"sync"
	"time"

	"github.com/rillc/rillc/runtime/internal/pipe"
)

const (
	outputBuffer = 32 << 10
	// flushDelay is the longest that a line is held back while the script goes on.
	flushDelay = 5 * time.Millisecond
)

// output buffers lines, so that a script that logs much makes few system calls. A timer flushes the buffer, so
// no line is held back for long. After a write fails, it calls failed once and drops all further output.
type output struct {
	to     io.Writer
	failed func(error)

	mu      sync.Mutex
	pending []byte
	timer   *time.Timer
	timing  bool
	broken  bool
}

func (o *output) println(line string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	// A long text goes out piece by piece, since a copy of it would double the memory that it takes.
	for ; len(line) > outputBuffer; line = line[outputBuffer:] {
		o.pending = append(o.pending, line[:outputBuffer]...)
		o.write()
	}
	o.pending = append(append(o.pending, line...), '\n')
	switch {
	case len(o.pending) >= outputBuffer:
		o.write()
	case o.timing:
	case o.timer == nil:
		o.timer, o.timing = time.AfterFunc(flushDelay, o.flushLate), true
	default:
		o.timer.Reset(flushDelay)
		o.timing = true
	}
}

func (o *output) flushLate() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.timing = false
	o.write()
}

func (o *output) flush() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.write()
}

func (o *output) write() {
	if len(o.pending) > 0 && !o.broken {
		if err := pipe.WriteAll(o.to, o.pending); err != nil {
			o.broken = true
			o.failed(err)
		}
	}
	o.pending = o.pending[:0]
}

func (o *output) isBroken() bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.broken
}
