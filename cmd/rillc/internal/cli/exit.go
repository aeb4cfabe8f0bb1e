// Package cli has what the subcommands share: flags, the printing of diagnostics, and exit statuses.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/rillc/rillc/cmd/rillc/internal/driver"
)

const (
	statusFailed = 1
	statusUsage  = 2
	// statusSignal is added to the number of the signal that ended a command.
	statusSignal = 128
)

// tidyTime is how long an interrupted command may take to end. The compiler's own phases do not
// look at a context.
const tidyTime = 3 * time.Second

// Exit ends a command with a status, once all has been said.
type Exit int

func (e Exit) Error() string { return fmt.Sprintf("exit status %d", int(e)) }

// ErrReported fails a command whose diagnostics are printed.
const ErrReported = Exit(statusFailed)

type usageError struct{ error }

// Usage marks the error of a wrong call, which exits with 2 and points to the help.
func Usage(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// Execute runs the command line, prints what went wrong, and gives the exit status.
func Execute(root *cobra.Command) int {
	root.SilenceErrors, root.SilenceUsage = true, true
	// What fails before this hook is cobra's verdict on the call.
	started := false
	root.PersistentPreRun = func(*cobra.Command, []string) { started = true }

	var cmd *cobra.Command
	err := driver.Protect(func() (err error) {
		cmd, err = root.ExecuteC()
		return err
	})
	if err == nil {
		return 0
	}
	if exit, ok := errors.AsType[Exit](err); ok {
		return int(exit)
	}
	for _, each := range split(err) {
		fmt.Fprintln(os.Stderr, "rillc:", strings.TrimSpace(each.Error()))
	}
	if _, usage := errors.AsType[usageError](err); cmd != nil && (usage || !started) {
		fmt.Fprintf(os.Stderr, "Run '%s --help' for usage.\n", cmd.CommandPath())
		return statusUsage
	}
	if _, unreadable := errors.AsType[*driver.ReadError](err); unreadable {
		return statusUsage
	}
	return statusFailed
}

// split undoes errors.Join.
func split(err error) []error {
	joined, ok := err.(interface{ Unwrap() []error })
	if !ok {
		return []error{err}
	}
	var all []error
	for _, each := range joined.Unwrap() {
		all = append(all, split(each)...)
	}
	return all
}

// Interruptible does work that has to tidy up after itself. SIGINT and SIGTERM cancel its
// context, and then end the command as they would have.
func Interruptible(ctx context.Context, work func(context.Context) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	defer signal.Stop(signals)
	go func() {
		select {
		case got := <-signals:
			signal.Stop(signals) // a second one is obeyed at once
			number, _ := got.(syscall.Signal)
			status := statusSignal + int(number)
			cancel(Exit(status))
			time.AfterFunc(tidyTime, func() { os.Exit(status) })
		case <-ctx.Done():
		}
	}()
	err := work(ctx)
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}
