package rt

import (
	"strings"
	"sync"
)

// JSON is `json`, which as in rill refuses a tuple and an ordered.
func JSON(t Thread, v Value) (Value, *Halt) { return jsonText(t, v, encoder{strict: true}) }

// CompactJSON is `json::compact`.
func CompactJSON(t Thread, v Value) (Value, *Halt) { return jsonText(t, v, encoder{}) }

// PrettyJSON is `json::pretty`.
func PrettyJSON(t Thread, v Value) (Value, *Halt) { return jsonText(t, v, encoder{indent: true}) }

// draftSize holds most lines of JSON, which are then allocated once, at their own size.
const draftSize = 2 << 10

var idleDrafts = sync.Pool{New: func() any { return new([draftSize]byte) }}

func jsonText(t Thread, v Value, e encoder) (Value, *Halt) {
	draft := idleDrafts.Get().(*[draftSize]byte)
	defer idleDrafts.Put(draft)
	buf, h := e.append(t, draft[:0], v)
	switch {
	case h != nil:
		return Value{}, h
	case cap(buf) > draftSize:
		return String(frozen(buf)), nil
	}
	return String(string(buf)), t.allocate(len(buf))
}

// AppendJSON writes what `json` takes on one line, or else indented by two spaces. With a halt it
// gives buf as it was.
func AppendJSON(t Thread, buf []byte, v Value, indent bool) ([]byte, *Halt) {
	e := encoder{indent: indent, strict: true}
	return e.append(t, buf, v)
}

func (e *encoder) append(t Thread, buf []byte, v Value) ([]byte, *Halt) {
	e.printer = newPrinter(t, buf)
	if e.encode(v); !e.fits(0) {
		return buf, e.halt
	}
	return e.buf, nil
}

type encoder struct {
	printer
	indent, strict bool
}

func (e *encoder) encode(v Value) {
	if checking {
		checkValue(e.t, v)
	}
	switch v.Kind() {
	case KindNumber, KindBool:
		e.value(v)
	case KindString, KindAtom:
		e.quote(v.Text())
	case KindList, KindTuple:
		if e.takes(v) {
			e.collection("[", nil, v.Items(), "]")
		}
	case KindDict, KindOrdered:
		if keys, values := v.Entries(); e.takes(v) && e.distinct(v, keys) {
			e.collection("{", keys, values, "}")
		}
	case KindDatetime:
		e.quote(timestamp(v))
	case KindDuration:
		if d := v.duration(); d.months == 0 {
			e.number(d.ms)
		} else {
			e.collection("{", []Value{ASCII("months"), ASCII("ms")}, []Value{Number(d.months), Number(d.ms)}, "}")
		}
	case KindInvalid:
		if isNull(v) {
			e.text("null")
		} else {
			e.stop(Access(v))
		}
	default:
		e.stop(Fail(CodeInvalidInput, "a %s has no JSON form", v.KindName()))
	}
}

func (e *encoder) takes(collection Value) bool {
	switch {
	case !e.strict:
	case collection.Is(KindTuple):
		return e.stop(Fail(CodeInvalidInput, "json takes no tuple; write it with json::compact, or convert it with -> list"))
	case collection.Is(KindOrdered):
		return e.stop(Fail(CodeInvalidInput, "json takes no ordered; write it with json::compact, or convert it with -> dict"))
	}
	return true
}

// distinct refuses keys that would be written alike, such as 1 and "1": a reader would drop one.
func (e *encoder) distinct(dict Value, keys []Value) bool {
	var names map[string]bool
	for _, key := range keys {
		if key.Is(KindString) {
			continue
		}
		name := ScalarText(key)
		if names[name] || !dict.Lookup(name).Is(KindUnset) {
			return e.stop(Fail(CodeInvalidInput, "two keys would both be written as %q in JSON", name).with("key", key))
		}
		if isLarge(key) { // A big integer and a plain number may look alike.
			if names == nil {
				names = map[string]bool{}
			}
			names[name] = true
		}
	}
	return true
}

func (e *encoder) collection(open string, keys, values []Value, closing string) {
	e.text(open)
	if !e.enter() {
		return
	}
	for i := 0; i < len(values) && e.halt == nil; i++ {
		if i > 0 {
			e.buf = append(e.buf, ',')
		}
		e.newLine()
		if keys != nil {
			e.key(keys[i])
		}
		e.encode(values[i])
	}
	e.leave()
	if len(values) > 0 {
		e.newLine()
	}
	e.text(closing)
}

func (e *encoder) key(key Value) {
	e.quote(ScalarText(key))
	e.buf = append(e.buf, ':')
	if e.indent {
		e.buf = append(e.buf, ' ')
	}
}

func (e *encoder) newLine() {
	if e.indent && e.fits(1+2*e.depth) {
		e.buf = append(e.buf, '\n')
		for range e.depth {
			e.buf = append(e.buf, ' ', ' ')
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
	if len(s) <= textStride && skipPlainJSON(s, 0) == len(s) && e.fits(len(s)) {
		e.buf = append(append(append(e.buf, '"'), s...), '"')
		return
	}
	e.buf = append(e.buf, '"')
	for len(s) > 0 && e.halt == nil {
		most := min(len(s), textStride)
		plain := skipPlainJSON(s[:most], 0)
		e.text(s[:plain])
		if s = s[plain:]; plain == most {
			continue
		}
		if i := strings.IndexByte(jsonEscaped, s[0]); i >= 0 {
			e.buf = append(e.buf, '\\', jsonEscapes[i])
		} else {
			e.buf = append(e.buf, '\\', 'u', '0', '0', hex[s[0]>>4], hex[s[0]&15])
		}
		s = s[1:]
	}
	e.buf = append(e.buf, '"')
}
