package cli

import (
	"os"
	"runtime/debug"
)

// PrepareToCompile trades memory for time, up to a point, as compiling makes much garbage and soon
// ends. It stops the world twice, which the start of a cached script is spared.
func PrepareToCompile() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetGCPercent(800)
		debug.SetMemoryLimit(512 << 20)
	}
}
