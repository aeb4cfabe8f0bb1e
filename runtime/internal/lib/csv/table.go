package csv

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
)

// table makes rows of records.
type table struct {
	options *options
	kind    core.Kind
	shape   *core.Shape // of a dict or an ordered
	// columns is in the order of a row's values. For lists it grows with the longest row.
	columns []column
	each    cellType

	// A record must have at least named cells, which is up to the header's last name. Width counts the
	// header's empty cells after that too.
	named, width int
	// unnamed has the positions that have no name in the header. It is set only if `type` picks no columns.
	unnamed    []int
	headerLine int
}

// newTable makes the table for a header, or for the first row if the text has no header.
func newTable(o *options, first []string, line int) (*table, *core.Halt) {
	tb := &table{options: o, kind: core.KindDict, each: plainText, named: used(first), width: len(first), headerLine: line}
	var fields []field
	if r := o.rowType; r != nil {
		tb.kind, tb.each, fields = r.kind, r.each, r.fields
	}
	var h *core.Halt
	switch {
	case o.noHeader && fields == nil:
		tb.kind = core.KindList
	case o.noHeader:
		tb.placeFields(fields)
	case fields == nil:
		h = tb.nameColumns(first)
	default:
		h = tb.findFields(fields, first)
	}
	if tb.kind == core.KindDict {
		slices.SortFunc(tb.columns, func(a, b column) int { return strings.Compare(a.key.Text(), b.key.Text()) })
	}
	keys := make([]core.Value, len(tb.columns))
	for i, c := range tb.columns {
		keys[i] = c.key
	}
	tb.shape = core.NewShape(keys...)
	return tb, h
}

func (tb *table) addColumn(key core.Value, at int, typ cellType) {
	tb.columns = append(tb.columns, column{key: key, at: at, cellType: typ})
}

func position(at int) core.Value { return core.Number(float64(at + 1)) }

// placeFields gives the fields to the first columns, in the order written. The first row sets the width.
func (tb *table) placeFields(fields []field) {
	tb.named = tb.width
	for at, f := range fields {
		key := position(at)
		if f.name != "" {
			key = core.String(f.name)
		}
		tb.addColumn(key, at, f.cellType)
	}
}

func (tb *table) nameColumns(header []string) *core.Halt {
	seen := make(map[string]int, len(header))
	for at, name := range header {
		name = strings.TrimSpace(name)
		if name == "" {
			tb.unnamed = append(tb.unnamed, at)
			continue
		}
		if before, twice := seen[name]; twice {
			return tb.namedTwice(name, before, at)
		}
		seen[name] = at
		tb.addColumn(core.String(strings.Clone(name)), at, tb.each)
	}
	return nil
}

func (tb *table) namedTwice(name string, first, second int) *core.Halt {
	return failure(tb.headerLine, core.String(name), "columns %d and %d both have this name; "+
		"read by position with header: false, or ask for other columns with `type`", first+1, second+1)
}

func (tb *table) findFields(fields []field, header []string) *core.Halt {
	for _, f := range fields {
		switch found := f.positionsOf(header); {
		case len(found) > 1:
			return tb.namedTwice(f.name, found[0], found[1])
		case len(found) == 1:
			tb.addColumn(core.String(f.name), found[0], f.cellType)
		case f.absent.Is(core.KindUnset):
			names := make([]string, min(tb.named, 20))
			for i := range names {
				names[i] = brief(header[i])
			}
			return failure(tb.headerLine, core.String(f.name), "the header has no such column, but has %s; "+
				"if that is not the header, give `header` the number of its line, or give the `separator`", strings.Join(names, ", "))
		default:
			tb.addColumn(core.String(f.name), missing, f.cellType)
		}
	}
	return nil
}

// row converts a record to a row.
func (tb *table) row(t core.Thread, record *splitter) (core.Value, *core.Halt) {
	columns, cells, line := tb.columns, record.cells, record.start
	if tb.kind == core.KindList {
		for len(tb.columns) < len(cells) {
			tb.addColumn(position(len(tb.columns)), len(tb.columns), tb.each)
		}
		columns = tb.columns[:len(cells)]
	} else if len(cells) != tb.width {
		if h := tb.checkWidth(cells, line); h != nil {
			return core.Value{}, h
		}
	}
	size := (1 + len(columns)) * core.ValueSize
	if h := t.Allocate(size, size); h != nil {
		return core.Value{}, h
	}
	block := make([]core.Value, 1+len(columns))
	for i := range columns {
		c := &columns[i]
		if cell := c.cell(cells); record.ascii && c.kinds == core.AnyString && cell != "" {
			block[1+i] = core.ASCII(cell)
			continue
		}
		var h *core.Halt
		if block[1+i], h = c.value(tb.options, cells, line); h != nil {
			return core.Value{}, h
		}
	}
	block[0] = tb.shape.Head()
	switch tb.kind {
	case core.KindList:
		return core.List(block[1:]), nil
	case core.KindTuple:
		return core.Tuple(block[1:]...), nil
	case core.KindOrdered:
		return tb.withUnnamed(t, core.Ordered(block...), core.OrderedWith, cells, line)
	}
	return tb.withUnnamed(t, core.Dict(block...), core.DictWith, cells, line)
}

// checkWidth lets a record differ from the header only in empty cells at its end.
func (tb *table) checkWidth(cells []string, line int) *core.Halt {
	switch {
	case len(cells) < tb.named && !tb.options.pad:
		return lineFailure(line, "the row has only %d of the %d cells that line %d has; "+
			"if it is below the table, give footer: true; if the cells at its end are meant to be empty, give pad: true",
			len(cells), tb.named, tb.headerLine)
	case len(cells) > tb.width && used(cells) > tb.named:
		return lineFailure(line, "the row has %d cells, where line %d has %d; put quotes around a cell that holds %q, "+
			"or give the right `separator`; if it is the header, give header: %d, and if it is below the table, footer: true",
			len(cells), tb.headerLine, tb.width, tb.options.separator, line)
	}
	return nil
}

func nameOfUnnamed(at int, isTaken func(string) bool) string {
	name := "column_" + strconv.Itoa(at+1)
	for isTaken(name) {
		name += "_"
	}
	return name
}

type adder func(t core.Thread, row, key, value core.Value) (core.Value, *core.Halt)

// withUnnamed adds the cells that have text under no name, as column_1 and so on.
func (tb *table) withUnnamed(t core.Thread, row core.Value, add adder, cells []string, line int) (core.Value, *core.Halt) {
	for _, at := range tb.unnamed {
		if at >= len(cells) || cells[at] == "" {
			continue
		}
		name := nameOfUnnamed(at, func(name string) bool { return !row.Lookup(name).Is(core.KindUnset) })
		extra := column{key: core.ASCII(name), at: at, cellType: tb.each}
		value, h := extra.value(tb.options, cells, line)
		if h == nil {
			row, h = add(t, row, extra.key, value)
		}
		if h != nil {
			return core.Value{}, h
		}
	}
	return row, nil
}
