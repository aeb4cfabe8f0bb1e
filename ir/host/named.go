package host

import (
	"fmt"
	"slices"

	"golang.org/x/tools/go/packages"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

// Named is a Go type that a script is given as $Name, and that its methods then take and return.
type Named struct {
	Name string
	// Type describes the way from Go, and has the other in its ToGo.
	Type    *Type
	Package *packages.Package
}

// ParseTypeSpec reads NAME=PACKAGE.Type. A folder is relative to dir.
func ParseTypeSpec(dir, text string) (Spec, error) {
	spec, err := ParseSpec(dir, text)
	if err != nil || spec.Type == "" {
		return Spec{}, fmt.Errorf("type %q: want NAME=PACKAGE.Type, as in order=.Order or order=./shop.Order", text)
	}
	return spec, nil
}

func name(spec Spec, pkg *packages.Package, into string) (*Named, error) {
	goType, err := declaredType(pkg, spec.Type)
	if err != nil {
		return nil, err
	}
	d := newDescriber(pkg.Types, into)
	from, err := d.describe(goType, fromGo)
	if err != nil {
		return nil, err
	}
	if from.ToGo, err = d.describe(goType, toGo); err != nil {
		return nil, err
	}
	if from.Holds(Seq, FallibleSeq, Channel, Stream) || from.ToGo.Holds(Callback) {
		return nil, d.refuse(goType, "has a channel, an iterator or a func in it, and so is not data; tag that field `json:\"-\"`")
	}
	return &Named{Name: spec.Name, Type: from, Package: pkg}, nil
}

// Types gives ir.Config.Types.
func Types(all []*Named) []ir.NamedType {
	types := make([]ir.NamedType, len(all))
	for i, named := range all {
		types[i] = ir.NamedType{Name: named.Name, Type: named.Type.written(nil)}
	}
	return types
}

// written gives the type of rill that every value of t fits. Above has the types that t is a part of. A type of rill
// cannot refer to itself, so a recursive one says only its kind the second time.
func (t *Type) written(above []*Type) *parser.TypeName {
	of := func(name string, parts ...parser.Param) *parser.TypeName {
		return &parser.TypeName{Name: name, Args: parts, Parens: len(parts) > 0}
	}
	isRepeated := slices.Contains(above, t) || len(above) >= deepestSpelled
	above = append(above, t)
	switch kinds := t.Gives() &^ ir.Digits; {
	case t.Form == Pointer && t.Elem.Gives()&ir.Invalid != 0:
		return t.Elem.written(above)
	case t.Form == Pointer:
		return of("optional", parser.Param{Type: t.Elem.written(above)})
	case kinds&ir.Invalid != 0:
		return of("optional", parser.Param{Type: of("any")})
	case t.Form == Handle:
		return of("any")
	case t.Elem != nil && !isRepeated:
		return of(kinds.String(), parser.Param{Type: t.Elem.written(above)})
	case t.Form == Struct && !isRepeated:
		var fields []parser.Param
		for _, f := range t.Fields {
			fields = append(fields, f.written(above))
		}
		return of("dict", fields...)
	default:
		return of(kinds.String())
	}
}

// written gives a field a default if a dict may lack its key. That is Go's zero value, or nil if rill has no literal
// for it. It is nil too for a key that Go itself may leave out, since filling that in must not change the struct.
func (f Field) written(above []*Type) parser.Param {
	field := parser.Param{Name: f.Key, Type: f.Type.written(above)}
	if f.Required() {
		return field
	}
	if !f.MayBeLeftOut() {
		field.Default = zeroLiterals[f.Type.Form]
	}
	if field.Default == nil {
		field.Default = &parser.Call{Name: "nil"}
		if field.Type.(*parser.TypeName).Name != "optional" {
			field.Type = &parser.TypeName{Name: "optional", Args: []parser.Param{{Type: field.Type}}, Parens: true}
		}
	}
	return field
}

var zeroLiterals = map[Form]parser.Expr{
	Float: &parser.Number{Digits: "0"}, Integer: &parser.Number{Digits: "0"}, Bool: &parser.Bool{}, String: &parser.String{Text: []string{""}},
	List: &parser.Sequence{}, Map: &parser.Dict{},
}
