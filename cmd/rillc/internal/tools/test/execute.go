package test

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/rillc/rillc/cmd/rillc/internal/cache"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/suite"
	"github.com/rillc/rillc/runtime/testrun"
)

// result is a test's outcome, as --format json prints it.
type result struct {
	Test    string           `json:"test"`
	File    string           `json:"file"`
	Line    int              `json:"line"`
	Status  string           `json:"status"`
	Seconds float64          `json:"seconds"`
	Error   *testrun.Failure `json:"error,omitempty"`
	Logs    []string         `json:"logs,omitempty"`
	// Output is what the process printed: a live host's words, a warning, or why it crashed.
	Output string `json:"output,omitempty"`

	noTest bool
}

// execute runs one test in a process of its own, in the suite's folder.
func (t *tester) execute(ctx context.Context, binary, dir, file string, test suite.Test) (result, error) {
	store, err := cache.Locate()
	if err != nil {
		return result{}, err
	}
	work, err := store.WorkDir()
	if err != nil {
		return result{}, err
	}
	defer func() { _ = os.RemoveAll(work) }()
	recording, err := filepath.Abs(filepath.Join(strings.TrimSuffix(file, ".rill")+".recorded", test.Name+".jsonl"))
	if err != nil {
		return result{}, err
	}
	request := testrun.Request{Test: test.Name, Live: t.live, Record: t.record, Recording: recording, Outcome: filepath.Join(work, "outcome.json")}
	argument, err := json.Marshal(request)
	if err != nil {
		return result{}, err
	}
	var printed headWriter
	cmd := exec.CommandContext(ctx, binary, string(argument))
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = dir, &printed, &printed, time.Second
	began := time.Now()
	if err := cmd.Start(); err != nil {
		return result{}, fmt.Errorf("cannot start %s: %w; set RILLC_CACHE to a folder that programs may run from", binary, err)
	}
	_ = cmd.Wait() // the outcome tells more than the status
	if ctx.Err() != nil {
		return result{}, ctx.Err()
	}
	var outcome testrun.Outcome
	if data, err := os.ReadFile(request.Outcome); err != nil || json.Unmarshal(data, &outcome) != nil {
		outcome.Failure = &testrun.Failure{Code: testrun.CodeFailed, Message: "the test's process ended early: " + cmd.ProcessState.String()}
	}
	t.coverage.add(outcome.Probes)
	r := result{
		Test: test.Name, Line: test.Line, Status: "pass", Seconds: math.Round(time.Since(began).Seconds()*1000) / 1000,
		Error: outcome.Failure, Logs: outcome.Logs, Output: string(printed), noTest: outcome.NoTest,
	}
	if r.Error != nil {
		r.Status = "fail"
	}
	return r, nil
}

// headWriter keeps the start of an output of any length.
type headWriter []byte

func (w *headWriter) Write(data []byte) (int, error) {
	const most = 16 << 10
	*w = append(*w, data[:min(len(data), most-len(*w))]...)
	return len(data), nil
}
