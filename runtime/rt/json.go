package rt

import "strings"

// JSON is `json`.
func JSON(t Thread, v Value) (Value, *Halt) { return jsonText(t, v, false) }

// PrettyJSON is `json::pretty`.
func PrettyJSON(t Thread, v Value) (Value, *Halt) { return jsonText(t, v, true) }

func jsonText(t Thread, v Value, indent bool) (Value, *Halt) {
	buf, h := AppendJSON(t, make([]byte, 0, 128), v, indent)
	return String(frozen(buf)), h
}

// AppendJSON writes v on one line, or else indented by two spaces. With a halt it gives buf as it was.
func AppendJSON(t Thread, buf []byte, v Value, indent bool) ([]byte, *Halt) {
	e := encoder{newPrinter(t, buf), indent}
	if e.encode(v); !e.fits(0) {
		return buf, e.halt
	}
	return e.buf, nil
}

type encoder struct {
	printer
	indent bool
}

func (e *encoder) encode(v Value) {
	switch v.Kind() {
	case KindNumber, KindBool:
		e.value(v)
	case KindString, KindAtom:
		e.quote(v.Text())
	case KindList:
		e.collection("[", nil, v.Items(), "]")
	case KindDict:
		keys, values := v.Entries()
		e.collection("{", keys, values, "}")
	case KindDatetime:
		e.quote(timestamp(v))
	case KindDuration:
		if d := v.duration(); d.months == 0 {
			e.number(d.ms)
		} else {
			e.collection("{", []Value{ASCII("months"), ASCII("ms")}, []Value{Number(d.months), Number(d.ms)}, "}")
		}
	case KindInvalid:
		e.stop(Access(v))
	case KindTuple:
		e.stop(Fail(CodeInvalidInput, "a tuple has no JSON form; convert it with -> list"))
	case KindOrdered:
		e.stop(Fail(CodeInvalidInput, "an ordered has no JSON form; convert it with -> dict"))
	default:
		e.stop(Fail(CodeInvalidInput, "a %s has no JSON form", v.KindName()))
	}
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
	if key.Is(KindString) {
		e.quote(key.Text())
	} else {
		e.quote(key.String())
	}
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
	e.buf = append(e.buf, '"')
	for len(s) > 0 && e.halt == nil {
		plain, most := 0, min(len(s), textStride)
		for plain < most && isPlainJSON(s[plain]) {
			plain++
		}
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

func isPlainJSON(c byte) bool { return c >= ' ' && c != '"' && c != '\\' }
