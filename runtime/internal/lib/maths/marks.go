package maths

import (
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
)

// FixedWith is `fixed`. The options are Unset, or a dict with the marks for thousands and for the decimal point.
func FixedWith(x core.Value, places float64, options core.Value) (core.Value, *core.Halt) {
	plain, h := Fixed(x, places)
	if h != nil || options.Is(core.KindUnset) {
		return plain, h
	}
	thousands, decimal, h := marksOf(options)
	if h != nil {
		return core.Value{}, h
	}
	digits, negative := strings.CutPrefix(plain.Text(), "-")
	whole, fraction, hasFraction := strings.Cut(digits, ".")
	if hasFraction && (decimal == "" || decimal == thousands) {
		return core.Value{}, core.Fail(core.CodeInvalidInput, `fixed needs a decimal mark that differs from that of thousands, as in dict[thousands: ".", decimal: ","]`)
	}
	var text strings.Builder
	if negative {
		text.WriteByte('-')
	}
	for i := range len(whole) {
		if i > 0 && (len(whole)-i)%3 == 0 {
			text.WriteString(thousands)
		}
		text.WriteByte(whole[i])
	}
	if hasFraction {
		text.WriteString(decimal + fraction)
	}
	return core.String(text.String()), nil
}

func marksOf(options core.Value) (thousands, decimal string, h *core.Halt) {
	// This is enough for an HTML entity, and keeps the result short.
	const longestMark = 8
	decimal = "."
	names, values := options.Entries()
	for i, name := range names {
		option, mark := core.ScalarText(name), values[i]
		switch {
		case option != "thousands" && option != "decimal":
			return "", "", core.Fail(core.CodeInvalidInput, "fixed has no option %s; it has thousands and decimal", core.Quoted(name))
		case !mark.Is(core.KindString) || len(mark.Text()) > longestMark || strings.ContainsAny(mark.Text(), "0123456789"):
			return "", "", core.Fail(core.CodeInvalidInput, `the option %s of fixed must be a mark such as ",", not %s`, option, core.Quoted(mark))
		case option == "thousands":
			thousands = mark.Text()
		default:
			decimal = mark.Text()
		}
	}
	return thousands, decimal, nil
}
