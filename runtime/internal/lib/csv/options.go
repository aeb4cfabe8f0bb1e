package csv

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rillc/rillc/runtime/internal/core"
)

// options holds the options that a function was given. A string that was left out is "".
type options struct {
	separator, decimal, dates string
	noHeader                  bool
	// headerLine is the number of the header's line, or 0 if it is to be found.
	headerLine int
	// hasHeader is set if the option says that there is a header, where one is otherwise only assumed.
	hasHeader bool
	// footerLines is how many lines at the end are left out. With findsFooter the reader finds them, and with
	// neither but footerGiven there are none.
	footerLines              int
	findsFooter, footerGiven bool
	// missing has the marks that stand for an empty cell.
	missing []string
	// rowType is what `type` asks for, or nil.
	rowType *rowType

	keepSpaces, pad, formulas bool
	// totals is a bool, or Unset.
	totals  core.Value
	columns []core.Value
}

var (
	readingOptions = []string{"dates", "decimal", "footer", "header", "missing", "pad", "separator", "totals", "trim", "type"}
	writingOptions = []string{"columns", "decimal", "formulas", "header", "separator"}
)

// readOptions checks and reads the options of a function, which are a dict or Unset. Known names those that
// it has.
func readOptions(function string, known []string, given core.Value) (*options, *core.Halt) {
	o := &options{totals: core.Unset()}
	if given.Is(core.KindUnset) {
		return o, nil
	}
	keys, values := given.Entries()
	for i, key := range keys {
		if !key.Is(core.KindString) || !slices.Contains(known, key.Text()) {
			return nil, core.Fail(core.CodeInvalidInput, "%s has no option `%s`; it has %s", function, key, strings.Join(known, ", "))
		}
		if wanted := o.set(key.Text(), values[i]); wanted != "" {
			return nil, core.Fail(core.CodeInvalidInput, "the option `%s` of %s must be %s, not %s", key, function, wanted, shown(values[i]))
		}
	}
	if o.rowType != nil && o.rowType.byPosition() && !o.noHeader {
		return nil, core.Fail(core.CodeInvalidInput, "the `type` of %s names no columns: write dict(name: T, …), or give header: false", function)
	}
	return o, nil
}

// set stores one option. If the value does not suit it, set returns what it must be, and otherwise "".
func (o *options) set(name string, v core.Value) (wanted string) {
	text, isBool := "", v.Is(core.KindBool)
	if v.Is(core.KindString) {
		text = v.Text()
	}
	ok := isBool
	wanted = "true or false"
	switch name {
	case "separator":
		o.separator, wanted = text, "one character, other than a quote or a line end"
		ok = utf8.RuneCountInString(text) == 1 && !strings.ContainsAny(text, "\"\r\n")
	case "decimal":
		o.decimal, wanted, ok = text, `"." or ","`, text == "." || text == ","
	case "dates":
		o.dates, wanted, ok = text, `"dmy", "mdy" or "ymd"`, text == "dmy" || text == "mdy" || text == "ymd"
	case "header":
		o.noHeader, wanted = isBool && !v.Bool(), "true, false or the number of its line"
		o.hasHeader = !o.noHeader
		if isCount(v) && v.Float() >= 1 {
			o.headerLine, ok = int(v.Float()), true
		}
	case "footer":
		o.findsFooter, o.footerGiven, wanted = isBool && v.Bool(), true, "true, false or the number of its lines"
		if isCount(v) {
			o.footerLines, ok = int(v.Float()), true
		}
	case "missing":
		wanted = `a list of strings, such as list["NA"]`
		ok = v.In(core.AnyList|core.AnyTuple) && !slices.ContainsFunc(v.Items(), func(mark core.Value) bool { return !mark.Is(core.KindString) })
		if ok {
			for _, mark := range v.Items() {
				o.missing = append(o.missing, strings.TrimSpace(mark.Text()))
			}
		}
	case "type":
		o.rowType, wanted = readRowType(v), "a type such as dict(name: string, amount: number), of strings, numbers, bools and datetimes"
		ok = o.rowType != nil
	case "columns":
		wanted = "a list of keys"
		ok = v.In(core.AnyList | core.AnyTuple)
		if ok {
			o.columns = v.Items()
			ok = len(o.columns) > 0 && !slices.ContainsFunc(o.columns, func(key core.Value) bool { return !key.In(scalars) })
		}
	case "totals":
		o.totals = v
	case "trim":
		o.keepSpaces = isBool && !v.Bool()
	case "pad":
		o.pad = isBool && v.Bool()
	case "formulas":
		o.formulas = isBool && v.Bool()
	}
	if ok {
		return ""
	}
	return wanted
}

func isCount(v core.Value) bool {
	return v.IsNumber() && v.Float() >= 0 && v.Float() <= math.MaxInt32 && v.Float() == math.Trunc(v.Float())
}

// keepsTotals and dropsTotals are both false if the option `totals` is not given.
func (o *options) keepsTotals() bool { return o.totals.Is(core.KindBool) && o.totals.Bool() }
func (o *options) dropsTotals() bool { return o.totals.Is(core.KindBool) && !o.totals.Bool() }

const scalars = core.AnyString | core.AnyNumber | core.AnyBool

func shown(v core.Value) string {
	if v.Is(core.KindString) {
		return brief(v.Text())
	}
	return core.Brief(v)
}

// brief quotes text for a message.
func brief(text string) string {
	const most = 60
	if utf8.RuneCountInString(text) > most {
		return fmt.Sprintf("%.*q…", most, text)
	}
	return fmt.Sprintf("%q", text)
}

var placeShape = core.NewShape(core.ASCII("column"), core.ASCII("line"))

// failure is the halt for text that cannot be read. The column is a name, or else a position from 1.
func failure(line int, column core.Value, format string, args ...any) *core.Halt {
	message := fmt.Sprintf("CSV line %d, column %s: ", line, column) + fmt.Sprintf(format, args...)
	return core.Failure("PROTOCOL", message, "runtime", core.Dict(placeShape.Head(), column, core.Number(float64(line))), nil)
}

var lineShape = core.NewShape(core.ASCII("line"))

// lineFailure returns the halt for a line that cannot be read, where no one column is at fault.
func lineFailure(line int, format string, args ...any) *core.Halt {
	message := fmt.Sprintf("CSV line %d: ", line) + fmt.Sprintf(format, args...)
	return core.Failure("PROTOCOL", message, "runtime", core.Dict(lineShape.Head(), core.Number(float64(line))), nil)
}
