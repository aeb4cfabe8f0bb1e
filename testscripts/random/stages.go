package random

import (
	"strconv"
	"strings"
)

// StagesInput is the standard input of the scripts of Stages.
const StagesInput = "4\n7\n1\n7\n0\n9\n3\n2.5\n8\n5\n"

// In a stage, N is a small number. Each takes numbers and gives numbers, but may halt.
var (
	numberStages = []string{
		"seq({ $ * N })", "fan({ $ + N })", "filter({ $ > N })", "filter({ $ % 2 == 1 })", "skip(N)", "take(N + 3)", "unique", "sort",
		"seq({ 12 / ($ - N) })", "seq({ log($) })", "seq({ ($ == N) ? break\n$ })", "acc(0, { $@ + $ })", "enumerate -> seq({ $.index * $.value })",
		"lazy::map({ $ - N })", "lazy::filter({ $ != N })", "lazy::map({ log($) })", "lazy::batch(N + 1) -> lazy::flatten", "batch(2) -> flatten",
	}
	lastStages = []string{
		"seq({ $ })", "seq({ $ }) -> .len", "fold(0, { $@ * 2 + $ })", "fold(list[], { list[$, ...$@] })", "fold(0, { log($@ + $) })",
		"sum", "sum({ $ * N })", "min", "max({ 0 - $ })", "find({ $ > N })", "some({ $ == N })", "every({ $ != N })",
		`count_by({ "{$ % 3}" })`, `group_by({ "{$ > N}" })`, `fold(dict[], { put($@, "{$}", $@.len) })`,
	}
)

// Stages gives a script that sends the lines of standard input through operators and the library's
// functions, which the optimiser joins into loops.
func Stages(seed uint64) string {
	g := newGenerator(seed)
	stages := []string{"stdio::lines()"}
	for range g.IntN(3) {
		stages = append(stages, pick(g, []string{"skip(N)", "skip(N)", `filter({ $ != "N" })`, `seq({ "N{$}" })`, "take(N + 4)"}))
	}
	stages = append(stages, pick(g, []string{"seq({ $ -> number })", "fan({ $ -> number })", "lazy::map({ $ -> number })"}))
	for range g.IntN(4) {
		stages = append(stages, pick(g, numberStages))
	}
	stages = append(stages, pick(g, lastStages))
	for i, stage := range stages {
		stages[i] = strings.ReplaceAll(stage, "N", strconv.Itoa(g.IntN(5)))
	}
	return strings.Join(stages, "\n  -> ") + "\n"
}
