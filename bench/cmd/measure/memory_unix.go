//go:build unix

package main

import (
	"runtime"
	"syscall"
)

func peakMegabytes(command ...string) float64 {
	_, state := run(".", command...)
	peak := float64(state.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS == "darwin" {
		return peak / (1 << 20)
	}
	return peak / (1 << 10)
}
