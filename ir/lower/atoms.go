package lower

import (
	"maps"
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
	"github.com/rillc/rillc/runtime/rt"
)

// atomName resolves an atom once every error_tags has been seen.
func (l *lowerer) atomName(n *parser.Atom, resolved func(name string)) {
	l.atEnd(func() {
		if l.atoms[n.Name] || rt.IsBuiltinAtom(n.Name) {
			resolved(n.Name)
			return
		}
		known := append(slices.Sorted(maps.Keys(l.atoms)), rt.BuiltinAtoms...)
		l.warn(n, "RILL-W004", "#"+n.Name+" is not registered, so it stands for #R001",
			didYouMean("#", n.Name, known, `register it with error_tags("`+n.Name+`")`))
		resolved("R001")
	})
}

func (l *lowerer) atom(n *parser.Atom) *ir.Expr {
	if !rt.IsAtomName(n.Name) {
		l.warn(n, "RILL-W004", "#"+n.Name+" is not an atom, so it is an invalid value", "an atom's name has only capitals, digits and _")
		return l.placed(n, l.call(builtin.MalformedAtom, n, ir.GoStringConst(n.Name)))
	}
	atom := atomConst(n.Name)
	l.atomName(n, func(name string) { atom.Literal.Text = name })
	return atom
}

func atomConst(name string) *ir.Expr { return ir.Const(ir.Literal{Kind: ir.AtomLiteral, Text: name}) }

func (l *lowerer) placed(at parser.Node, invalid *ir.Expr) *ir.Expr {
	return l.call(builtin.Placed, at, invalid, l.siteValue(at))
}

// codes lowers an `on:` list to Go strings.
func (l *lowerer) codes(on []*parser.Atom) []*ir.Expr {
	codes := make([]*ir.Expr, len(on))
	for i, atom := range on {
		code := ir.GoStringConst(atom.Name)
		l.atomName(atom, func(name string) { code.Literal.Text = name })
		codes[i] = code
	}
	return codes
}

func (l *lowerer) errorTags(n *parser.Call) *ir.Expr {
	tags := map[ir.Literal]*ir.Expr{}
	for _, arg := range n.Args {
		tag, ok := arg.(*parser.String)
		if !ok || len(tag.Exprs) > 0 || !rt.IsAtomName(tag.Text[0]) {
			return l.foresee(arg, "RILL_R001", "error_tags takes string literals of capitals, digits and _",
				`write error_tags("NO_USER", "BAD_ID")`)
		}
		l.atoms[tag.Text[0]] = true
		tags[ir.TextOf(tag.Text[0])] = atomConst(tag.Text[0])
	}
	return record(tags)
}
