package typecheck

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

const useJSON = "use a type that JSON has, such as string, and convert the value afterwards"

// checkModelCall warns of a type for `generate`, or a tool for `tool_loop`, that has no JSON Schema. The call
// would fail before any model is asked, and a ?? would hide that.
func (c *checker) checkModelCall(n parser.Node, fn hostFunction, args []argument) {
	isModel := slices.ContainsFunc(c.hostNamed(fn.host).Funcs, func(other *ir.HostFunc) bool { return other.GivesData })
	if !isModel || len(args) < 2 {
		return
	}
	var faults []fault
	refuse := func(problem, hint string) {
		faults = append(faults, c.fault(args[1].from, idNoSchema, problem+", so no model is asked", hint))
	}
	switch given := args[1].value; {
	case given == nil, c.expected:
	case fn.GivesData && is(given, ir.TypeValue) && given.Denotes != nil:
		if typ := given.Denotes; !is(typ, ir.Keyed) || typ.Keys == ir.AnyKeys {
			refuse("the schema is not a dict type with fields", "put the type in a field, as in dict(items: list(string))")
		} else if path, kinds := withoutJSON(typ.Fields, 0); kinds != 0 {
			refuse("JSON has no "+kinds.String()+" for the field `"+path+"`", useJSON)
		}
	case fn.Name == "tool_loop" && is(given, ir.Dict):
		for _, tool := range given.Fields {
			if tool.Schema == nil {
				continue
			}
			if is(tool.Schema, ir.Valid&^ir.Closure) {
				refuse("the tool `"+tool.Name+"` is not a closure", `.name runs a closure that has no parameters; write ["name"] for the closure itself`)
			} else if path, kinds := withoutJSON(tool.Schema.Params, 0); kinds != 0 {
				refuse("JSON has no "+kinds.String()+" for the parameter `"+path+"` of the tool `"+tool.Name+"`", useJSON)
			}
		}
	}
	c.judge(question{n, schemaPart}, faults...)
}

// inJSON is the kinds that can be read from JSON. It follows Unwritable in runtime/internal/shape.
const inJSON = ir.Scalars | ir.List | ir.Tuple | ir.Keyed | ir.Datetime | ir.Duration | ir.Vector

// withoutJSON finds a required field that no JSON can fit, and gives its path and its kinds, or else no kinds.
func withoutJSON(fields []ir.SchemaField, depth int) (path string, kinds ir.Kinds) {
	const deepest = 8 // A Go type may refer to itself.
	for _, f := range fields {
		s := f.Schema
		switch {
		case f.Optional, !isStated(s), s.Kinds == 0, s.NullInJSON, depth == deepest:
			continue
		case s.Kinds&ir.Iterator != 0 && s.Kinds&^(ir.Iterator|ir.Dict) == 0: // The type iterator also takes some dicts.
			return f.Name, ir.Iterator
		case s.Kinds&inJSON == 0:
			return f.Name, s.Kinds
		case !s.Kinds.Single() || s.Ambiguous:
			continue
		}
		parts := append(slices.Clip(s.Fields), ir.SchemaField{Name: "…", Schema: s.Item}, ir.SchemaField{Name: "…", Schema: s.Entry})
		for _, element := range s.Elements {
			parts = append(parts, ir.SchemaField{Name: "…", Schema: element})
		}
		if inner, kinds := withoutJSON(parts, depth+1); kinds != 0 {
			return f.Name + "." + inner, kinds
		}
	}
	return "", 0
}

// orNull gives the schema of optional(T) from that of T. Some JSON always fits it.
func orNull(s *ir.Schema) *ir.Schema {
	if _, kinds := withoutJSON([]ir.SchemaField{{Schema: s}}, 0); kinds == 0 {
		return s
	}
	marked := *s
	marked.NullInJSON = true
	return &marked
}
