package ir

import (
	"maps"
	"slices"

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

func (l *lowerer) atom(n *parser.Atom) *Expr {
	if !rt.IsAtomName(n.Name) {
		l.warn(n, "RILL-W004", "#"+n.Name+" is not an atom, so it is an invalid value", "an atom's name has only capitals, digits and _")
		return l.placed(n, l.call(primMalformedAtom, n, goValue(n.Name)))
	}
	atom := constant(AtomName(n.Name))
	l.atomName(n, func(name string) { atom.Value = AtomName(name) })
	return atom
}

func (l *lowerer) placed(at parser.Node, invalid *Expr) *Expr {
	return l.call(primPlaced, at, invalid, constant(l.site(at)))
}

// codes lowers an `on:` list to Go strings.
func (l *lowerer) codes(on []*parser.Atom) []*Expr {
	codes := make([]*Expr, len(on))
	for i, atom := range on {
		code := goValue(atom.Name)
		l.atomName(atom, func(name string) { code.Value = GoValue{name} })
		codes[i] = code
	}
	return codes
}

func (l *lowerer) errorTags(n *parser.Call) *Expr {
	tags := map[any]*Expr{}
	for _, arg := range n.Args {
		text, ok := arg.(*parser.String)
		if !ok || len(text.Exprs) > 0 || !rt.IsAtomName(text.Text[0]) {
			return l.foresee(arg, "RILL_R001", "error_tags takes string literals of capitals, digits and _",
				`write error_tags("NO_USER", "BAD_ID")`)
		}
		l.atoms[text.Text[0]] = true
		tags[text.Text[0]] = constant(AtomName(text.Text[0]))
	}
	return record(tags)
}
