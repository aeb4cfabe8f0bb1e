// Package pipe deals with a standard output whose reader is slow, or has gone, as after `| head`.
package pipe

import (
	"errors"
	"io"
	"syscall"
	"time"
)

// ExitStatus is what a shell gives a process that SIGPIPE has ended.
const ExitStatus = 128 + 13

// WriteAll waits for a pipe that is full. Go does that itself only if it knows that the pipe does not
// block, and Node's WASI does not tell it.
func WriteAll(to io.Writer, data []byte) error {
	for {
		written, err := to.Write(data)
		if !errors.Is(err, syscall.EAGAIN) {
			return err
		}
		data = data[written:]
		time.Sleep(time.Millisecond)
	}
}
