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

// WriteAll writes all of data, and tries again while a non-blocking pipe is full. Go waits by itself only if it
// knows that the pipe is non-blocking, and Node's WASI does not tell it so.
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
