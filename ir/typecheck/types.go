package typecheck

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

// declared gives what a written type says of its values.
func (c *checker) declared(n parser.TypeExpr) *ir.Schema {
	switch n := n.(type) {
	case *parser.TypeName:
		return c.namedType(n)
	case *parser.Signature:
		return &ir.Schema{Kinds: ir.Closure, Stated: true, Params: c.declaredFields(n.Params), Result: c.declared(n.Returns)}
	case *parser.Union:
		union, ambiguous := never, false
		for _, written := range n.Members {
			member := c.declared(written)
			if member == nil {
				return nil
			}
			union, ambiguous = join(union, member), ambiguous || overlap(union, member)
		}
		marked := *union
		marked.Ambiguous = marked.Ambiguous || ambiguous
		return &marked
	}
	if value := c.expr(n); is(value, ir.TypeValue) {
		return value.Denotes
	}
	return nil
}

// overlap tells whether the structures of two schemas are mixed when they are joined.
func overlap(a, b *ir.Schema) bool {
	return slices.ContainsFunc([]ir.Kinds{sequences, ir.Keyed, ir.Closure}, func(kinds ir.Kinds) bool { return a.Kinds&kinds != 0 && b.Kinds&kinds != 0 })
}

func (c *checker) declaredFields(params []parser.Param) []ir.SchemaField {
	fields := make([]ir.SchemaField, len(params))
	for i, param := range params {
		fields[i] = ir.SchemaField{Name: param.Name, Schema: c.declared(param.Type), Optional: param.Default != nil}
	}
	return fields
}

func (c *checker) namedType(n *parser.TypeName) *ir.Schema {
	args := c.declaredFields(n.Args)
	for i, arg := range args {
		args[i].Optional = arg.Optional || arg.Schema != nil && arg.Schema.Defaulted
	}
	var only *ir.Schema
	uniform := len(args) == 1 && args[0].Name == ""
	if uniform {
		only = args[0].Schema
	}
	s := &ir.Schema{Kinds: ir.KindNamed(n.Name), Stated: true, Keys: ir.AnyKeys}
	s.Defaulted = len(args) > 0 && !slices.ContainsFunc(args, func(f ir.SchemaField) bool { return !f.Optional })
	switch {
	case n.Name == "result" || n.Name == "optional":
		return orNull(only)
	case s.Kinds == 0:
		return nil
	case s.Kinds == ir.Iterator:
		s.Kinds |= ir.Dict
	case s.Kinds == ir.Tuple && len(args) > 1:
		for _, arg := range args {
			s.Elements = append(s.Elements, arg.Schema)
		}
		s.Item = joinAll(s.Elements)
	case s.Kinds&sequences != 0:
		s.Item, s.Result = only, c.declared(n.Resolves)
	case uniform:
		s.Entry = only
	case len(args) > 0 && !slices.ContainsFunc(args, func(f ir.SchemaField) bool { return f.Name == "" }):
		s.Fields, s.Keys = args, ir.DeclaredKeys
	}
	return s
}

// narrowed is what is known of a value that has passed a check of its type. With keepsFields a
// dict keeps those that the type does not list; a parameter's type is all that its body may count on.
func narrowed(got, want *ir.Schema, keepsFields bool) *ir.Schema {
	const deepest = 6
	return narrowedWithin(got, want, keepsFields, deepest)
}

func narrowedWithin(got, want *ir.Schema, keepsFields bool, depth int) *ir.Schema {
	switch {
	case want == nil:
		return got
	case got == nil || got == want || got.Kinds != want.Kinds || want.Ambiguous || depth == 0:
		return want
	case want.Kinds == ir.Closure && want.Params == nil && want.Result == nil:
		return got
	case want.Kinds == ir.Dict && want.Keys == ir.AnyKeys && want.Entry == nil && got.Stated:
		return got
	}
	s := *want
	if want.Kinds == ir.List && got.Item != never {
		s.Item = narrowedWithin(got.Item, want.Item, keepsFields, depth-1)
	}
	if keepsFields && want.Keys == ir.DeclaredKeys {
		s.Fields = slices.Clone(want.Fields)
		for _, f := range got.Fields {
			at := slices.IndexFunc(want.Fields, func(own ir.SchemaField) bool { return own.Name == f.Name })
			if at < 0 {
				s.Fields = append(s.Fields, f)
			} else {
				s.Fields[at].Schema = narrowedWithin(f.Schema, want.Fields[at].Schema, true, depth-1)
			}
		}
	}
	if same(&s, want) {
		return want
	}
	return &s
}

func (c *checker) typeTest(n *parser.TypeTest) *ir.Schema {
	value, want := c.expr(n.Value), c.declared(n.Type)
	if !n.Check {
		c.demand(question{n, 0}, n.Value, value, want, use{what: "this value", refines: true, probes: true})
		if is(value, ir.Scalars) && want != nil && value.Kinds&want.Kinds == 0 {
			return never
		}
		return narrowed(value, want, true)
	}
	c.forget(n.Value)
	c.noteTested(want, map[*ir.Schema]bool{})
	return boolean
}

// noteTested takes a test of a type for one of each key in it.
func (c *checker) noteTested(s *ir.Schema, seen map[*ir.Schema]bool) {
	if s == nil || seen[s] {
		return
	}
	seen[s] = true
	c.noteTested(s.Item, seen)
	for _, f := range s.Fields {
		c.tested[f.Name] = true
		c.noteTested(f.Schema, seen)
	}
}

// convert visits `-> type`. Only the keys of a dict can be wrong, as a conversion does not check its values.
func (c *checker) convert(n parser.Node, want *ir.Schema) *ir.Schema {
	got := c.pipe.value
	if !is(got, ir.Keyed) {
		got = nil
	}
	c.demand(question{n, 0}, n, got, want, use{what: "this value", refines: true, probes: true, converts: true})
	if is(want, ir.List) && want.Item == nil && is(c.pipe.value, ir.List|ir.Tuple) {
		return holding(ir.List, c.pipe.value.Item)
	}
	return want
}
