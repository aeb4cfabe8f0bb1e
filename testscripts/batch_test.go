package testscripts

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// patience is how long a script may run before it counts as hung.
const patience = 2 * time.Minute

// batch checks many cases with one Go build.
type batch struct {
	// dir is where rillc and the scripts run.
	dir        string
	env, flags []string
	cases      []*testCase
	// interprets has the cases run on the evaluator, in place of a binary.
	interprets bool

	scratch string
}

func caseName(i int) string { return fmt.Sprintf("case%d", i+1) }

func (b *batch) path(i int) string { return filepath.Join(b.scratch, caseName(i)+".rill") }

// faults gives a description of each expectation that is not met.
func (b *batch) faults() []string {
	var err error
	if b.scratch, err = os.MkdirTemp("", "rillc-batch-"); err != nil {
		return []string{err.Error()}
	}
	defer func() { _ = os.RemoveAll(b.scratch) }()

	accepted, faults, err := b.check()
	if err != nil {
		return []string{err.Error()}
	}
	if b.interprets {
		return append(faults, b.interpret(accepted)...)
	}
	faults = append(faults, b.buildAndRun(accepted)...)
	if len(faults) == 0 && os.Getenv("RILLC_TEST_NO_OPT") != "" {
		for _, fault := range b.buildAndRun(accepted, "--no-opt") {
			faults = append(faults, "with --no-opt: "+fault)
		}
	}
	return faults
}

// check judges the diagnostics, and gives the cases that have no error.
func (b *batch) check() (accepted []int, faults []string, err error) {
	args := append([]string{"check", "--format=json"}, b.flags...)
	for i, c := range b.cases {
		if err := os.WriteFile(b.path(i), []byte(c.source), 0o666); err != nil {
			return nil, nil, err
		}
		args = append(args, b.path(i))
	}
	stdout, stderr, err := output(b.command(context.Background(), shared.rillc, args...))
	if err != nil || stderr != "" {
		return nil, nil, errors.Join(err, fmt.Errorf("rillc check: %s", b.located(stderr)))
	}
	found, err := decodeLines[diagnostic](stdout)
	for i, c := range b.cases {
		own := slices.DeleteFunc(slices.Clone(found), func(d diagnostic) bool { return d.File != b.path(i) })
		faults = append(faults, c.judgeDiagnostics(own)...)
		if !slices.ContainsFunc(own, func(d diagnostic) bool { return d.Severity == "error" }) && len(c.noted("Error")) == 0 {
			accepted = append(accepted, i)
		}
	}
	return accepted, faults, err
}

func (b *batch) buildAndRun(accepted []int, flags ...string) (faults []string) {
	if len(accepted) == 0 {
		return nil
	}
	binary := filepath.Join(b.scratch, "app.exe")
	args := slices.Concat([]string{"build", "--format=json", "-o", binary}, flags, b.flags)
	for _, i := range accepted {
		args = append(args, b.path(i))
	}
	if out, err := b.command(context.Background(), shared.rillc, args...).CombinedOutput(); err != nil {
		_, failure, _ := strings.Cut(string(out), "rillc: ") // past the warnings
		return []string{fmt.Sprintf("rillc build: %v\n%s", err, b.locatedGo(b.located(failure), accepted))}
	}
	for _, i := range accepted {
		var choice []string
		if len(accepted) > 1 {
			choice = append(choice, caseName(i))
		}
		faults = append(faults, b.run(b.cases[i], b.path(i), binary, choice)...)
	}
	return faults
}

func (b *batch) interpret(accepted []int) (faults []string) {
	for _, i := range accepted {
		faults = append(faults, b.run(b.cases[i], b.path(i), shared.rillc, slices.Concat([]string{"run", "--interpret"}, b.flags, []string{b.path(i)}))...)
	}
	return faults
}

func (b *batch) run(c *testCase, path, binary string, args []string) []string {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	cmd := b.command(ctx, binary, append(args, strings.Fields(strings.Join(c.texts("Args"), " "))...)...)
	cmd.Env = slices.Concat(cmd.Env, []string{"RILL_FORMAT=json"}, c.texts("Env"))
	var stdin bytes.Buffer
	for _, text := range c.texts("Stdin") {
		line, _ := unquoted(text)
		stdin.WriteString(line + "\n")
	}
	cmd.Stdin = &stdin
	stdout, stderr, err := output(cmd)
	if err != nil {
		return []string{c.fault(0, "%v\n%s", errors.Join(err, ctx.Err()), stderr)}
	}
	// A trace names the script, so give it a name that does not depend on the batch.
	events, err := decodeLines[event](strings.NewReplacer(path, "script.rill", filepath.Base(path), "script.rill").Replace(stdout))
	if err != nil {
		return []string{c.fault(0, "%v", err)}
	}
	faults := c.judgeRun(events)
	if len(faults) > 0 && stderr != "" {
		faults = append(faults, stderr)
	}
	return faults
}

// located puts each case's own place for its scratch file.
func (b *batch) located(text string) string {
	for i, c := range b.cases {
		text = strings.ReplaceAll(text, b.path(i), fmt.Sprintf("%s:%d", c.file, c.firstLine))
	}
	return text
}

// locatedGo does the same for the generated files in the Go compiler's messages.
func (b *batch) locatedGo(text string, accepted []int) string {
	for n, i := range accepted {
		text = strings.ReplaceAll(text, fmt.Sprintf("./rill_script%d.go", n+1), fmt.Sprintf("%s:%d: its Go", b.cases[i].file, b.cases[i].firstLine))
	}
	return text
}

func (b *batch) command(ctx context.Context, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.Env = b.dir, b.env
	return cmd
}

// output fails only if the command did not exit by itself.
func output(cmd *exec.Cmd) (stdout, stderr string, err error) {
	var out, complaints strings.Builder
	cmd.Stdout, cmd.Stderr = &out, &complaints
	if err = cmd.Run(); cmd.ProcessState != nil && cmd.ProcessState.Exited() {
		err = nil
	}
	return out.String(), complaints.String(), err
}

func decodeLines[T any](text string) ([]T, error) {
	var all []T
	for line := range strings.Lines(text) {
		var item T
		if err := json.Unmarshal([]byte(line), &item); err != nil {
			return nil, fmt.Errorf("%w in %q", err, line)
		}
		all = append(all, item)
	}
	return all, nil
}
