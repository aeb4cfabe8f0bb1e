//go:build !linux && !darwin && !windows

package app

import "math"

// allowedMemory cannot be found on this system, so only RILL_MAX_MEMORY sets a limit.
func allowedMemory() uint64 { return math.MaxUint64 }
