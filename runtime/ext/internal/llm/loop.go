package llm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

// ToolLoop lets the model call the closures of a dict until it answers. The last argument is
// the most turns to take, or a dict of options. The stream gives text_delta, tool_call and
// tool_result events, and resolves to the result, with its turns.
func (c Chat) ToolLoop(prompt, tools rill.Value, maxTurns ...rill.Value) (rill.Stream, error) {
	if len(maxTurns) == 1 && maxTurns[0].Kind() == rill.KindNumber {
		maxTurns = []rill.Value{rill.Dict(fields{"max_turns": maxTurns[0]})}
	}
	t, err := c.begin(prompt, maxTurns)
	if err != nil {
		return nil, err
	}
	if t.Tools, err = describeTools(tools); err != nil {
		return nil, err
	}
	return stream(func(ctx context.Context, yield func(rill.Value) bool) (rill.Value, error) {
		return (&loop{exchange: t, yield: yield}).run(ctx)
	}), nil
}

type loop struct {
	*exchange
	yield func(rill.Value) bool
	// failures counts the calls that have failed since one worked.
	failures int64
}

func (l *loop) run(ctx context.Context) (rill.Value, error) {
	for turns := int64(1); ; turns++ {
		err := l.ask(ctx, func(text string) bool { return l.emit("text_delta", fields{"text": rill.String(text)}) })
		var results []Part
		for _, part := range l.last.Parts {
			// The arguments in a truncated reply may be cut short, so nothing in it is run.
			if err == nil && part.Type == ToolUse && !l.last.Truncated {
				var result Part
				result, err = l.use(ctx, part)
				results = append(results, result)
			}
		}
		summary := fields{"turns": rill.Number(float64(turns))}
		if err != nil || results == nil {
			return l.result(summary), err
		}
		l.Messages = append(slices.Clip(l.Messages), Message{User, results})
		if turns == l.maxTurns {
			summary["stop_reason"] = rill.String("max_turns")
			return l.result(summary), nil
		}
	}
}

func (l *loop) emit(kind string, event fields) bool {
	event["type"] = rill.String(kind)
	return l.yield(rill.Dict(event))
}

// use runs one tool call, and returns its result as a part. A failure that a guard could catch is reported to
// the model, which may try again, until maxErrors calls in a row have failed.
func (l *loop) use(ctx context.Context, request Part) (Part, error) {
	tool, err := l.find(request.Name)
	name := rill.String(tool.key)
	args, _ := call.ParseJSON(request.Arguments())
	if !l.emit("tool_call", fields{"name": name, "args": args}) {
		return Part{}, errAbandoned
	}
	var result rill.Value
	var parts []Part
	if err == nil {
		result, parts, err = tool.run(ctx, cmp.Or(strings.TrimSpace(string(request.Input)), "{}"))
	}
	halt, isHalt := errors.AsType[*rill.Error](err)
	switch {
	case err == nil:
		l.failures = 0
	case ctx.Err() != nil || isHalt && !core.Value(halt.Value()).Status().Catchable():
		return Part{}, err
	default:
		text := err.Error()
		if isHalt { // Without the script's file and line.
			text = cmp.Or(halt.Message, "#"+halt.Code)
		}
		l.failures++
		if l.failures >= l.maxErrors {
			if errors.Is(err, errUnknownTool) {
				return Part{}, call.Fail(call.NotFound, "unknown_tool", "the model called %q, which is not among the tools", request.Name)
			}
			return Part{}, call.Fail(call.Unavailable, "consecutive_tool_errors", "%d tool calls in a row failed; the last, of %s: %s", l.failures, name, text)
		}
		result, parts = rill.Dict(fields{"error": rill.String(text)}), []Part{{Type: Text, Text: text}}
	}
	if !l.emit("tool_result", fields{"name": name, "result": result}) {
		return Part{}, errAbandoned
	}
	return Part{Type: ToolResult, ID: request.ID, IsError: err != nil, Parts: parts}, nil
}

var errUnknownTool = errors.New("there is no such tool")

// find gives the tool that a model has named.
func (l *loop) find(name string) (Tool, error) {
	var names []string
	for _, tool := range l.Tools {
		if tool.Name == name {
			return tool, nil
		}
		names = append(names, tool.Name)
	}
	return Tool{key: name}, fmt.Errorf("%w as %q; the tools are %s", errUnknownTool, name, strings.Join(names, ", "))
}
