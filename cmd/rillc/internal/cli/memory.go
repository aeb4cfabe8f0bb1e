package cli

import (
	"math"
	"os"
	"runtime/debug"
)

// PrepareToCompile trades memory for time, up to a point, as compiling makes much garbage and soon
// ends. It stops the world twice, which the start of a cached script is spared.
func PrepareToCompile() {
	if !isCollectorSet() {
		debug.SetGCPercent(800)
		debug.SetMemoryLimit(512 << 20)
	}
}

// FinishCompiling undoes PrepareToCompile, before a script runs in this process.
func FinishCompiling() {
	if !isCollectorSet() {
		debug.SetGCPercent(100)
		debug.SetMemoryLimit(math.MaxInt64)
	}
}

func isCollectorSet() bool { return os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" }
