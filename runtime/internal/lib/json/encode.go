package json

import (
	"math"
	"strconv"
	"strings"
	"sync"

	"github.com/rillc/rillc/runtime/internal/core"
)

// JSON is `json`. As rill defines it, it refuses a tuple and an ordered.
func JSON(t core.Thread, v core.Value) (core.Value, *core.Halt) {
	return jsonText(t, v, encoder{strict: true})
}

// CompactJSON is `json::compact`. It writes a value on one line, and takes tuples and ordereds too.
func CompactJSON(t core.Thread, v core.Value) (core.Value, *core.Halt) {
	return jsonText(t, v, encoder{})
}

// PrettyJSON is `json::pretty`. It indents by two spaces, and takes tuples and ordereds too.
func PrettyJSON(t core.Thread, v core.Value) (core.Value, *core.Halt) {
	return jsonText(t, v, encoder{indent: true})
}

// ServiceJSON is the JSON that the server and the models exchange. It is CompactJSON, except that a vector is
// the array of its numbers.
func ServiceJSON(t core.Thread, v core.Value) (core.Value, *core.Halt) {
	return jsonText(t, v, encoder{vectors: true})
}

// scratchSize is the size of the pooled buffer in which JSON is first written. Most lines fit it, and are
// then allocated once, at their own size.
const scratchSize = 2 << 10

var idleScratch = sync.Pool{New: func() any { return new([scratchSize]byte) }}

func jsonText(t core.Thread, v core.Value, e encoder) (core.Value, *core.Halt) {
	scratch := idleScratch.Get().(*[scratchSize]byte)
	defer idleScratch.Put(scratch)
	buf, h := e.append(t, scratch[:0], v)
	switch {
	case h != nil:
		return core.Value{}, h
	case cap(buf) > scratchSize:
		return core.String(core.Frozen(buf)), nil
	}
	return core.String(string(buf)), core.ChargeBytes(t, len(buf))
}

// AppendJSON appends the JSON of v to buf, on one line or indented by two spaces. It refuses what `json`
// does, and then returns buf as it was.
func AppendJSON(t core.Thread, buf []byte, v core.Value, indent bool) ([]byte, *core.Halt) {
	e := encoder{indent: indent, strict: true}
	return e.append(t, buf, v)
}

func (e *encoder) append(t core.Thread, buf []byte, v core.Value) ([]byte, *core.Halt) {
	e.Printer = core.NewPrinter(t, buf)
	e.encode(v)
	if !e.Fits(0) {
		return buf, e.Halt
	}
	return e.Buf, nil
}

// encoder writes JSON. If strict is set it refuses tuples and ordereds, as `json` does.
type encoder struct {
	core.Printer
	indent, strict, vectors bool
}

func (e *encoder) encode(v core.Value) {
	if core.Checking {
		core.CheckValue(e.Thread, v)
	}
	switch v.Kind() {
	case core.KindNumber, core.KindBool:
		e.Value(v)
	case core.KindString, core.KindAtom:
		e.quote(v.Text())
	case core.KindList, core.KindTuple:
		if e.takes(v) {
			e.collection("[", nil, v.Items(), "]")
		}
	case core.KindDict, core.KindOrdered:
		if keys, values := v.Entries(); e.takes(v) && e.distinct(v, keys) {
			e.collection("{", keys, values, "}")
		}
	case core.KindDatetime:
		e.quote(core.Timestamp(v))
	case core.KindDuration:
		if d := core.AsDuration(v); d.Months == 0 {
			e.Number(d.Fixed)
		} else {
			e.collection("{", []core.Value{core.ASCII("months"), core.ASCII("ms")}, []core.Value{core.Number(d.Months), core.Number(d.Fixed)}, "}")
		}
	case core.KindInvalid:
		if core.IsNull(v) {
			e.Text("null")
		} else {
			e.Stop(core.Access(v))
		}
	default:
		if v.Is(core.KindVector) && e.vectors {
			e.vector(core.AsVector(v).Data)
		} else {
			e.Stop(core.Fail(core.CodeInvalidInput, "a %s has no JSON form", v.KindName()))
		}
	}
}

