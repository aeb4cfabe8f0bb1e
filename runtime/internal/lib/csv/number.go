package csv

import (
	"cmp"
	"math"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
)

// numberReader reads the numbers of one column as spreadsheets show them.
type numberReader struct {
	// hasPoint is set once a cell has shown that the column's decimal mark is a point.
	hasPoint bool
	// currency is the first currency that a cell of the column had, or "".
	currency string
}

// readPlain is the fast path for a cell of up to 15 digits, with perhaps a minus and a decimal mark. If it
// returns false, the caller tries read.
func (n *numberReader) readPlain(o *options, cell string) (x float64, ok bool) {
	mark := byte('.')
	if o.decimal != "" {
		mark = o.decimal[0]
	}
	x, places, ok := plainNumber(cell, mark)
	if places == 3 && n.doubtsPoint(o) {
		return 0, false
	}
	n.hasPoint = n.hasPoint || places >= 0 && places != 3
	return x, ok
}

// plainNumber reads such a cell. Places is how many digits follow its mark, or -1 if it has none.
func plainNumber(cell string, mark byte) (x float64, places int, ok bool) {
	digits := strings.TrimPrefix(cell, "-")
	if len(digits) == 0 || len(digits) > 15 {
		return 0, -1, false
	}
	whole, point := int64(0), -1
	for i := range len(digits) {
		if c := digits[i]; c-'0' <= 9 {
			whole = whole*10 + int64(c-'0')
		} else if c == mark && point < 0 && i > 0 {
			point = i
		} else {
			return 0, -1, false
		}
	}
	x, places = float64(whole), -1
	if point >= 0 {
		places = len(digits) - 1 - point
		x /= math.Pow10(places) // Both are exact, so the quotient is the nearest number.
	}
	if len(digits) < len(cell) {
		x = 0 - x
	}
	return x, places, true
}

// doubtsPoint tells whether the point in 1.200 could be a mark for thousands. That is so in a text with
// semicolons, which spreadsheets write where the decimal mark is a comma, until a cell or an option has
// settled it.
func (n *numberReader) doubtsPoint(o *options) bool {
	return o.decimal == "" && !n.hasPoint && o.separator == ";"
}

const notNumber = "is not a number"

// read converts a cell that has no spaces around it, or says why it cannot. It reports ambiguous for a cell
// that is a number but cannot safely be read as one, such as 1,200, so that the caller does not fall back to
// text.
func (n *numberReader) read(o *options, cell string) (v core.Value, problem string, ambiguous bool) {
	sign, text, currency := cutAmount(cell)
	mark, other := ".", ","
	if o.decimal == "," {
		mark, other = ",", "."
	}
	v, ok := readDigits(sign, text, mark, other)
	_, otherwise := readDigits(sign, text, other, mark)
	switch {
	case !ok && otherwise:
		return v, `is a number only with the option decimal: "` + other + `"`, true
	case !ok:
		return v, notNumber, false
	case !otherwise:
		n.hasPoint = true
	case o.decimal == "" && !n.hasPoint && (strings.Contains(text, ",") || strings.Contains(text, ".") && n.doubtsPoint(o)):
		return v, `could have a decimal mark or a mark for thousands; say which with decimal: "." or decimal: ","`, true
	}
	n.currency = cmp.Or(n.currency, currency)
	if currency != "" && currency != n.currency {
		return v, "is in another currency than the " + n.currency + " above; make the column a string, to convert each yourself", true
	}
	return v, "", false
}

// readDigits reads a number that has no sign, given its decimal mark and one mark for thousands.
func readDigits(sign, text, mark, thousands string) (v core.Value, ok bool) {
	whole, fraction, hasMark := strings.Cut(text, mark)
	for _, between := range [...]string{thousands, " ", "\u00A0", "\u202F", "'", "\u2019"} {
		if strings.Contains(whole, between) {
			groups := strings.Split(whole, between)
			if !areThousands(groups) {
				return v, false
			}
			whole = strings.Join(groups, "")
			break
		}
	}
	if hasMark {
		whole += "." + fraction
	}
	if whole == "" || whole[0] == '-' || whole[0] == '+' {
		return v, false
	}
	v, h := core.ToExactNumber(core.String(sign + whole))
	return v, h == nil
}

// areThousands tells whether digits are grouped as in 1,234,567, or as in India's 12,34,567.
func areThousands(groups []string) bool {
	for i, group := range groups {
		switch last := i == len(groups)-1; {
		case !isDigits(group) || len(group) > 3:
			return false
		case i == 0 && group[0] == '0', last && len(group) < 3, i > 0 && len(group) < 2:
			return false
		}
	}
	return true
}
