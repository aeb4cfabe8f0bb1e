package csv

import (
	"cmp"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/lists"
)

// Format is `csv::format`. The options may be Unset.
func Format(t core.Thread, source, given core.Value) (core.Value, *core.Halt) {
	o, h := readOptions("csv::format", writingOptions, given)
	if h == nil && o.headerLine > 0 {
		h = core.Fail(core.CodeInvalidInput, "the option `header` of csv::format must be true or false")
	}
	if h != nil {
		return core.Value{}, h
	}
	o.separator = cmp.Or(o.separator, ",")
	if o.columns == nil {
		if source, o.columns, h = gather(t, source); h != nil {
			return core.Value{}, h
		}
	}
	w := &writer{t: t, options: o}
	if len(o.columns) > 0 && !o.noHeader {
		h = w.line(o.columns)
	}
	if h == nil {
		h = core.ForEach(t, source, w.row)
	}
	return core.String(w.text.String()), h
}

// gather gives the rows as a list, and all their keys in the order of first appearance.
func gather(t core.Thread, source core.Value) (list core.Value, columns []core.Value, h *core.Halt) {
	rows := core.NewListBuilder(0)
	var seen lists.Tally
	var last []core.Value
	h = core.ForEach(t, source, func(row core.Value) *core.Halt {
		if h := rows.CheckGrowth(t); h != nil {
			return h
		}
		rows.Add(row)
		if !row.In(core.AnyDict | core.AnyOrdered) {
			return nil
		}
		keys, _ := row.Entries()
		if len(keys) == 0 || len(keys) == len(last) && &keys[0] == &last[0] {
			return nil
		}
		last = keys
		for _, key := range keys {
			if isNew, h := seen.IsNew(t, key); h != nil {
				return h
			} else if isNew {
				columns = append(columns, key)
			}
		}
		return nil
	})
	return rows.List(), columns, h
}

type writer struct {
	t       core.Thread
	options *options
	text    strings.Builder
	cells   []core.Value
	rows    int
}

func (w *writer) row(row core.Value) *core.Halt {
	columns := w.options.columns
	w.rows++
	switch {
	case row.In(core.AnyDict | core.AnyOrdered):
		w.cells = w.cells[:0]
		for _, key := range columns {
			w.cells = append(w.cells, row.Get(key))
		}
		return w.line(w.cells)
	case !row.In(core.AnyList | core.AnyTuple):
		return core.WrongKind(core.CodeInvalidInput, "each row of csv::format must be a dict, an ordered, a list or a tuple", row)
	case columns != nil && len(row.Items()) != len(columns):
		return core.Fail(core.CodeInvalidInput, "row %d of csv::format has %d cells for %d columns", w.rows, len(row.Items()), len(columns))
	}
	return w.line(row.Items())
}

func (w *writer) line(cells []core.Value) *core.Halt {
	for i, cell := range cells {
		text, h := w.textOf(cell, i)
		if h != nil {
			return h
		}
		// Spaces at an end are quoted because a reader may take them for padding, and a lone empty
		// cell because its row would be an empty line.
		if strings.ContainsAny(text, "\"\r\n") || strings.Contains(text, w.options.separator) ||
			len(strings.TrimSpace(text)) < len(text) || text == "" && len(cells) == 1 {
			text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
		}
		if i > 0 {
			w.text.WriteString(w.options.separator)
		}
		if h := w.t.Allocate(len(text)+1, w.text.Len()+len(text)+1); h != nil {
			return h
		}
		w.text.WriteString(text)
	}
	w.text.WriteByte('\n')
	return nil
}

func (w *writer) textOf(cell core.Value, at int) (string, *core.Halt) {
	switch {
	case cell.Is(core.KindUnset) || core.IsNil(cell):
		return "", nil
	case cell.Is(core.KindString) && !w.options.formulas && w.isFormula(cell.Text()):
		return "'" + cell.Text(), nil
	case cell.In(core.AnyString | core.AnyAtom):
		return cell.Text(), nil
	case cell.Is(core.KindInvalid):
		return "", core.Access(cell)
	case !cell.In(scalars | core.AnyDatetime | core.AnyDuration):
		column := position(at)
		if at < len(w.options.columns) {
			column = w.options.columns[at]
		}
		return "", core.Fail(core.CodeInvalidInput, "row %d of csv::format has a %s in column %s; make it text first, as with .join or json",
			w.rows, cell.Kind(), column)
	}
	text, h := core.Format(w.t, cell)
	if cell.Is(core.KindNumber) && w.options.decimal == "," {
		return strings.Replace(text.Text(), ".", ",", 1), h
	}
	return text.Text(), h
}

// isFormula tells whether a spreadsheet could run the text. Some skip spaces first, and some
// take the full-width signs too.
func (w *writer) isFormula(text string) bool {
	if strings.HasPrefix(text, "\t") || strings.HasPrefix(text, "\r") {
		return true
	}
	if strings.IndexAny(strings.TrimSpace(text), "=+-@＝＋－＠") != 0 {
		return false
	}
	_, h := core.ToNumber(core.String(strings.Replace(text, cmp.Or(w.options.decimal, "."), ".", 1)))
	return h != nil
}