// vector writes each number with the fewest digits that give the same 32 bits back.
func (e *encoder) vector(numbers []float32) {
	e.Text("[")
	for i := 0; i < len(numbers) && e.Fits(1); i++ {
		if i > 0 {
			e.Buf = append(e.Buf, ',')
		}
		e.Buf = strconv.AppendFloat(e.Buf, float64(numbers[i]), 'g', -1, 32)
	}
	e.Text("]")
}

func (e *encoder) takes(collection core.Value) bool {
	switch {
	case !e.strict:
	case collection.Is(core.KindTuple):
		return e.Stop(core.Fail(core.CodeInvalidInput, "json takes no tuple; write it with json::compact, or convert it with -> list"))
	case collection.Is(core.KindOrdered):
		return e.Stop(core.Fail(core.CodeInvalidInput, "json takes no ordered; write it with json::compact, or convert it with -> dict"))
	}
	return true
}

// distinct stops the encoder if two keys would be written alike, such as 1 and "1", since a reader would drop
// one of them. It tells whether to go on.
func (e *encoder) distinct(dict core.Value, keys []core.Value) bool {
	var names map[string]bool
	for _, key := range keys {
		if key.Is(core.KindString) {
			continue
		}
		name := core.ScalarText(key)
		if names[name] || !dict.Lookup(name).Is(core.KindUnset) {
			return e.Stop(core.WithField(core.Fail(core.CodeInvalidInput, "two keys would both be written as %q in JSON", name), "key", key))
		}
		if core.IsLargeNumber(key) { // A big integer and a plain number may look alike.
			if names == nil {
				names = map[string]bool{}
			}
			names[name] = true
		}
	}
	return true
}

func (e *encoder) collection(open string, keys, values []core.Value, closing string) {
	e.Text(open)
	if !e.Enter() {
		return
	}
	for i := 0; i < len(values) && e.Halt == nil; i++ {
		if i > 0 {
			e.Buf = append(e.Buf, ',')
		}
		e.newLine()
		if keys != nil {
			e.key(keys[i])
		}
		e.encode(values[i])
	}
	e.Leave()
	if len(values) > 0 {
		e.newLine()
	}
	e.Text(closing)
}

func (e *encoder) key(key core.Value) {
	e.quote(core.ScalarText(key))
	e.Buf = append(e.Buf, ':')
	if e.indent {
		e.Buf = append(e.Buf, ' ')
	}
}

func (e *encoder) newLine() {
	if e.indent && e.Fits(1+2*e.Depth) {
		e.Buf = append(e.Buf, '\n')
		for range e.Depth {
			e.Buf = append(e.Buf, ' ', ' ')
		}
	}
}

// The characters that JSON writes as a backslash and a letter, and those letters.
const (
	jsonEscaped = "\"\\\b\f\n\r\t/"
	jsonEscapes = `"\bfnrt/`
)

func (e *encoder) quote(s string) {
	const hex = "0123456789abcdef"
	if len(s) <= core.TextStride && skipPlainJSON(s, 0) == len(s) && e.Fits(len(s)) {
		e.Buf = append(append(append(e.Buf, '"'), s...), '"')
		return
	}
	e.Buf = append(e.Buf, '"')
	for len(s) > 0 && e.Halt == nil {
		most := min(len(s), core.TextStride)
		plain := skipPlainJSON(s[:most], 0)
		e.Text(s[:plain])
		s = s[plain:]
		if plain == most {
			continue
		}
		if i := strings.IndexByte(jsonEscaped, s[0]); i >= 0 {
			e.Buf = append(e.Buf, '\\', jsonEscapes[i])
		} else {
			e.Buf = append(e.Buf, '\\', 'u', '0', '0', hex[s[0]>>4], hex[s[0]&15])
		}
		s = s[1:]
	}
	e.Buf = append(e.Buf, '"')
}

// QuoteJSON writes any text as a JSON string. It has no limits, so it serves outside a run.
func QuoteJSON(text string) string {
	e := encoder{Printer: core.Printer{Limit: math.MaxInt}}
	e.quote(core.ForeignString(text).Text())
	return core.Frozen(e.Buf)
}
