// Package idiomatic holds the scripts of tight, algorithms and programs as an engineer writes them in Go:
// with ints, and with slices and maps that change in place.
package idiomatic

// Workloads maps a script's name to the function that runs one round of it.
var Workloads = map[string]func(round int) int{
	"accounts": runAccounts,
	"collatz":  runCollatz,
	"queens":   runQueens,
	"search":   runSearch,
	"stack":    runStack,

	"bigrams":      runBigrams,
	"bisect":       runBisect,
	"brackets":     runBrackets,
	"bytecode":     runBytecode,
	"cache":        runCache,
	"digits":       runDigits,
	"groups":       runGroups,
	"heap":         runHeap,
	"insertion":    runInsertion,
	"life":         runLife,
	"matrix":       runMatrix,
	"memo":         runMemo,
	"mergesort":    runMergeSort,
	"permutations": runPermutations,
	"runlength":    runRunLength,
	"sieve":        runSieve,
	"subsequence":  runSubsequence,
	"toposort":     runTopoSort,
	"unionfind":    runUnionFind,

	"calculator": runCalculator,
	"components": runComponents,
	"dijkstra":   runDijkstra,
	"kmeans":     runKMeans,
	"kmp":        runKMP,
	"nbody":      runNBody,
	"quicksort":  runQuicksort,
	"shuffle":    runShuffle,
	"sudoku":     runSudoku,
	"tokenizer":  runTokenizer,
}

const modulus = 1000003

// Checksum runs the given number of rounds and combines their results.
func Checksum(run func(round int) int, rounds int) int64 {
	sum := 0
	for round := range rounds {
		sum = (sum*31 + run(round)) % modulus
	}
	return int64(sum) + 2
}
