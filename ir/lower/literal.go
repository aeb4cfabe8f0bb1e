package lower

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
	"github.com/rillc/rillc/runtime/rt"
)

// numberLiteral keeps the digits of an integer that a number would round.
func numberLiteral(n *parser.Number) ir.Literal {
	literal := ir.NumberOf(n.Value)
	if n.Digits != "" && rt.Digits(n.Digits).IsBig() {
		literal.Text = rt.ScalarText(rt.Digits(n.Digits))
	}
	return literal
}

func (l *lowerer) stringLiteral(n *parser.String) *ir.Expr {
	l.checkInterpolation(n)
	return l.interpolate(n, l.exprs(n.Exprs))
}

func (l *lowerer) interpolate(n *parser.String, values []*ir.Expr) *ir.Expr {
	if len(values) == 0 {
		return text(n.Text[0])
	}
	var parts []*ir.Expr
	for i, part := range n.Text {
		if part != "" {
			parts = append(parts, text(part))
		}
		if i < len(values) {
			parts = append(parts, values[i])
		}
	}
	return l.call(builtin.Interpolate, n, parts...)
}

// sequence lowers a list or tuple literal: the elements before any spread, then each addition.
func (l *lowerer) sequence(n *parser.Sequence) *ir.Expr {
	literal := func(elements ...*ir.Expr) *ir.Expr { return l.call(builtin.ListLiteral, n, elements...) }
	concat, spreadable := builtin.ListConcat, ir.List
	if n.Tuple {
		literal, concat, spreadable = tuple, builtin.TupleConcat, ir.List|ir.Tuple
	}
	var result *ir.Expr
	add := func(more *ir.Expr) {
		if result == nil {
			result = more
		} else {
			result = l.call(concat, n, result, more)
		}
	}
	rest := n.Elements
	for len(rest) > 0 {
		run := slices.IndexFunc(rest, isSpread)
		if run < 0 {
			run = len(rest)
		}
		switch {
		case run == 0:
			spread := rest[0].(*parser.Spread)
			more := l.expect(spread, l.expr(spread.Value), spreadable, "RILL_R002", "what is spread here")
			if result == nil && (n.Tuple || len(rest) == 1) {
				result = literal()
			}
			add(more)
			run = 1
		case run == 1 && result != nil && !n.Tuple:
			result = l.call(builtin.ListAppend, n, result, l.expr(rest[0]))
		default:
			add(literal(l.exprs(rest[:run])...))
		}
		rest = rest[run:]
	}
	if result == nil {
		return literal()
	}
	return result
}

func isSpread(n parser.Expr) bool {
	_, ok := n.(*parser.Spread)
	return ok
}

// literalKeys gives the keys that an entry spells out, or nil if any is computed.
func literalKeys(key parser.Expr) []ir.Literal {
	switch key := key.(type) {
	case *parser.String:
		if len(key.Exprs) == 0 {
			return []ir.Literal{ir.TextOf(key.Text[0])}
		}
	case *parser.Number:
		return []ir.Literal{numberLiteral(key)}
	case *parser.Bool:
		return []ir.Literal{ir.BoolOf(key.Value)}
	case *parser.Sequence:
		var keys []ir.Literal
		for _, element := range key.Elements {
			one := literalKeys(element)
			if _, nested := element.(*parser.Sequence); nested || one == nil {
				return nil
			}
			keys = append(keys, one[0])
		}
		return keys
	}
	return nil
}

// dict lowers a dict or ordered literal: the entries with literal keys at its start, then the rest.
func (l *lowerer) dict(n *parser.Dict) *ir.Expr {
	with, merge := builtin.DictWith, builtin.DictMerge
	if n.Ordered {
		with, merge = builtin.OrderedWith, builtin.OrderedMerge
	}
	fixed := slices.IndexFunc(n.Entries, func(e parser.Entry) bool { return literalKeys(e.Key) == nil })
	if fixed < 0 {
		fixed = len(n.Entries)
	}
	result := l.fixedEntries(n, n.Entries[:fixed])
	for _, entry := range n.Entries[fixed:] {
		if spread, ok := entry.Value.(*parser.Spread); ok {
			more := l.expect(spread, l.expr(spread.Value), ir.Dict|ir.Ordered, "RILL_R002", "what is spread here")
			result = l.call(merge, entry, result, more)
			continue
		}
		result = letAll(append([]*ir.Expr{result}, l.entryKeys(n, entry)...), func(held []*ir.Expr) *ir.Expr {
			return let("value", l.entryValue(n, entry), func(value *ir.Expr) *ir.Expr {
				result := held[0]
				for _, key := range held[1:] {
					result = l.call(with, entry, result, key, value)
				}
				return result
			})
		})
	}
	return result
}

