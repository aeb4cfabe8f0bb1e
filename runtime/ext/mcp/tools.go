package mcp

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"

	sdk "github.com/modelcontextprotocol/go-sdk/mcp"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/rill"
)

var kindsOfJSON = map[string]rill.Kind{
	"string": rill.KindString, "number": rill.KindNumber, "integer": rill.KindNumber, "boolean": rill.KindBool,
	"object": rill.KindDict, "array": rill.KindList,
}

// tool makes the function for a tool. It has a parameter for each property of the schema, in the order that the
// server wrote them.
func (s *server) tool(t *sdk.Tool, written json.RawMessage) *function {
	f := &function{name: t.Name, description: t.Description, result: rill.KindAny, schema: cmp.Or(string(written), "{}")}
	if t.OutputSchema != nil {
		data, _ := json.Marshal(t.OutputSchema) // It was read from JSON.
		f.outputSchema = string(data)
	}
	schema := call.SchemaRoot(f.schema)
	properties, _ := call.ParseExactJSON(schema["properties"]) // What is no schema has no properties.
	required, _ := call.ParseExactJSON(schema["required"])
	for name, property := range properties.Entries() {
		typ, _ := property.Get("type")
		description, _ := property.Get("description")
		f.params = append(f.params, param{
			schema: property,
			name:   name.Text(), description: description.Text(), kind: cmp.Or(kindsOfJSON[typ.Text()], rill.KindAny),
			optional: !slices.ContainsFunc(required.Items(), func(r rill.Value) bool { return r.Text() == name.Text() }),
		})
	}
	f.run = func(ctx context.Context, args rill.Value) (rill.Value, error) {
		what := "tool " + t.Name
		arguments, err := args.MarshalJSON()
		if err != nil {
			return rill.Value{}, invalidInput("%s: %v", what, err)
		}
		return s.do(ctx, what, func(ctx context.Context, session *sdk.ClientSession) (rill.Value, error) {
			result, err := session.CallTool(ctx, &sdk.CallToolParams{Name: t.Name, Arguments: json.RawMessage(arguments)})
			switch {
			case err != nil:
				return rill.Value{}, err
			case result.IsError:
				return rill.Value{}, call.Fail(call.Unavailable, "tool_error", "%s failed: %s", what, s.secrets.Blank(cmp.Or(textOf(result.Content), "it gave no reason")))
			}
			return toolResult(result)
		})
	}
	return f
}

func (s *server) prompt(p *sdk.Prompt) *function {
	f := &function{name: p.Name, description: p.Description, result: rill.KindList}
	for _, argument := range p.Arguments {
		if argument != nil {
			f.params = append(f.params, param{name: argument.Name, description: argument.Description, kind: rill.KindString, optional: !argument.Required})
		}
	}
	f.run = func(ctx context.Context, args rill.Value) (rill.Value, error) {
		request := &sdk.GetPromptParams{Name: p.Name, Arguments: map[string]string{}}
		for name, value := range args.Entries() {
			request.Arguments[name.Text()] = value.Text()
		}
		return s.do(ctx, "prompt "+p.Name, func(ctx context.Context, session *sdk.ClientSession) (rill.Value, error) {
			result, err := session.GetPrompt(ctx, request)
			if err != nil {
				return rill.Value{}, err
			}
			var messages []rill.Value
			for _, m := range result.Messages {
				if m != nil {
					messages = append(messages, record("role", string(m.Role), "content", textOf([]sdk.Content{m.Content})))
				}
			}
			return rill.List(messages...), nil
		})
	}
	return f
}
