package app

import (
	"encoding/binary"
	"math"
	"syscall"
)

// allowedMemory returns the machine's physical memory. macOS enforces no ulimit on memory.
func allowedMemory() uint64 {
	// Sysctl treats the 64-bit number as a C string, and drops its last byte, which is 0.
	bytes, err := syscall.Sysctl("hw.memsize")
	if err != nil || len(bytes) < 7 {
		return math.MaxUint64
	}
	return binary.LittleEndian.Uint64([]byte(bytes + "\x00"))
}
