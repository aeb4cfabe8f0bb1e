package rt

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// ReadJSON reads one JSON value. A null field is left out, and a null elsewhere is nil.
func ReadJSON(t Thread, text Value) (Value, *Halt) {
	d := jsonDecoder{walk: walk{t: t}}
	return d.read(text)
}

// ReadJSONWith is ReadJSON with the options of `json::parse`, which are a dict or Unset.
func ReadJSONWith(t Thread, text, options Value) (Value, *Halt) {
	d := jsonDecoder{walk: walk{t: t}}
	if options.Is(KindDict) && options.EntryCount() > 0 {
		exact := options.Lookup("exact")
		if options.EntryCount() > 1 || !exact.Is(KindBool) {
			return Value{}, Fatal(CodeArgumentType, "the only option of json::parse is a bool, as in dict[exact: true], but it got %s", options)
		}
		d.exact = exact.Bool()
	}
	return d.read(text)
}

// ParseJSON is ReadJSON for generated code that takes every number to be plain, so it rounds.
func ParseJSON(t Thread, text Value) (Value, *Halt) {
	d := jsonDecoder{walk: walk{t: t}, rounds: true}
	return d.read(text)
}

func (d *jsonDecoder) read(text Value) (Value, *Halt) {
	d.source, d.text = text, strings.TrimPrefix(text.Text(), "\uFEFF")
	v := d.decode(Unset())
	if d.peek(); d.at < len(d.text) {
		d.expected(endOfText)
	}
	return v, d.halt
}

type jsonDecoder struct {
	walk
	source Value
	text   string
	at     int
	// exact makes each object an ordered, with its nulls.
	exact, rounds bool
	// keys and values are stacks that hold the open collections' entries so far.
	keys, values []Value
	// layouts is by depth.
	layouts [8]recentLayouts
}

// peek gives the next byte that is not white space, or 0.
func (d *jsonDecoder) peek() byte {
	for ; d.at < len(d.text); d.at++ {
		if c := d.text[d.at]; c != ' ' && c != '\n' && c != '\t' && c != '\r' {
			return c
		}
	}
	return 0
}

func (d *jsonDecoder) take(c byte) bool {
	if d.peek() != c {
		return false
	}
	d.at++
	return true
}

func (d *jsonDecoder) word(word string) bool {
	if !strings.HasPrefix(d.text[d.at:], word) {
		return false
	}
	d.at += len(word)
	return true
}

func (d *jsonDecoder) decode(field Value) Value {
	switch c := d.peek(); {
	case !d.step():
	case c == '"':
		return d.string()
	case c == '-' || isDigit(c):
		return d.number()
	case c == '[':
		return d.array(field)
	case c == '{':
		return d.object()
	case d.word("true"), d.word("false"):
		return Bool(c == 't')
	case d.word("null"):
		return Nil()
	default:
		d.expected("a value")
	}
	return Value{}
}

// entries reads what is between a pair of brackets.
func (d *jsonDecoder) entries(closing byte, entry func()) {
	d.at++
	if d.take(closing) || !d.enter() {
		return
	}
	for more := true; more && d.halt == nil; more = d.take(',') {
		if entry(); d.t.frame != nil && len(d.values) > d.t.unmeteredItems {
			if h := d.t.allocateItem(len(d.values) - 1); h != nil {
				d.stop(h)
			}
		}
	}
	if !d.take(closing) {
		d.expected("',' or '" + string(closing) + "'")
	}
	d.leave()
}

// array reads the value of a field, or of none if that is Unset.
func (d *jsonDecoder) array(field Value) Value {
	start, null := len(d.values), Nil()
	d.entries(']', func() {
		item := d.decode(Unset())
		if item.Is(KindInvalid) {
			if field.Is(KindString) && null == Nil() {
				null = nilOfField(field.Text())
			}
			item = Value{null.p, null.n + uint64(len(d.values)-start+1)}
		}
		d.values = append(d.values, item)
	})
	items := slices.Clone(d.values[start:])
	d.values = d.values[:start]
	return List(items)
}

func (d *jsonDecoder) object() Value {
	firstKey, firstValue := len(d.keys), len(d.values)
	d.entries('}', func() {
		if d.peek() != '"' {
			d.expected("a key in double quotes")
			return
		}
		key := d.string()
		if !d.take(':') {
			d.expected("':'")
		}
		value := d.decode(key)
		d.keys, d.values = append(d.keys, key), append(d.values, value)
	})
	keys, values := d.keys[firstKey:], d.values[firstValue:]
	d.keys, d.values = d.keys[:firstKey], d.values[:firstValue]
	switch {
	case len(keys) > 0 && d.halt == nil:
		return d.layouts[d.depth%len(d.layouts)].object(keys, values, d.exact)
	case d.exact:
		return OrderedOf(nil, nil)
	}
	return emptyDict
}

func (d *jsonDecoder) digits() {
	end := skipDigits(d.text, d.at)
	if end == d.at {
		d.expected("a digit")
	}
	d.at = end
}

func (d *jsonDecoder) number() Value {
	start := d.at
	if d.word("-"); !d.word("0") {
		d.digits()
	}
	if d.word(".") {
		d.digits()
	}
	if d.word("e") || d.word("E") {
		d.at = skipSign(d.text, d.at)
		d.digits()
	}
	number, ok := parseNumber(d.text[start:d.at])
	if !ok {
		d.at = start
		d.expected("a number that is not too large")
	}
	if d.rounds {
		return Number(number.Number())
	}
	return number
}

func (d *jsonDecoder) string() Value {
	var decoded []byte
	for d.at++; d.step(); {
		start, most := d.at, min(len(d.text), d.at+textStride)
		for d.at < most && isPlainJSON(d.text[d.at]) {
			d.at++
		}
		plain := d.text[start:d.at]
		d.steps += len(plain) / 64
		if d.word(`"`) {
			if decoded != nil {
				return String(frozen(append(decoded, plain...)))
			} else if d.source.knownASCII() {
				return d.source.part(plain)
			}
			return String(plain)
		}
		decoded = append(decoded, plain...)
		if d.word(`\`) {
			decoded = utf8.AppendRune(decoded, d.escape())
		} else if len(plain) < textStride {
			d.expected("a closing quote")
		}
	}
	return String("")
}

func (d *jsonDecoder) escape() rune {
	if !d.word("u") {
		if d.at < len(d.text) {
			if i := strings.IndexByte(jsonEscapes, d.text[d.at]); i >= 0 {
				d.at++
				return rune(jsonEscaped[i])
			}
		}
		d.expected("an escape such as n or u0041")
		return 0
	}
	first := d.codeUnit()
	if resume := d.at; utf16.IsSurrogate(first) && d.word(`\u`) {
		if pair := utf16.DecodeRune(first, d.codeUnit()); pair != utf8.RuneError {
			return pair
		}
		d.at = resume
	}
	return first
}

func (d *jsonDecoder) codeUnit() rune {
	const width = 4
	digits := d.text[d.at:min(d.at+width, len(d.text))]
	unit, err := strconv.ParseUint(digits, 16, 16)
	if err != nil || len(digits) < width {
		d.expected("four hexadecimal digits")
		return 0
	}
	d.at += width
	return rune(unit)
}
