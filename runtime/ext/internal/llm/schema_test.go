package llm_test

import (
	"fmt"
	"strings"
	"testing"

	x "github.com/rillc/rillc/runtime/ext/internal/exttest"
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

func TestEveryTypeWithASchemaReachesEveryVendor(t *testing.T) {
	pair := must(core.ParamType("tuple", named("", stringType, `{}`), named("", numberType, `{}`)))
	schema := dictOf(named("note", of("optional", stringType), `{}`), named("pair", pair, `{}`),
		named("wait", core.NamedType("duration"), `{}`), named("v", core.NamedType("vector"), `{}`))
	for name, rules := range map[string][]rule{"openai": nil, "responses": responsesRules, "anthropic": anthropicRules} {
		v := vendors[name]
		s := serve(t, v.path, rules, v.says(`{"note": null, "pair": ["a", 1], "wait": "2s", "v": [0.5]}`))
		result, err := v.open(t, "", s.url).Generate(t.Context(), hi, schema)
		x.Check(t, err)
		data := get(result, "data")
		x.Call([]rill.Kind{get(data, "pair").Kind(), get(data, "wait").Kind(), get(data, "v").Kind()}, nil).Gives(t, `["tuple", "duration", "vector"]`)
		wanted, refused := []string{`"strict":true`, `"required":["note","pair","wait","v"]`}, []string{"prefixItems"}
		if name == "anthropic" {
			wanted, refused = []string{`"required":["pair","wait","v"]`}, []string{"prefixItems", "minimum", "Items"}
		}
		for i, part := range append(wanted, refused...) {
			if strings.Contains(s.bodies[0], part) != (i < len(wanted)) {
				t.Errorf("%s, as to %s: %s", name, part, s.bodies[0])
			}
		}
	}
}

func TestAToolsOptionalParameter(t *testing.T) {
	tools := echoTools(named("dry_run", of("optional", stringType), `{}`))
	for args, want := range map[string]string{
		`{}`: "null", `{"dry_run": "yes"}`: "yes", `{"dryRun": "yes"}`: "Error: in the arguments, dryRun: is unknown; did you mean dry_run?",
	} {
		s := serve(t, chatAPI.path, nil, chatCalls("f", args, ""), chatAPI.says("done"))
		resolved(t)(chatAPI.open(t, "", s.url).ToolLoop(hi, tools))
		x.Call(s.last().at("messages").items()[2].at("content"), nil).Gives(t, fmt.Sprintf("%q", want))
	}
}

func TestToolsGetNamesThatVendorsTake(t *testing.T) {
	long, tools := strings.Repeat("x", 64), map[string]rill.Value{}
	for _, key := range []string{"a.b", "a_b", long, long + "y", "天气"} {
		tools[key] = get(takesID, "f")
	}
	s := serve(t, chatAPI.path, nil, chatCalls("a_b_2", `{"id": 1}`, ""), chatAPI.says("done"))
	resolved(t)(chatAPI.open(t, "", s.url).ToolLoop(hi, rill.Dict(tools)))
	var names []node
	for _, tool := range s.last().at("tools").items() {
		names = append(names, tool.at("function", "name"))
	}
	x.Call(names, nil).Gives(t, `["a_b_2", "a_b", "`+long+`", "`+long[2:]+`_2", "tool"]`)
	x.Call(s.last().at("messages").items()[2].at("content"), nil).Gives(t, `"1"`)
}

func TestAUnionTakesTheMemberThatDropsNothing(t *testing.T) {
	x1, y := named("x", of("optional", numberType), `{}`), named("y", numberType, `{}`)
	schema := dictOf(named("v", core.UnionType(core.Value(dictOf(x1)), core.Value(dictOf(x1, y))), `{}`))
	for reply, want := range map[string]string{`{"x": 1, "y": 2}`: `{"x": 1, "y": 2}`, `{"x": 1, "z": 3}`: `{"x": 1}`} {
		s := serve(t, chatAPI.path, nil, chatAPI.says(`{"v": `+reply+`}`))
		result, err := chatAPI.open(t, "", s.url).Generate(t.Context(), hi, schema)
		x.Call(get(get(result, "data"), "v"), err).Gives(t, want)
	}
}

func TestAToolsVectorReachesTheModelAsNumbers(t *testing.T) {
	s := serve(t, chatAPI.path, nil, chatCalls("f", `{"v": [0.5, 2]}`, ""), chatAPI.says("done"))
	resolved(t)(chatAPI.open(t, "", s.url).ToolLoop(hi, echoTools(named("v", core.NamedType("vector"), `{}`))))
	x.Call(s.last().at("messages").items()[2].at("content"), nil).Gives(t, `"[0.5,2]"`)
}
