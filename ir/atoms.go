package ir

import (
	"maps"
	"slices"
	"strings"

	"github.com/rillc/rillc/parser"
)

var builtinAtoms = []string{
	"R001", "R999", "TIMEOUT", "AUTH", "FORBIDDEN", "RATE_LIMIT", "QUOTA_EXCEEDED", "UNAVAILABLE", "NOT_FOUND",
	"CONFLICT", "INVALID_INPUT", "PROTOCOL", "DISPOSED", "TYPE_MISMATCH", "IGNORE", "RAISED", "NIL",
}

func isAtomName(name string) bool {
	for i, c := range name {
		if (c < 'A' || c > 'Z') && (i == 0 || c != '_' && (c < '0' || c > '9')) {
			return false
		}
	}
	return name != ""
}

func (l *lowerer) isRegistered(name string) bool {
	isErrorID := len(name) == len("RILL_R000") && (name[:6] == "RILL_R" || name[:6] == "RILL_X") &&
		strings.Trim(name[6:], "0123456789") == ""
	return l.atoms[name] || isErrorID || slices.Contains(builtinAtoms, name)
}

// atomName resolves an atom once every error_tags has been seen.
func (l *lowerer) atomName(n *parser.Atom, resolved func(name string)) {
	l.atEnd(func() {
		if l.isRegistered(n.Name) {
			resolved(n.Name)
			return
		}
		known := append(slices.Sorted(maps.Keys(l.atoms)), builtinAtoms...)
		l.warn(n, "RILL-W004", "#"+n.Name+" is not registered, so it stands for #R001",
			didYouMean("#", n.Name, known, `register it with error_tags("`+n.Name+`")`))
		resolved("R001")
	})
}

func (l *lowerer) atom(n *parser.Atom) *Expr {
	if !isAtomName(n.Name) {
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
		if !ok || len(text.Exprs) > 0 || !isAtomName(text.Text[0]) {
			return l.foresee(arg, "RILL_R001", "error_tags takes string literals of capitals, digits and _",
				`write error_tags("NO_USER", "BAD_ID")`)
		}
		l.atoms[text.Text[0]] = true
		tags[text.Text[0]] = constant(AtomName(text.Text[0]))
	}
	return record(tags)
}
