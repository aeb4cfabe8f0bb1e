package lower

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
)

// heldType is a type that was evaluated earlier, and how it was written.
type heldType struct {
	lowered
	written parser.TypeExpr
}

// declaredType gives the type that the script has written for the value of n, or nil.
func (l *lowerer) declaredType(n parser.Expr) parser.TypeExpr {
	switch n := n.(type) {
	case *lowered:
		if n.value == l.pipe.value {
			return l.pipe.declared
		}
	case *parser.Variable:
		if n.Name == "$" {
			return l.pipe.declared
		}
		if found := l.candidates(n.Name); len(found) == 1 {
			return found[0].Declared
		}
	case *parser.Member:
		if n.Name == "head" || n.Name == "tail" || n.Name == "at" {
			return l.declaredItem(l.declaredType(n.Receiver))
		}
		if len(builtin.Methods(n.Name)) == 0 {
			return l.declaredField(l.declaredType(n.Receiver), n.Name)
		}
	case *parser.Index:
		return l.declaredItem(l.declaredType(n.Receiver))
	case *parser.Call:
		if slices.Contains([]string{"filter", "sort", "take", "skip", "unique"}, n.Name) && len(n.Args) < 2 && l.declaredItem(l.pipe.declared) != nil {
			return l.pipe.declared
		}
	}
	return nil
}

// structureOf gives the written name(…) that a type stands for, or nil.
func (l *lowerer) structureOf(typ parser.TypeExpr, name string) *parser.TypeName {
	if held, ok := typ.(*heldType); ok {
		typ = held.written
	}
	return typeNamed(l.scope.SourceOf(typ), name)
}

func (l *lowerer) declaredItem(typ parser.TypeExpr) parser.TypeExpr {
	if list := l.structureOf(typ, "list"); list != nil && len(list.Args) == 1 {
		return list.Args[0].Type
	}
	return nil
}

func (l *lowerer) declaredField(typ parser.TypeExpr, name string) parser.TypeExpr {
	if dict := l.structureOf(typ, "dict"); dict != nil {
		for _, field := range dict.Args {
			if field.Name == name {
				return field.Type
			}
		}
	}
	return nil
}

// checkDeclared warns of a field that the receiver's declared dict(…) does not list. Such a dict
// may have more, so a script that tests for the name anywhere is taken to know that.
func (l *lowerer) checkDeclared(n *parser.Member) {
	dict := l.structureOf(l.declaredType(n.Receiver), "dict")
	if dict == nil || len(dict.Args) == 0 || slices.Contains(builtin.MethodNames(ir.Dict), n.Name) {
		return
	}
	var names []string
	for _, field := range dict.Args {
		if names = append(names, field.Name); field.Name == "" || field.Name == n.Name {
			return
		}
	}
	l.atEnd(func() {
		if !l.testedKeys[n.Name] {
			l.warn(n.NameSpan, "RILL-W010", "the declared type of this dict has no field `"+n.Name+"`",
				didYouMean(".", n.Name, names, "add it to the type, or test with `.?"+n.Name+"`"))
		}
	})
}
