package ir

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/parser"
)

// madeByGo is what is known of an argument that the typed API makes from the Go form of a written
// type: a struct gives exactly its keys. It is nil where Go's type proves nothing, as for `any`.
func madeByGo(written parser.TypeExpr) *Type {
	n, ok := written.(*parser.TypeName)
	if !ok {
		return nil
	}
	switch {
	case slices.Contains([]string{"number", "string", "bool", "datetime", "duration", "vector"}, n.Name):
		return ofKinds(kindNamed(n.Name))
	case n.Name == "list" && len(n.Args) == 1:
		return newType(Type{Kinds: List, Item: madeByGo(n.Args[0].Type)})
	case n.Name == "optional" && len(n.Args) == 1 && madeByGo(n.Args[0].Type) != nil:
		return join(madeByGo(n.Args[0].Type), ofKinds(Invalid))
	case n.Name != "dict":
		return nil
	case len(n.Args) == 0 || n.Args[0].Name == "" || len(n.Args) > maxRecordFields:
		return dictType
	}
	var fields []Field
	for _, arg := range n.Args {
		field := Field{arg.Name, madeByGo(arg.Type)}
		if field.Type == nil {
			field.Type = anyType
		}
		if !slices.ContainsFunc(fields, func(f Field) bool { return f.Name == arg.Name }) {
			fields = append(fields, field)
		}
	}
	slices.SortFunc(fields, func(a, b Field) int { return strings.Compare(a.Name, b.Name) })
	return newType(Type{Kinds: Dict, Fields: fields})
}
