package app

import (
	"encoding/binary"
	"math"
	"syscall"
)

// allowedMemory is the machine's. macOS enforces no ulimit on memory.
func allowedMemory() uint64 {
	// Sysctl takes the number for text, and drops its last byte, which is 0.
	bytes, err := syscall.Sysctl("hw.memsize")
	if err != nil || len(bytes) < 7 {
		return math.MaxUint64
	}
	return binary.LittleEndian.Uint64([]byte(bytes + "\x00"))
}
