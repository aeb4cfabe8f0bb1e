package csv

import (
	"math"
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
	// last is the number in the cell that was last converted, or NaN. The tally adds it up.
	last float64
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
			c.last = x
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
	c.last = math.NaN()
	switch {
	case text == "" && !c.absent.Is(core.KindUnset):
		if c.key.Is(core.KindString) {
			return core.FromField(c.absent, c.key.Text()), ""
		}
		return c.absent, ""
	case text == "" && c.kinds&core.AnyString == 0:
		return v, "the cell is empty; to allow that, give the column a default in `type`, or make it optional(…)"
	}
	if c.kinds&core.AnyNumber != 0 && (c.kinds&core.AnyString == 0 || hasDigit(text) && !isBetterAsText(text)) {
		var ambiguous bool
		v, problem, ambiguous = c.numbers.read(o, text)
		if problem == "" {
			c.last = v.Number()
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
	if !hasDigit(text) && len(text) <= len("not available") {
		problem += "; if it marks a missing value, give missing: list[" + brief(text) + "]"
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
