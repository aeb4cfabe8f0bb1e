// Package exec is the extension of that name: one function for each configured command.
//
// No shell is involved, so an argument is always one argument, whatever it holds.
package exec

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/ext/internal/config"
	"github.com/rillc/rillc/runtime/ext/internal/process"
	"github.com/rillc/rillc/runtime/internal/attempt"
	"github.com/rillc/rillc/runtime/rill"
)

// pipeGrace is how long a command's children may keep its output open after it has ended.
const pipeGrace = time.Second

// stoppedCodes are the exit codes after SIGHUP, SIGINT, SIGKILL and SIGTERM, which may have been meant for this process too.
var stoppedCodes = []int{129, 130, 137, 143}

// Extension is one mount of exec.
type Extension struct{ commands map[string]command }

type command struct {
	config.Command
	name string
	env  []string
}

// New makes a mount from its config.
func New(data []byte) (*Extension, error) {
	var c config.Exec
	if err := config.Decode(data, &c); err != nil {
		return nil, err
	}
	e := &Extension{commands: map[string]command{}}
	for name, declared := range c.Commands {
		cmd := command{Command: declared, name: name, env: []string{}} // A nil env would inherit.
		cmd.Timeout = cmp.Or(cmd.Timeout, c.Timeout)
		cmd.MaxBuffer = cmp.Or(cmd.MaxBuffer, c.MaxOutputSize)
		cmd.Cwd, _ = filepath.Abs(cmd.Cwd) // Without a working directory it is "", which is the same one.
		if c.InheritEnv {
			cmd.env = os.Environ()
		} else if path, ok := os.LookupEnv("PATH"); ok { // Scripts and wrappers start other programs by name.
			cmd.env = append(cmd.env, "PATH="+path)
		}
		for _, key := range slices.Sorted(maps.Keys(cmd.Env)) {
			cmd.env = append(cmd.env, key+"="+cmd.Env[key])
		}
		e.commands[name] = cmd
	}
	return e, nil
}

// Close does nothing: a command ends with its call.
func (*Extension) Close() error { return nil }

// Command describes a configured command.
type Command struct {
	Name        string `json:"name"`
	Description string `json:"description"`
}

// Commands lists the configured commands.
func (e *Extension) Commands() []Command {
	list := []Command{}
	for _, name := range slices.Sorted(maps.Keys(e.commands)) {
		list = append(list, Command{name, e.commands[name].Description})
	}
	return list
}

// Call runs a configured command, with an optional list of arguments and optional text for its
// standard input. It gives stdout, stderr and exit_code; a code other than 0 is no failure.
func (e *Extension) Call(ctx context.Context, name string, args ...rill.Value) (rill.Value, error) {
	c, ok := e.commands[name]
	if !ok {
		return rill.Value{}, call.Unknown(name)
	}
	given := []rill.Value{rill.List(), rill.String("")}
	copy(given, args)
	list, stdin := given[0], given[1]
	switch {
	case list.Kind() != rill.KindList:
		return rill.Value{}, call.Mismatch("%s takes its arguments as a list, not a %s", name, list.Kind())
	case stdin.Kind() != rill.KindString:
		return rill.Value{}, call.Mismatch("%s takes its stdin as a string, not a %s", name, stdin.Kind())
	case stdin.Text() != "" && !c.Stdin:
		return rill.Value{}, c.refuse("stdin_not_supported", `takes no stdin; set "stdin": true in its config`)
	}
	words, err := c.words(list)
	if err = cmp.Or(call.AtMost(len(given), len(args)), err); err != nil {
		return rill.Value{}, err
	}
	return c.run(ctx, words, stdin.Text())
}

