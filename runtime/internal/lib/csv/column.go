package csv

import (
	"math"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
)

// missing stands for the position of a column that the header lacks.
const missing = math.MaxInt

// column converts the cells at one position.
type column struct {
	// key is the column's name, or else its position counted from 1.
	key core.Value
	at  int
	cellType
	numbers numberReader
	dates   dateReader
	// sum is the sum of the column's numbers so far, by which a row of totals is recognised.
	sum float64
}

func (c *column) cell(cells []string) string {
	if c.at < len(cells) {
		return cells[c.at]
	}
	return ""
}

// value converts the column's cell of a record. It has fast paths for text and for simple numbers.
func (c *column) value(o *options, cells []string, line int) (core.Value, *core.Halt) {
	cell := c.cell(cells)
	switch {
	case cell == "":
	case c.kinds == core.AnyString:
		return core.String(cell), nil
	case c.kinds == core.AnyNumber:
		if x, ok := c.numbers.readPlain(o, cell); ok {
			c.sum += x
			return core.Number(x), nil
		}
	}
	v, problem := c.convert(o, cell)
	if problem != "" {
		return v, failure(line, c.key, "%s", problem)
	}
	return v, nil
}

// convert converts a cell to the first of the column's kinds that fits, in the order number, bool, datetime
// and string. If none does, problem says why.
func (c *column) convert(o *options, cell string) (v core.Value, problem string) {
	text := strings.TrimSpace(cell)
	switch {
	case text == "" && !c.absent.Is(core.KindUnset):
		if c.key.Is(core.KindString) {
			return core.FromField(c.absent, c.key.Text()), ""
		}
		return c.absent, ""
	case text == "" && c.kinds&core.AnyString == 0:
		return v, "the cell is empty; to allow that, give the column a default in `type`, or make it optional(…)"
	}
	if c.kinds&core.AnyNumber != 0 {
		var ambiguous bool
		v, problem, ambiguous = c.numbers.read(o, text)
		if problem == "" {
			c.sum += v.Number()
			return v, ""
		} else if ambiguous {
			return v, brief(text) + " " + problem
		}
	}
	if c.kinds&core.AnyBool != 0 {
		v, problem = readBool(text)
		if problem == "" {
			return v, ""
		}
	}
	if c.kinds&core.AnyDatetime != 0 {
		v, problem = c.dates.read(o, text)
		if problem == "" {
			return v, ""
		}
	}
	if c.kinds&core.AnyString != 0 {
		return core.String(cell), ""
	}
	return v, brief(text) + " " + problem
}

func readBool(text string) (v core.Value, problem string) {
	switch strings.ToLower(text) {
	case "true", "yes", "1":
		return core.Bool(true), ""
	case "false", "no", "0":
		return core.Bool(false), ""
	}
	return v, "is not true, false, yes, no, 1 or 0"
}

var totalsLabels = []string{"total", "totals", "grandtotal", "sum", "summe", "gesamt", "totalt", "totale", "totaal"}

// isTotals tells whether a record starts with a word such as Total, and has the sum of a column's
// numbers. Read as a row, it would double every total of a report.
func (tb *table) isTotals(cells []string) bool {
	label := ""
	for i := 0; i < len(cells) && label == ""; i++ {
		label = cells[i]
	}
	// Folding each row's first cell would cost more than the rest of its reading.
	if len(label) < 3 || len(label) > len("Grand Total:") || tb.rows < 2 || !startsLikeTotals(label) || !slices.Contains(totalsLabels, folded(label)) {
		return false
	}
	return slices.ContainsFunc(tb.columns, func(c column) bool {
		if c.kinds&core.AnyNumber == 0 || c.sum == 0 {
			return false
		}
		// The cells above may have been rounded for show, each by up to half a cent.
		v, problem, _ := c.numbers.read(tb.options, strings.TrimSpace(c.cell(cells)))
		return problem == "" && math.Abs(v.Number()-c.sum) <= float64(0.005*float64(tb.rows))+float64(1e-9*math.Abs(c.sum))
	})
}

func startsLikeTotals(label string) bool {
	const lower = 0x20
	switch string([]byte{label[0] | lower, label[1] | lower, label[2] | lower}) {
	case "tot", "gra", "sum", "ges":
		return true
	}
	return false
}
