package csv

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rillc/rillc/runtime/rt"
)

// options is the dict that a function was given. A string that was left out is "".
type options struct {
	separator, decimal, dates string
	noHeader                  bool
	// headerLine is the number of the header's line, or 0 if it is to be found.
	headerLine int
	// rowType is what `type` asks for, or nil.
	rowType *rowType

	keepSpaces, pad, formulas bool
	// totals is a bool, or Unset.
	totals  rt.Value
	columns []rt.Value
}

var (
	readingOptions = []string{"dates", "decimal", "header", "pad", "separator", "totals", "trim", "type"}
	writingOptions = []string{"columns", "decimal", "formulas", "header", "separator"}
)

// readOptions takes a dict or Unset.
func readOptions(function string, known []string, given rt.Value) (*options, *rt.Halt) {
	o := &options{totals: rt.Unset()}
	if given.Is(rt.KindUnset) {
		return o, nil
	}
	keys, values := given.Entries()
	for i, key := range keys {
		if !key.Is(rt.KindString) || !slices.Contains(known, key.Text()) {
			return nil, rt.Fail(rt.CodeInvalidInput, "%s has no option `%s`; it has %s", function, key, strings.Join(known, ", "))
		}
		if wanted := o.set(key.Text(), values[i]); wanted != "" {
			return nil, rt.Fail(rt.CodeInvalidInput, "the option `%s` of %s must be %s, not %s", key, function, wanted, shown(values[i]))
		}
	}
	if o.rowType != nil && o.rowType.byPosition() && !o.noHeader {
		return nil, rt.Fail(rt.CodeInvalidInput, "the `type` of %s names no columns: write dict(name: T, …), or give header: false", function)
	}
	return o, nil
}

// set takes one option, or says what it must be.
func (o *options) set(name string, v rt.Value) (wanted string) {
	text, isBool := "", v.Is(rt.KindBool)
	if v.Is(rt.KindString) {
		text = v.Text()
	}
	ok := isBool
	switch wanted = "true or false"; name {
	case "separator":
		o.separator, wanted = text, "one character, other than a quote or a line end"
		ok = utf8.RuneCountInString(text) == 1 && !strings.ContainsAny(text, "\"\r\n")
	case "decimal":
		o.decimal, wanted, ok = text, `"." or ","`, text == "." || text == ","
	case "dates":
		o.dates, wanted, ok = text, `"dmy" or "mdy"`, text == "dmy" || text == "mdy"
	case "header":
		o.noHeader, wanted = isBool && !v.Bool(), "true, false or the number of its line"
		if v.IsNumber() && v.Float() >= 1 && v.Float() <= math.MaxInt32 && v.Float() == math.Trunc(v.Float()) {
			o.headerLine, ok = int(v.Float()), true
		}
	case "type":
		o.rowType, wanted = readRowType(v), "a type such as dict(name: string, amount: number), of strings, numbers, bools and datetimes"
		ok = o.rowType != nil
	case "columns":
		wanted = "a list of keys"
		if ok = v.In(rt.AnyList | rt.AnyTuple); ok {
			o.columns = v.Items()
			ok = len(o.columns) > 0 && !slices.ContainsFunc(o.columns, func(key rt.Value) bool { return !key.In(scalars) })
		}
	case "totals":
		o.totals = v
	case "trim":
		o.keepSpaces = !v.Bool()
	case "pad":
		o.pad = v.Bool()
	case "formulas":
		o.formulas = v.Bool()
	}
	if ok {
		return ""
	}
	return wanted
}

const scalars = rt.AnyString | rt.AnyNumber | rt.AnyBool

func shown(v rt.Value) string {
	if v.Is(rt.KindString) {
		return brief(v.Text())
	}
	return rt.Brief(v)
}

// brief quotes text for a message.
func brief(text string) string {
	const most = 60
	if utf8.RuneCountInString(text) > most {
		return fmt.Sprintf("%.*q…", most, text)
	}
	return fmt.Sprintf("%q", text)
}

var placeShape = rt.NewShape(rt.ASCII("column"), rt.ASCII("line"))

// failure is the halt for text that cannot be read. The column is a name, or else a position from 1.
func failure(line int, column rt.Value, format string, args ...any) *rt.Halt {
	message := fmt.Sprintf("CSV line %d, column %s: ", line, column) + fmt.Sprintf(format, args...)
	return rt.Failure("PROTOCOL", message, "runtime", rt.Dict(placeShape.Head(), column, rt.Number(float64(line))), nil)
}

var lineShape = rt.NewShape(rt.ASCII("line"))

// lineFailure is failure for a whole line.
func lineFailure(line int, format string, args ...any) *rt.Halt {
	message := fmt.Sprintf("CSV line %d: ", line) + fmt.Sprintf(format, args...)
	return rt.Failure("PROTOCOL", message, "runtime", rt.Dict(lineShape.Head(), rt.Number(float64(line))), nil)
}
