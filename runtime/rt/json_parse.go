package rt

import (
	"strings"
	"sync"
)

// ReadJSON reads one JSON value. A null field is left out, and a null elsewhere is nil.
func ReadJSON(t Thread, text Value) (Value, *Halt) { return readJSON(t, text, jsonMode{}, wantAll()) }

// ReadJSONWith is ReadJSON with the options of `json::parse`, which are a dict or Unset.
func ReadJSONWith(t Thread, text, options Value) (Value, *Halt) {
	return ReadJSONParts(t, text, options, wantAll())
}

// ReadJSONParts is ReadJSONWith for a script that reads only some parts of the result. It checks all
// of the text, and halts as ReadJSONWith does, but may leave out the rest. What is wanted is one of:
//
//   - true, for all of the value;
//   - a dict, for those fields of an object, each with what is wanted of it;
//   - a tuple of what is wanted of each element of an array.
//
// A value of another kind than was expected is given whole.
func ReadJSONParts(t Thread, text, options, wanted Value) (Value, *Halt) {
	var mode jsonMode
	if options.Is(KindDict) && options.EntryCount() > 0 {
		exact := options.Lookup("exact")
		if options.EntryCount() > 1 || !exact.Is(KindBool) {
			return Value{}, Fatal(CodeArgumentType, "the only option of json::parse is a bool, as in dict[exact: true], but it got %s", options)
		}
		if mode.exact = exact.Bool(); mode.exact {
			wanted = wantAll() // The fields of an ordered can be read by position.
		}
	}
	return readJSON(t, text, mode, wanted)
}

// ParseJSON is ReadJSON for generated code that takes every number to be plain, so it rounds.
func ParseJSON(t Thread, text Value) (Value, *Halt) {
	return readJSON(t, text, jsonMode{rounds: true}, wantAll())
}

func wantAll() Value { return Bool(true) }

// wantNothing is for a value that is only checked.
func wantNothing() Value { return Value{} }

type jsonMode struct {
	// exact makes each object an ordered, with its nulls.
	exact, rounds bool
}

type jsonDecoder struct {
	walk
	jsonMode
	text  string
	ascii bool
	at    int
	// open counts the entries so far of the open collections, and keys and values are stacks of
	// those that are wanted.
	open         int
	keys, values []Value
	layouts      layoutCache
	subsets      subsetCache
}

// idleDecoders lets lines of JSON share stacks and layouts. An idle one holds nothing of its text.
var idleDecoders = sync.Pool{New: func() any { return new(jsonDecoder) }}

func readJSON(t Thread, text Value, mode jsonMode, wanted Value) (Value, *Halt) {
	const keptStack = 1 << 10
	d := idleDecoders.Get().(*jsonDecoder)
	d.t, d.jsonMode, d.text, d.ascii = t, mode, strings.TrimPrefix(text.Text(), "\uFEFF"), text.knownASCII()
	v := d.decode(Unset(), wanted)
	if d.peek(); d.at < len(d.text) {
		d.expected(endOfText)
	}
	h := d.halt
	if d.walk, d.text, d.at = (walk{}), "", 0; cap(d.values) > keptStack {
		d.keys, d.values = nil, nil
	}
	idleDecoders.Put(d)
	return v, h
}

// peek gives the next byte that is not white space, or 0.
func (d *jsonDecoder) peek() byte {
	for ; uint(d.at) < uint(len(d.text)); d.at++ {
		if c := d.text[d.at]; c > ' ' || c != ' ' && c != '\n' && c != '\t' && c != '\r' {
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

// decode reads the value of a field, or of none if that is Unset.
func (d *jsonDecoder) decode(field, wanted Value) Value {
	switch c := d.peek(); {
	case !d.step():
	case c == '"':
		return d.string(wanted != wantNothing())
	case c == '-' || isDigit(c):
		return d.number()
	case c == '[':
		return d.array(field, wanted)
	case c == '{':
		return d.object(wanted)
	case d.word("true"), d.word("false"):
		return Bool(c == 't')
	case d.word("null"):
		return Nil()
	default:
		d.expected("a value")
	}
	return Value{}
}

// begin passes an opening bracket, and tells whether an entry follows.
func (d *jsonDecoder) begin(closing byte) bool {
	d.at++
	return !d.take(closing) && d.enter()
}

// another counts an entry, and tells whether one more follows.
func (d *jsonDecoder) another(closing byte) bool {
	if d.open++; isMetered(d.t, d.open) {
		if h := d.t.allocateItem(d.open - 1); h != nil {
			d.stop(h)
		}
	}
	switch c := d.peek(); {
	case c == ',' && d.halt == nil:
		d.at++
		return true
	case c == closing:
		d.at++
	default:
		d.expected("',' or '" + string(closing) + "'")
	}
	d.leave()
	return false
}

func (d *jsonDecoder) array(field, wanted Value) Value {
	switch {
	case wanted.Is(KindTuple):
		wanted = wanted.Item(0)
	case wanted != wantNothing():
		wanted = wantAll()
	}
	open, start, null := d.open, len(d.values), Nil()
	for more := d.begin(']'); more; more = d.another(']') {
		item := d.decode(Unset(), wanted)
		if wanted == wantNothing() {
			continue
		}
		if item.Is(KindInvalid) {
			if field.Is(KindString) && null == Nil() {
				null = nilOfField(field.Text())
			}
			item = nilAtElement(null, len(d.values)-start)
		}
		d.values = append(d.values, item)
	}
	items := make([]Value, len(d.values)-start)
	copy(items, d.values[start:])
	d.open, d.values = open, popped(d.values, start)
	return List(items)
}

func (d *jsonDecoder) object(wanted Value) Value {
	switch {
	case wanted.Is(KindDict) && wanted.size() <= mostSelected:
		return d.selected(wanted)
	case wanted == wantNothing():
		return d.selected(emptyDict)
	}
	open, firstKey, firstValue := d.open, len(d.keys), len(d.values)
	for more := d.begin('}'); more; more = d.another('}') {
		key := d.key()
		value := d.decode(key, wantAll())
		d.keys, d.values = append(d.keys, key), append(d.values, value)
	}
	object := emptyDict
	switch keys := d.keys[firstKey:]; {
	case len(keys) > 0 && d.halt == nil:
		object = d.layouts.object(keys, d.values[firstValue:], d.exact)
	case d.exact:
		object = OrderedOf(nil, nil)
	}
	d.open, d.keys, d.values = open, popped(d.keys, firstKey), popped(d.values, firstValue)
	return object
}

// key reads a key and its colon.
func (d *jsonDecoder) key() Value {
	if d.peek() != '"' {
		d.expected("a key in double quotes")
		return String("")
	}
	text, start := d.text, d.at+1
	if end := skipPlainJSON(text, start); d.ascii && end+1 < len(text) && text[end] == '"' && text[end+1] == ':' {
		d.at = end + 2
		return boxText(text[start:end], true)
	}
	key := d.string(true)
	if !d.take(':') {
		d.expected("':'")
	}
	return key
}

// popped cuts a stack to a length, and leaves nothing alive above that.
func popped(stack []Value, length int) []Value {
	for i := len(stack) - 1; i >= length; i-- {
		stack[i] = Value{}
	}
	return stack[:length]
}
