package lower

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

// What a written type says to inference: which values are sure to fit it, and what is known of one that does.

// kindsOf bounds the kinds of a written type. Exact tells that every such value fits it.
func kindsOf(n parser.TypeExpr) (kinds ir.Kinds, exact bool) {
	switch n := n.(type) {
	case *parser.TypeName:
		bare := !n.Parens && n.Resolves == nil
		switch n.Name {
		case "any":
			return ir.Anything, false
		case "result", "optional":
			if len(n.Args) == 1 {
				kinds, _ = kindsOf(n.Args[0].Type)
				return kinds | ir.Invalid, false
			}
			return ir.Anything, bare
		case "iterator":
			// A dict with the right fields is an iterator.
			return ir.Iterator | ir.Dict, false
		}
		kinds = ir.KindNamed(n.Name)
		if kinds != 0 {
			return kinds, bare
		}
	case *parser.Union:
		exact = true
		for _, member := range n.Members {
			more, moreExact := kindsOf(member)
			kinds, exact = kinds|more, exact && moreExact
		}
		return kinds, exact
	}
	return ir.Anything, false
}

// isUniform tells whether a type has one argument for all of its parts, as list(number) does.
func isUniform(n *parser.TypeName) bool {
	return len(n.Args) == 1 && n.Args[0].Name == "" && n.Args[0].Default == nil
}

// namedFields gives the fields of dict(a: …, b: …) in order of name, or nil. Of two with one name the last counts.
func namedFields(n *parser.TypeName) []parser.Param {
	if n.Name != "dict" || slices.ContainsFunc(n.Args, func(arg parser.Param) bool { return arg.Name == "" }) {
		return nil
	}
	fields := slices.Clone(n.Args)
	slices.Reverse(fields)
	slices.SortStableFunc(fields, func(a, b parser.Param) int { return strings.Compare(a.Name, b.Name) })
	return slices.CompactFunc(fields, func(a, b parser.Param) bool { return a.Name == b.Name })
}

// shownBy is what is known of a value that fits a written type.
func shownBy(n parser.TypeExpr) *ir.Type {
	kinds, _ := kindsOf(n)
	t := ir.Type{Kinds: kinds}
	switch n := n.(type) {
	case *parser.Union:
		result := ir.NeverType
		for _, member := range n.Members {
			result = ir.Join(result, shownBy(member))
		}
		return result
	case *parser.TypeName:
		switch {
		case isUniform(n) && (n.Name == "result" || n.Name == "optional"):
			return ir.Join(shownBy(n.Args[0].Type), ir.OfKinds(ir.Invalid))
		case isUniform(n) && n.Name == "list":
			t.Item = shownBy(n.Args[0].Type)
		case isUniform(n) && n.Name == "dict":
			t.Entry = shownBy(n.Args[0].Type)
		case n.Name == "tuple" && len(n.Args) > 1 && n.Args[len(n.Args)-1].Default == nil:
			for _, arg := range n.Args {
				t.Elements = append(t.Elements, shownBy(arg.Type))
			}
		}
		for _, f := range namedFields(n) {
			t.Fields = append(t.Fields, ir.Field{Name: f.Name, Type: shownBy(f.Type), Optional: f.Default != nil})
		}
	}
	return ir.NewType(t)
}

// sufficient gives a type all of whose values fit a written type unchanged, or nil. See ir.Type.Proves.
func sufficient(n parser.TypeExpr) *ir.Type {
	if kinds, exact := kindsOf(n); exact {
		return &ir.Type{Kinds: kinds}
	}
	name, ok := n.(*parser.TypeName)
	if !ok {
		return nil
	}
	args := name.Args
	if fields := namedFields(name); fields != nil {
		args = fields
	}
	parts := make([]*ir.Type, len(args))
	for i, arg := range args {
		parts[i] = sufficient(arg.Type)
		if parts[i] == nil {
			return nil
		}
	}
	switch {
	case name.Name == "any" && !name.Parens:
		return &ir.Type{Kinds: ir.Valid}
	case isUniform(name) && name.Name == "list":
		return &ir.Type{Kinds: ir.List, Item: parts[0]}
	case isUniform(name) && name.Name == "dict":
		return &ir.Type{Kinds: ir.Dict, Entry: parts[0]}
	case isUniform(name) && (name.Name == "result" || name.Name == "optional"):
		parts[0].Kinds |= ir.Invalid
		return parts[0]
	case name.Name == "tuple" && len(args) > 1 && !slices.ContainsFunc(args, func(arg parser.Param) bool { return arg.Name != "" }):
		return &ir.Type{Kinds: ir.Tuple, Elements: parts}
	case len(namedFields(name)) == 0:
		return nil
	}
	t := &ir.Type{Kinds: ir.Dict}
	for i, arg := range args {
		t.Fields = append(t.Fields, ir.Field{Name: arg.Name, Type: parts[i]})
	}
	return t
}

// unlessProven gives proven where a test of kinds or inference shows that v fits a type, and else check.
func unlessProven(v *ir.Expr, typ parser.TypeExpr, check, proven *ir.Expr) *ir.Expr {
	enough := sufficient(typ)
	switch {
	case enough == nil:
		return check
	case enough.Item == nil && enough.Entry == nil && enough.Fields == nil && enough.Elements == nil:
		return cond(is(v, enough.Kinds), proven, check)
	}
	return cond(&ir.Expr{Op: ir.OpIs, Type: enough, Args: []*ir.Expr{v}}, proven, check)
}

// isSelfContained tells whether a type or a default means the same wherever it stands.
func isSelfContained(n parser.Node) bool {
	contained := true
	parser.Walk(n, func(part parser.Node) bool {
		switch part := part.(type) {
		case *parser.TypeName, *parser.Union, *parser.Signature, *parser.Atom,
			*parser.Number, *parser.Bool, *parser.String, *parser.Sequence, *parser.Dict:
		case *parser.Call:
			contained = contained && part.Name == "nil"
		default:
			contained = false
		}
		return contained
	})
	return contained
}

// spelledOut replaces each variable in a type by the type that it is sure to hold, so that inference sees through it.
func (l *lowerer) spelledOut(n parser.TypeExpr) parser.TypeExpr {
	switch n := n.(type) {
	case *parser.Variable:
		if found := l.candidates(n.Name); len(found) == 1 && found[0].Certain && l.spelled[found[0].Binding] != nil && l.runsInOrderWith(found[0].Scope) {
			l.info.Use(found[0].Binding, *l.site(n))
			return l.spelled[found[0].Binding]
		}
	case *parser.Union:
		union := &parser.Union{Span: n.Span}
		for _, member := range n.Members {
			union.Members = append(union.Members, l.spelledOut(member))
		}
		return union
	case *parser.TypeName:
		name := *n
		name.Args = slices.Clone(n.Args)
		for i := range name.Args {
			name.Args[i].Type = l.spelledOut(name.Args[i].Type)
		}
		return &name
	}
	return n
}

// typeInVariable gives what a variable that is captured from n can be spelled out as, or nil.
func (l *lowerer) typeInVariable(n parser.Expr) parser.TypeExpr {
	// The bound keeps types that double with each variable from growing without end.
	const mostNodes = 200
	switch n.(type) {
	case *parser.TypeName, *parser.Union:
		typ, nodes := l.spelledOut(n), 0
		parser.Walk(typ, func(parser.Node) bool { nodes++; return true })
		if nodes <= mostNodes && isSelfContained(typ) {
			return typ
		}
	}
	return nil
}