// words converts the arguments to strings, and checks them against allowedArgs and blockedArgs. An error gives
// an argument's position and not its text, which is often a secret.
func (c command) words(list rill.Value) ([]string, error) {
	var words []string
	for i, item := range list.Items() {
		word, ok := call.Scalar(item)
		switch {
		case !ok:
			return nil, call.Mismatch("argument %d of %s is a %s; it must be a string, a number or a bool", i+1, c.name, item.Kind())
		case strings.ContainsRune(word, 0):
			return nil, c.refuse("invalid_argument", "cannot take a NUL in argument %d", i+1)
		case c.AllowedArgs != nil && !slices.Contains(c.AllowedArgs, word):
			return nil, c.refuse("arg_not_allowed", "does not have argument %d in its allowedArgs", i+1)
		case slices.ContainsFunc(c.BlockedArgs, func(blocked string) bool { return matchesBlocked(word, blocked) }):
			return nil, c.refuse("arg_blocked", "has argument %d in its blockedArgs", i+1)
		}
		words = append(words, word)
	}
	return words, nil
}

// matchesBlocked reports whether word is the blocked argument, either alone or with a value attached, as in
// --out=x or -ox.
func matchesBlocked(word, blocked string) bool {
	rest, ok := strings.CutPrefix(word, blocked)
	short := len(blocked) == 2 && blocked[0] == '-' && blocked[1] != '-'
	return ok && (rest == "" || rest[0] == '=' || short)
}

func (c command) run(ctx context.Context, words []string, stdin string) (rill.Value, error) {
	timed, cancel := context.WithTimeoutCause(ctx, c.Timeout.Duration(),
		call.Fail(call.Timeout, "command_timeout", "%s took longer than its timeout of %d ms", c.name, c.Timeout))
	defer cancel()
	running, stop := context.WithCancelCause(timed)
	defer stop(nil)
	overflow := func() { stop(c.refuse("output_too_large", "wrote more than its maxBuffer of %d bytes", c.MaxBuffer)) }
	stdout, stderr := &output{remaining: c.MaxBuffer, overflow: overflow}, &output{remaining: c.MaxBuffer, overflow: overflow}

	cmd := exec.CommandContext(running, c.Binary, words...)
	cmd.Dir, cmd.Env, cmd.WaitDelay = c.Cwd, c.env, pipeGrace
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(stdin), stdout, stderr
	err := isolate(cmd)
	journaled := attempt.From(ctx)
	if err == nil && journaled != nil {
		err = process.RunTied(cmd) // Or else it would go on beside its repeat, if this process is killed.
	} else if err == nil {
		err = cmd.Run()
	}
	if running.Err() != nil || errors.Is(err, exec.ErrWaitDelay) {
		_ = process.EndGroup(cmd) // Children may be left even if the command itself ended in time.
	}
	switch {
	case running.Err() != nil:
		return rill.Value{}, cmp.Or(ctx.Err(), context.Cause(running))
	case cmd.ProcessState == nil:
		return rill.Value{}, c.notStarted(err)
	}
	if code := exitCode(cmd.ProcessState); code != 0 && journaled != nil {
		journaled.Settle(ctx, slices.Contains(stoppedCodes, code))
	}
	return rill.Dict(map[string]rill.Value{
		"stdout":    rill.String(stdout.data.String()),
		"stderr":    rill.String(stderr.data.String()),
		"exit_code": rill.Number(float64(exitCode(cmd.ProcessState))),
	}), nil
}

func (c command) notStarted(err error) error {
	if info, statErr := os.Stat(cmp.Or(c.Cwd, ".")); statErr != nil || !info.IsDir() {
		return c.refuse("cwd_not_found", "has a cwd that is not a folder")
	}
	if errors.Is(err, exec.ErrNotFound) || errors.Is(err, fs.ErrNotExist) {
		return c.refuse("binary_not_found", "has a binary that was not found")
	}
	return call.Fail(call.Unavailable, "spawn_failed", "%s did not start: %v", c.name, call.Cause(err))
}

func (c command) refuse(kind, format string, args ...any) error {
	return call.Fail(call.InvalidInput, kind, "command "+c.name+" "+format, args...)
}

// output collects what a command writes, up to a bound.
type output struct {
	data      bytes.Buffer
	remaining int64
	overflow  func()
}

func (o *output) Write(p []byte) (int, error) {
	o.remaining -= int64(len(p))
	if o.remaining < 0 {
		o.overflow()
		return len(p), nil
	}
	return o.data.Write(p)
}
