package csv

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
)

// rowType is the option `type`. It has fields, or else one type for every cell.
type rowType struct {
	// kind is a dict, an ordered, a tuple or a list.
	kind   core.Kind
	fields []field
	each   cellType
}

type field struct {
	name string
	cellType
}

// cellType is what a cell becomes.
type cellType struct {
	// kinds is a set of core.AnyString, AnyNumber, AnyBool and AnyDatetime.
	kinds uint32
	// absent is the value of an empty cell and of a missing column, or Unset.
	absent core.Value
}

var (
	rowKinds  = map[string]core.Kind{"dict": core.KindDict, "ordered": core.KindOrdered, "tuple": core.KindTuple, "list": core.KindList}
	cellKinds = map[string]uint32{"any": core.AnyString, "string": core.AnyString, "number": core.AnyNumber, "bool": core.AnyBool, "datetime": core.AnyDatetime}
	plainText = cellType{core.AnyString, core.Unset()}
)

// readRowType reads the option `type`. It returns nil for a type that no row can have.
func readRowType(v core.Value) *rowType {
	if !v.Is(core.KindType) {
		return nil
	}
	parts := core.WrittenParts(v)
	kind, ok := rowKinds[parts.Name]
	r := &rowType{kind: kind, each: plainText}
	if parts.Elem.Is(core.KindType) {
		r.each = readCellType(parts.Elem)
	}
	for _, f := range parts.Fields {
		cell := readCellType(f.Type)
		if !f.Default.Is(core.KindUnset) {
			cell.absent = f.Default
		}
		r.fields, ok = append(r.fields, field{f.Name, cell}), ok && cell.kinds != 0
	}
	if !ok || r.each.kinds == 0 {
		return nil
	}
	return r
}

// readCellType reads the type of a column. The result has no kinds if no cell can have that type.
func readCellType(typ core.Value) cellType {
	parts := core.PartsOf(typ)
	if parts.Name == "optional" && parts.Elem.Is(core.KindType) {
		return cellType{readCellType(parts.Elem).kinds, core.Nil()}
	}
	cell := cellType{cellKinds[parts.Name], core.Unset()}
	for _, member := range parts.Members {
		one := readCellType(member)
		cell.kinds |= one.kinds
		if one.kinds == 0 {
			return one
		}
		if !one.absent.Is(core.KindUnset) {
			cell.absent = one.absent
		}
	}
	return cell
}

func (r *rowType) byPosition() bool { return r.kind == core.KindTuple || r.kind == core.KindList }

// positionsOf returns the positions of the header's cells that match the field's name. It tries an exact
// match, then one that ignores case, and then one that ignores spaces and punctuation too.
func (f field) positionsOf(header []string) []int {
	for _, same := range []func(a, b string) bool{
		func(a, b string) bool { return a == b },
		strings.EqualFold,
		func(a, b string) bool { return folded(a) == folded(b) && folded(a) != "" },
	} {
		var found []int
		for i, name := range header {
			if same(f.name, strings.TrimSpace(name)) {
				found = append(found, i)
			}
		}
		if found != nil {
			return found
		}
	}
	return nil
}

// isHeader tells whether a record has all the columns that must be there, and at least one.
func (r *rowType) isHeader(cells []string) bool {
	has := func(f field) bool { return f.positionsOf(cells) != nil }
	lacks := func(f field) bool { return f.absent.Is(core.KindUnset) && !has(f) }
	return r != nil && slices.ContainsFunc(r.fields, has) && !slices.ContainsFunc(r.fields, lacks)
}
