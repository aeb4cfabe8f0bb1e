// Package native holds the hand-written Go version of each workload.
package native

// Workloads maps a workload's name to the function that runs one round of it.
var Workloads = map[string]func(round float64) float64{
	"closures":   runClosures,
	"fib":        runFib,
	"mandelbrot": runMandelbrot,
	"pipeline":   runPipeline,
	"records":    runRecords,
	"recovery":   runRecovery,
	"streams":    runStreams,
	"text":       runText,

	"counts":     runCounts,
	"grid":       runGrid,
	"scanner":    runScanner,
	"tables":     runTables,
	"trees":      runTrees,
	"validation": runValidation,
}

// Checksum runs the given number of rounds and combines their results.
func Checksum(run func(round float64) float64, rounds int) int64 {
	sum := 0.0
	for round := range rounds {
		sum = mod(sum*31+run(float64(round)), 1000003)
	}
	return int64(sum) + 2
}

// mod is the remainder of two whole numbers, the only kind the workloads need.
// math.Mod is slow enough that it would dominate the baseline.
func mod(a, b float64) float64 {
	return float64(int64(a) % int64(b))
}
