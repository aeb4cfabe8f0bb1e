//go:build !js

package pipe

import (
	"os"
	"os/signal"
	"syscall"
)

// FailWrites makes a write to a closed pipe an error, where it would end the process. Deferred calls can then run.
func FailWrites() { signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) }
