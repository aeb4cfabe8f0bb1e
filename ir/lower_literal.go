package ir

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/rillc/rillc/parser"
)

func (l *lowerer) text(n *parser.String) *Expr {
	l.checkInterpolation(n)
	return l.interpolate(n, l.exprs(n.Exprs))
}

func (l *lowerer) interpolate(n *parser.String, values []*Expr) *Expr {
	if len(values) == 0 {
		return constant(n.Text[0])
	}
	var parts []*Expr
	for i, text := range n.Text {
		if text != "" {
			parts = append(parts, constant(text))
		}
		if i < len(values) {
			parts = append(parts, values[i])
		}
	}
	return l.call(primInterpolate, n, parts...)
}

// sequence lowers a list or tuple literal: the elements before any spread, then each addition.
func (l *lowerer) sequence(n *parser.Sequence) *Expr {
	literal, concat, spreadable := primListLiteral, primListConcat, List
	if n.Tuple {
		literal, concat, spreadable = primTuple, primTupleConcat, List|Tuple
	}
	var result *Expr
	add := func(more *Expr) {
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
				result = l.call(literal, n)
			}
			add(more)
			run = 1
		case run == 1 && result != nil && !n.Tuple:
			result = l.call(primListAppend, n, result, l.expr(rest[0]))
		default:
			add(l.call(literal, n, l.exprs(rest[:run])...))
		}
		rest = rest[run:]
	}
	if result == nil {
		return l.call(literal, n)
	}
	return result
}

func isSpread(n parser.Expr) bool {
	_, ok := n.(*parser.Spread)
	return ok
}

// literalKeys gives the keys that an entry spells out, or nil if any is computed.
func literalKeys(key parser.Expr) []any {
	switch key := key.(type) {
	case *parser.String:
		if len(key.Exprs) == 0 {
			return []any{key.Text[0]}
		}
	case *parser.Number:
		return []any{key.Value}
	case *parser.Bool:
		return []any{key.Value}
	case *parser.Sequence:
		var keys []any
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

// compareKeys is the runtime's order of keys.
func compareKeys(a, b any) int {
	rank := func(key any) (int, string, float64) {
		switch key := key.(type) {
		case string:
			return 0, key, 0
		case float64:
			return 1, "", key
		}
		if key == true {
			return 3, "", 0
		}
		return 2, "", 0
	}
	rankA, textA, numberA := rank(a)
	rankB, textB, numberB := rank(b)
	return cmp.Or(rankA-rankB, strings.Compare(textA, textB), cmp.Compare(numberA, numberB))
}

// dict lowers a dict or ordered literal: the entries with literal keys at its start, then the rest.
func (l *lowerer) dict(n *parser.Dict) *Expr {
	with, merge := primDictWith, primDictMerge
	if n.Ordered {
		with, merge = primOrderedWith, primOrderedMerge
	}
	fixed := slices.IndexFunc(n.Entries, func(e parser.Entry) bool { return literalKeys(e.Key) == nil })
	if fixed < 0 {
		fixed = len(n.Entries)
	}
	result := l.fixedEntries(n, n.Entries[:fixed])
	for _, entry := range n.Entries[fixed:] {
		if spread, ok := entry.Value.(*parser.Spread); ok {
			more := l.expect(spread, l.expr(spread.Value), Dict|Ordered, "RILL_R002", "what is spread here")
			result = l.call(merge, entry, result, more)
			continue
		}
		result = letAll(append([]*Expr{result}, l.entryKeys(n, entry)...), func(held []*Expr) *Expr {
			return let("value", l.entryValue(n, entry), func(value *Expr) *Expr {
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

func (l *lowerer) entryKeys(n *parser.Dict, entry parser.Entry) []*Expr {
	if entry.Key == nil {
		return []*Expr{l.foresee(entry, "RILL_R002", "this entry has no key", "write `key: value`")}
	}
	several, ok := entry.Key.(*parser.Sequence)
	switch {
	case ok && len(several.Elements) == 0:
		return []*Expr{l.foresee(several, "RILL_R002", "a list of keys cannot be empty", "name at least one key")}
	case ok:
		keys := l.exprs(several.Elements)
		for i, key := range keys {
			keys[i] = l.expect(several.Elements[i], key, String|Number|Bool, "RILL_R002", "a key")
		}
		return keys
	case literalKeys(entry.Key) != nil:
		return []*Expr{l.expr(entry.Key)}
	}
	computed := l.expect(entry.Key, l.expr(entry.Key), String, "RILL_R002", "a computed key")
	if n.Ordered {
		return []*Expr{computed}
	}
	return []*Expr{let("key", computed, func(key *Expr) *Expr { return seq(l.call(primCheckKey, entry.Key, key), key) })}
}

func (l *lowerer) entryValue(n *parser.Dict, entry parser.Entry) *Expr {
	name := ""
	for _, key := range literalKeys(entry.Key) {
		name, _ = key.(string)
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
func (l *lowerer) fixedEntries(n *parser.Dict, entries []parser.Entry) *Expr {
	values := make([]*Expr, len(entries))
	source := map[any]int{}
	var written []any
	for i, entry := range entries {
		values[i] = l.entryValue(n, entry)
		for _, key := range literalKeys(entry.Key) {
			if _, again := source[key]; !again {
				written = append(written, key)
			}
			source[key] = i
		}
	}
	return letAll(values, func(held []*Expr) *Expr {
		var args []*Expr
		if n.Ordered {
			for _, key := range written {
				args = append(args, constant(key), held[source[key]])
			}
			return l.call(primOrdered, n, args...)
		}
		byKey := map[any]*Expr{}
		for key, i := range source {
			byKey[key] = held[i]
		}
		dict := record(byKey)
		l.noteShape(dict.Value.([]any))
		return dict
	})
}

func (l *lowerer) noteShape(keys []any) {
	if len(keys) > maxRecordFields || slices.ContainsFunc(keys, func(key any) bool { _, named := key.(string); return !named }) {
		return
	}
	for _, key := range keys {
		known := l.shapes[key.(string)]
		if len(known) <= maxGuesses && !slices.ContainsFunc(known, func(other []any) bool { return slices.Equal(other, keys) }) {
			l.shapes[key.(string)] = append(known, keys)
		}
	}
}

// record is a dict of values that can be evaluated in any order.
func record(values map[any]*Expr) *Expr {
	keys := slices.SortedFunc(maps.Keys(values), compareKeys)
	e := &Expr{Op: OpRecord, Value: keys}
	for _, key := range keys {
		e.Args = append(e.Args, values[key])
	}
	return e
}

// annotations lowers `^(…)` to a dict, or to Unset if there are none.
func (l *lowerer) annotations(list []parser.Annotation) *Expr {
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
func (l *lowerer) annotated(n *parser.Annotated, name string) *Expr {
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
