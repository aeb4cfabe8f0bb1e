package analysis

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

// Hover is what is shown for a name: a line of code, and Markdown.
type Hover struct {
	Span      parser.Span
	Code, Doc string
}

// Hover describes the name at an offset.
func (v *View) Hover(offset int) (Hover, bool) {
	token, ok := v.nameAt(offset)
	if !ok {
		return Hover{}, false
	}
	code, doc := v.mended(token.End).describe(token.Span)
	return Hover{token.Span, code, doc}, code != ""
}

func (v *View) describe(name parser.Span) (code, doc string) {
	site := v.site(name)
	if s := v.symbolAt(site); s != nil {
		return v.describeVariable(s, site)
	}
	n := innermost(v.tree, name)
	if c := v.callee(n); c != nil {
		// What this very call gives says more than a built-in's signature, or than a closure with no declared result.
		if t := v.resultOf(n); t != nil && isInformative(t) && c.goFunc == nil {
			c.Result = typeText(t)
		}
		return c.String(), c.Doc
	}
	switch n := n.(type) {
	case *parser.Variable:
		if t := v.info.Types[site]; t != nil {
			return v.text(name) + ": " + typeText(t), ""
		}
	case *parser.Member:
		if key, ok := v.keyOfMember(written{v.tree, n}); ok {
			doc = v.docOf(key)
		}
		if t := v.info.Types[site]; t != nil {
			return "." + n.Name + ": " + typeText(t), doc
		}
	}
	return "", ""
}

// resultOf gives the type of a call of a function or a method, or nil.
func (v *View) resultOf(n parser.Node) *ir.Type {
	switch n := n.(type) {
	case *parser.Call:
		return v.info.Types[v.site(n)]
	case *parser.Member:
		if t := v.info.Types[v.site(n.NameSpan)]; t != nil && (n.Parens || t.Kinds&ir.Closure == 0) {
			return t
		}
	}
	return nil
}

func (v *View) describeVariable(s *symbol, at ir.Site) (code, doc string) {
	name, first := textOf(at), s.captures[0]
	if name[0] != '$' {
		name = "$" + name
	}
	doc = v.docOf(first)
	if len(s.captures) == 1 {
		if c := v.value(name, v.origin(v.captured(first))); c != nil && c.Doc != "" {
			return c.String(), c.Doc
		} else if c != nil {
			return c.String(), doc
		}
	}
	// Code that no run reaches has no types, but its variables may have one where they are captured.
	for _, site := range []ir.Site{at, first} {
		if t := v.info.Types[site]; t != nil {
			return name + ": " + typeText(t), doc
		}
	}
	return name, doc
}
