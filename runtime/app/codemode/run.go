package codemode

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/rillc/rillc/internal/machine"
	"github.com/rillc/rillc/internal/machine/optional"
	"github.com/rillc/rillc/internal/sandbox"
	"github.com/rillc/rillc/runtime/internal/consent"
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/json"
)

// The limits on one script, beside those of package sandbox and the server's own.
const (
	maxHostCalls = 1000
	maxResult    = 256 << 10
	maxLog       = 64 << 10
)

// Run is the tool `run`. If the client gave no input, that is an empty list, as for a binary without arguments.
func (s *Server) Run(t core.Thread, source, input core.Value) (core.Value, *core.Halt) {
	ctx, cancel := withTimeToAnswer(t.Context())
	defer cancel()
	script, err := sandbox.Compile(ctx, source.Text(), sandbox.Config{Grants: s.grants, Strict: true, KeepZero: s.keepZero, Optional: optional.Function})
	if refusal, ok := errors.AsType[*sandbox.Refusal](err); ok {
		return core.Value{}, failure(core.CodeInvalidInput, "the script was not run:\n"+refusal.Error())
	}
	if err != nil {
		return core.Value{}, failure("UNAVAILABLE", "the script was not run: "+err.Error())
	}
	w := &witness{policy: &s.policy, ask: consent.From(ctx)}
	if at := slices.IndexFunc(script.Calls, s.policy.coversAnyOf); at >= 0 && w.ask == nil {
		return core.Value{}, failure("FORBIDDEN", "the script was not run: "+script.Calls[at]+" needs a person's approval, and this client cannot ask for it")
	}
	if !script.ReadsInput && input.Is(core.KindList) && input.Count() == 0 {
		input = core.Unset()
	}
	options := t.Apart()
	options.Atoms, options.MaxAllocation = script.Atoms, sandbox.MaxAllocation
	options.Log, options.Report = w.log, func(h *core.Halt) { w.log("warning: " + describeHalt(h)) }
	core.SendWarnings(options, options.Report)
	core.RequireApproval(options, w.admit)
	result, h := core.Run(ctx, options, func(t core.Thread) (core.Value, *core.Halt) { return evaluate(t, script, input) })
	return w.conclude(t, result, h)
}

// withTimeToAnswer ends a script a little before its call ends, so that the client still learns what it has done.
func withTimeToAnswer(ctx context.Context) (context.Context, context.CancelFunc) {
	deadline, has := ctx.Deadline()
	if !has {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, deadline.Add(-min(time.Until(deadline)/10, time.Second)))
}

// evaluate gives a result that is fit to send.
func evaluate(t core.Thread, script *sandbox.Script, input core.Value) (core.Value, *core.Halt) {
	result, h := script.Run(t, new(machine.Env), input)
	if h != nil || core.IsNil(result) {
		return result, h
	}
	result, h = core.Settled(t, result)
	if h != nil {
		return result, h
	}
	text, h := json.ServiceJSON(t, result)
	if h == nil && len(text.Text()) > maxResult {
		h = core.Fatal(core.CodeTooLarge, "the result has %d bytes of JSON, and the limit is %d; give less of it", len(text.Text()), maxResult)
	}
	return result, h
}

// failure makes a halt whose message the server shows to the client.
func failure(code, message string) *core.Halt {
	return core.Failure(code, message, "script", core.Value{}, nil)
}

// describeHalt gives the place in the client's script and the message.
func describeHalt(h *core.Halt) string {
	for _, frame := range h.Trace() {
		if frame.Site != nil {
			return fmt.Sprintf("%s: %s", frame.Site, h.Message())
		}
	}
	return h.Message()
}
