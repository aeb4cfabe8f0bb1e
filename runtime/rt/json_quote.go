package rt

import "math"

// QuoteJSON writes any text as a JSON string. It has no limits, so it serves outside a run.
func QuoteJSON(text string) string {
	e := encoder{printer: printer{limit: math.MaxInt}}
	e.quote(ForeignString(text).Text())
	return frozen(e.buf)
}
