package typecheck

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

func (c *checker) sequence(n *parser.Sequence) *ir.Schema {
	var elements []*ir.Schema
	spreads := false
	for _, element := range n.Elements {
		if spread, ok := element.(*parser.Spread); ok {
			elements, spreads = append(elements, partOf(c.expr(spread.Value))), true
		} else {
			elements = append(elements, c.expr(element))
		}
	}
	result := tupleOf(elements...)
	if !n.Tuple {
		result.Kinds = ir.List
	}
	if spreads && n.Tuple {
		result.Elements = nil
	}
	return result
}

// literalText gives the text of a string literal that interpolates nothing.
func literalText(n parser.Expr) (string, bool) {
	if s, ok := n.(*parser.String); ok && len(s.Exprs) == 0 {
		return s.Text[0], true
	}
	return "", false
}

func (c *checker) dict(n *parser.Dict) *ir.Schema {
	dict := &ir.Schema{Kinds: ir.Dict}
	if n.Ordered {
		dict.Kinds = ir.Ordered
	}
	for _, entry := range n.Entries {
		if spread, ok := entry.Value.(*parser.Spread); ok {
			addAll(dict, c.expr(spread.Value))
			continue
		}
		keys := []parser.Expr{entry.Key}
		if several, ok := entry.Key.(*parser.Sequence); ok {
			keys = several.Elements
		}
		c.statements(keys)
		value := c.expr(entry.Value)
		for _, key := range keys {
			c.add(dict, key, value)
		}
	}
	return dict
}

// The functions below change a dict that nothing else refers to yet.

// copyOf gives such a dict.
func copyOf(dict *ir.Schema) *ir.Schema {
	changed := *dict
	changed.Fields, changed.Struct = slices.Clone(dict.Fields), ""
	return &changed
}

// add gives a dict a value under a key, which may be computed.
func (c *checker) add(dict *ir.Schema, key parser.Node, value *ir.Schema) {
	if name, ok := literalText(key); ok {
		setField(dict, ir.SchemaField{Name: name, Schema: value, Written: &ir.Site{File: c.file, Span: key.Extent()}})
	} else {
		addUnderAnyKey(dict, value)
	}
}

func setField(dict *ir.Schema, f ir.SchemaField) {
	switch at := slices.IndexFunc(dict.Fields, func(old ir.SchemaField) bool { return old.Name == f.Name }); {
	case at >= 0 && f.Optional:
		dict.Fields[at].Schema = join(dict.Fields[at].Schema, f.Schema)
	case at >= 0:
		dict.Fields[at] = f
	case len(dict.Fields) < mostFields:
		dict.Fields = append(dict.Fields, f)
	default:
		addUnderAnyKey(dict, f.Schema)
	}
}

func addUnderAnyKey(dict, value *ir.Schema) {
	if dict.Keys == ir.ExactKeys {
		dict.Entry = never
	}
	dict.Keys, dict.Entry = ir.AnyKeys, join(dict.Entry, value)
	for i := range dict.Fields {
		dict.Fields[i].Schema = join(dict.Fields[i].Schema, value)
	}
}

// addAll spreads one dict into another.
func addAll(dict, more *ir.Schema) {
	if !is(more, ir.Keyed) {
		addUnderAnyKey(dict, nil)
		return
	}
	if more.Keys == ir.AnyKeys {
		addUnderAnyKey(dict, more.Entry)
	}
	dict.Keys, dict.Stated = max(dict.Keys, more.Keys), dict.Stated || more.Stated
	for _, f := range more.Fields {
		setField(dict, f)
	}
}
