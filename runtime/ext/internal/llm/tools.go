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

func describeTools(closures rill.Value) ([]Tool, error) {
	if closures.Kind() != rill.KindDict {
		return nil, refuse("tools_not_dict", "the tools must be a dict of closures, not a %s", closures.Kind())
	}
	var tools []Tool
	for name, closure := range closures.Entries() {
		if name.Kind() != rill.KindString || closure.Kind() != rill.KindClosure {
			return nil, refuse("tool_not_callable", "tool %s must be a closure with a string for its name", name)
		}
		if schema, whole, ok := call.RemoteTool(closure); ok {
			tools = append(tools, Tool{Name: name.Text(), Description: closure.Description(), Input: &Schema{JSON: schema}, closure: whole, remote: true})
			continue
		}
		params, err := fieldsOf(closure)
		if err != nil {
			return nil, refuse("invalid_schema_type", "in tool %s, parameter %v", name, err)
		}
		tools = append(tools, Tool{Name: name.Text(), Description: closure.Description(), Input: schemaOf(params, false), closure: closure, params: params})
	}
	if len(tools) == 0 {
		return nil, refuse("empty_tools_dict", "the dict of tools is empty")
	}
	return tools, nil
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
	name := rill.String(request.Name)
	args, _ := call.ParseJSON(request.Arguments())
	if !l.emit("tool_call", fields{"name": name, "args": args}) {
		return Part{}, errAbandoned
	}
	result, text, err := l.invoke(ctx, request)
	halt, isHalt := errors.AsType[*rill.Error](err)
	switch {
	case err == nil:
		l.failures = 0
	case ctx.Err() != nil || isHalt && !core.Value(halt.Value()).Status().Catchable():
		return Part{}, err
	default:
		text = err.Error()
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
		result = rill.Dict(fields{"error": rill.String(text)})
	}
	if !l.emit("tool_result", fields{"name": name, "result": result}) {
		return Part{}, errAbandoned
	}
	return Part{Type: ToolResult, ID: request.ID, IsError: err != nil, Parts: []Part{{Type: Text, Text: text}}}, nil
}

var errUnknownTool = errors.New("there is no such tool")

// invoke calls a tool with the JSON that a model wrote, and gives its result, also as text.
func (l *loop) invoke(ctx context.Context, request Part) (result rill.Value, text string, err error) {
	var names []string
	for _, tool := range l.Tools {
		names = append(names, tool.Name)
	}
	at := slices.Index(names, request.Name)
	if at < 0 {
		return result, "", fmt.Errorf("%w as %q; the tools are %s", errUnknownTool, request.Name, strings.Join(names, ", "))
	}
	if result, err = l.Tools[at].run(ctx, cmp.Or(strings.TrimSpace(string(request.Input)), "{}")); err != nil {
		return result, "", err
	}
	if call.IsNil(result) {
		return result, "null", nil
	}
	if data, err := result.MarshalJSON(); err == nil && result.Kind() != rill.KindString {
		return result, string(data), nil
	}
	return result, result.String(), result.Err()
}

func (t Tool) run(ctx context.Context, arguments string) (rill.Value, error) {
	parse := call.ParseJSON
	if t.remote {
		parse = call.ParseExactJSON
	}
	object, err := parse([]byte(arguments))
	if err != nil {
		return object, fmt.Errorf("in the arguments, %w", err)
	}
	if t.remote { // The tool's server checks the arguments against its own schema.
		return t.closure.Call(ctx, object)
	}
	args, err := validator{}.fields(object, t.params)
	if err != nil {
		return object, fmt.Errorf("in the arguments, %w", err)
	}
	return t.closure.CallNamed(ctx, args)
}