func (l *lowerer) entryKeys(n *parser.Dict, entry parser.Entry) []*ir.Expr {
	if entry.Key == nil {
		return []*ir.Expr{l.foresee(entry, "RILL_R002", "this entry has no key", "write `key: value`")}
	}
	several, ok := entry.Key.(*parser.Sequence)
	switch {
	case ok && len(several.Elements) == 0:
		return []*ir.Expr{l.foresee(several, "RILL_R002", "a list of keys cannot be empty", "name at least one key")}
	case ok:
		keys := l.exprs(several.Elements)
		for i, key := range keys {
			keys[i] = l.expect(several.Elements[i], key, ir.String|ir.Number|ir.Bool, "RILL_R002", "a key")
		}
		return keys
	case literalKeys(entry.Key) != nil:
		return []*ir.Expr{l.expr(entry.Key)}
	}
	computed := l.expect(entry.Key, l.expr(entry.Key), ir.String, "RILL_R002", "a computed key")
	if n.Ordered {
		return []*ir.Expr{computed}
	}
	return []*ir.Expr{let("key", computed, func(key *ir.Expr) *ir.Expr { return seq(l.call(builtin.CheckKey, entry.Key, key), key) })}
}

func (l *lowerer) entryValue(n *parser.Dict, entry parser.Entry) *ir.Expr {
	name := ""
	for _, key := range literalKeys(entry.Key) {
		name = key.Text
		if !n.Ordered && (name == "keys" || name == "values" || name == "entries") {
			return l.foresee(entry.Key, "RILL_R002", "`"+name+"` is a method of every dict, and cannot be a key", "use another key")
		}
	}
	switch entry.Value.(type) {
	case *parser.Block, *parser.Closure:
		return l.closure(entry.Value, name, unset)
	}
	return l.expr(entry.Value)
}

// fixedEntries evaluates values as written, and lays them out in the order of their keys.
func (l *lowerer) fixedEntries(n *parser.Dict, entries []parser.Entry) *ir.Expr {
	values := make([]*ir.Expr, len(entries))
	source := map[ir.Literal]int{}
	var written []ir.Literal
	for i, entry := range entries {
		values[i] = l.entryValue(n, entry)
		for _, key := range literalKeys(entry.Key) {
			if _, again := source[key]; !again {
				written = append(written, key)
			}
			source[key] = i
		}
	}
	return letAll(values, func(held []*ir.Expr) *ir.Expr {
		var args []*ir.Expr
		if n.Ordered {
			for _, key := range written {
				args = append(args, ir.Const(key), held[source[key]])
			}
			return l.call(builtin.Ordered, n, args...)
		}
		byKey := map[ir.Literal]*ir.Expr{}
		for key, i := range source {
			byKey[key] = held[i]
		}
		dict := record(byKey)
		l.noteShape(dict.Keys)
		return dict
	})
}

// mostShapes bounds the shapes that are remembered for one key.
const mostShapes = 2

func (l *lowerer) noteShape(keys []ir.Literal) {
	if len(keys) > ir.MaxFields || slices.ContainsFunc(keys, func(key ir.Literal) bool { return key.Kind != ir.TextLiteral }) {
		return
	}
	for _, key := range keys {
		known := l.shapes[key.Text]
		if len(known) < mostShapes && !slices.ContainsFunc(known, func(other []ir.Literal) bool { return slices.Equal(other, keys) }) {
			l.shapes[key.Text] = append(known, keys)
		}
	}
}

// annotations lowers `^(…)` to a dict, or to Unset if there are none.
func (l *lowerer) annotations(list []parser.Annotation) *ir.Expr {
	if len(list) == 0 {
		return unset
	}
	dict := &parser.Dict{Span: list[0].Span}
	for _, a := range list {
		entry := parser.Entry{Span: a.Span, Value: a.Value}
		if !isSpread(a.Value) {
			entry.Key = &parser.String{Span: a.Span, Text: []string{a.Key}}
		}
		dict.Entries = append(dict.Entries, entry)
	}
	return l.dict(dict)
}

// annotated lowers `^(…) target`. Only a closure keeps annotations; elsewhere they are just evaluated.
func (l *lowerer) annotated(n *parser.Annotated, name string) *ir.Expr {
	switch target := n.Target.(type) {
	case *parser.Block, *parser.Closure:
		return l.closure(target, name, l.annotations(n.Annotations))
	case *parser.Chain:
		switch target.Head.(type) {
		case *parser.Block, *parser.Closure:
			chain := *target
			chain.Head = &parser.Annotated{Span: n.Span, Annotations: n.Annotations, Target: target.Head}
			return l.chain(&chain, nil)
		}
	}
	return seq(l.annotations(n.Annotations), l.expr(n.Target))
}
