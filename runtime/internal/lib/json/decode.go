package json

import (
	"strings"
	"sync"

	"github.com/rillc/rillc/runtime/internal/bytescan"
	"github.com/rillc/rillc/runtime/internal/core"
)

// ReadJSON reads one JSON value. A null field is left out, and a null elsewhere is nil.
func ReadJSON(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	return readJSON(t, text, mode{}, demandAll())
}

// ReadJSONWith is `json::parse`. The options are a dict or Unset.
func ReadJSONWith(t core.Thread, text, options core.Value) (core.Value, *core.Halt) {
	return ReadJSONDemanded(t, text, options, demandAll())
}

// ReadJSONDemanded is `json::parse` for a script that can read only some fields of the result. It checks all
// of the text, and halts exactly as ReadJSONWith does, but may leave out what is not demanded. A demand is
// one of these:
//
//   - true, for all of the value;
//   - a dict, for those fields of an object, each with the demand on it;
//   - a tuple of one item, which is the demand on each element of an array.
//
// A value of another kind than the demand expects is returned whole.
func ReadJSONDemanded(t core.Thread, text, options, demand core.Value) (core.Value, *core.Halt) {
	var mode mode
	if options.Is(core.KindDict) && options.EntryCount() > 0 {
		exact := options.Lookup("exact")
		if options.EntryCount() > 1 || !exact.Is(core.KindBool) {
			return core.Value{}, core.Fatal(core.CodeArgumentType, "the only option of json::parse is a bool, as in dict[exact: true], but it got %s", options)
		}
		mode.exact = exact.Bool()
		if mode.exact {
			demand = demandAll() // The fields of an ordered can be read by position.
		}
	}
	return readJSON(t, text, mode, demand)
}

// demandAll is the demand for all of a value.
func demandAll() core.Value { return core.Bool(true) }

// demandNothing is the demand on a value that is only to be checked.
func demandNothing() core.Value { return core.Value{} }

type mode struct {
	// exact makes each object an ordered that keeps its nulls. rounds makes every number plain, for ParseJSON.
	exact, rounds bool
}

// decoder reads one JSON text. An error stops its Walk, and the methods then return placeholders until the
// recursion has unwound.
type decoder struct {
	core.Walk
	mode
	text  string
	ascii bool
	at    int
	// open counts the entries read so far in all the arrays and objects that are still open, for the size
	// limit.
	open int
	// keys and values are stacks that hold the demanded ones of those entries. Each collection is made when
	// it closes, at its exact size.
	keys, values []core.Value
	shapes       shapeCache
	subsets      subsetCache
}

// idleDecoders lets successive texts, such as lines of JSON, share a decoder's stacks and cached shapes. An
// idle decoder holds nothing of its last text.
var idleDecoders = sync.Pool{New: func() any { return new(decoder) }}

func readJSON(t core.Thread, text core.Value, mode mode, demand core.Value) (core.Value, *core.Halt) {
	const keptStack = 1 << 10
	d := idleDecoders.Get().(*decoder)
	d.Thread, d.mode, d.text, d.ascii = t, mode, strings.TrimPrefix(text.Text(), "\uFEFF"), core.KnownASCII(text)
	v := d.decode(core.Unset(), demand)
	d.peek()
	if d.at < len(d.text) {
		d.expected(endOfText)
	}
	h := d.Halt
	d.Walk, d.text, d.at = (core.Walk{}), "", 0
	if cap(d.values) > keptStack {
		d.keys, d.values = nil, nil
	}
	idleDecoders.Put(d)
	return v, h
}

// peek gives the next byte that is not white space, or 0.
func (d *decoder) peek() byte {
	for ; uint(d.at) < uint(len(d.text)); d.at++ {
		if c := d.text[d.at]; c > ' ' || c != ' ' && c != '\n' && c != '\t' && c != '\r' {
			return c
		}
	}
	return 0
}

func (d *decoder) take(c byte) bool {
	if d.peek() != c {
		return false
	}
	d.at++
	return true
}

func (d *decoder) word(word string) bool {
	if !strings.HasPrefix(d.text[d.at:], word) {
		return false
	}
	d.at += len(word)
	return true
}

// decode reads one value. Field is the key that it stands under, or Unset, and is what a null in an array
// remembers.
func (d *decoder) decode(field, demand core.Value) core.Value {
	switch c := d.peek(); {
	case !d.Step():
	case c == '"':
		return d.string(demand != demandNothing())
	case c == '-' || bytescan.IsDigit(c):
		return d.number()
	case c == '[':
		return d.array(field, demand)
	case c == '{':
		return d.object(demand)
	case d.word("true"), d.word("false"):
		return core.Bool(c == 't')
	case d.word("null"):
		return core.Nil()
	default:
		d.expected("a value")
	}
	return core.Value{}
}

// begin skips an opening bracket, and tells whether an entry follows. If none does, it skips the closing
// bracket too.
func (d *decoder) begin(closing byte) bool {
	d.at++
	return !d.take(closing) && d.Enter()
}

// another is called after an entry, and charges for it. It reads a comma or the closing bracket, and tells
// whether another entry follows.
func (d *decoder) another(closing byte) bool {
	d.open++
	if core.IsMetered(d.Thread, d.open) {
		if h := core.ChargeItem(d.Thread, d.open-1); h != nil {
			d.Stop(h)
		}
	}
	switch c := d.peek(); {
	case c == ',' && d.Halt == nil:
		d.at++
		return true
	case c == closing:
		d.at++
	default:
		d.expected("',' or '" + string(closing) + "'")
	}
	d.Leave()
	return false
}

func (d *decoder) array(field, demand core.Value) core.Value {
	switch {
	case demand.Is(core.KindTuple):
		demand = demand.Item(0)
	case demand != demandNothing():
		demand = demandAll()
	}
	open, start, null := d.open, len(d.values), core.Nil()
	for more := d.begin(']'); more; more = d.another(']') {
		item := d.decode(core.Unset(), demand)
		if demand == demandNothing() {
			continue
		}
		if item.Is(core.KindInvalid) {
			if field.Is(core.KindString) && null == core.Nil() {
				null = core.NilOfField(field.Text())
			}
			item = core.NilAtElement(null, len(d.values)-start)
		}
		d.values = append(d.values, item)
	}
	items := make([]core.Value, len(d.values)-start)
	copy(items, d.values[start:])
	d.open, d.values = open, popped(d.values, start)
	return core.List(items)
}

func (d *decoder) object(demand core.Value) core.Value {
	switch {
	case demand.Is(core.KindDict) && core.SizeOf(demand) <= maxDemandedFields:
		return d.demandedFields(demand)
	case demand == demandNothing():
		return d.demandedFields(core.EmptyDict)
	}
	open, firstKey, firstValue := d.open, len(d.keys), len(d.values)
	for more := d.begin('}'); more; more = d.another('}') {
		key := d.key()
		value := d.decode(key, demandAll())
		d.keys, d.values = append(d.keys, key), append(d.values, value)
	}
	object := core.EmptyDict
	switch keys := d.keys[firstKey:]; {
	case len(keys) > 0 && d.Halt == nil:
		object = d.shapes.object(keys, d.values[firstValue:], d.exact)
	case d.exact:
		object = core.OrderedOf(nil, nil)
	}
	d.open, d.keys, d.values = open, popped(d.keys, firstKey), popped(d.values, firstValue)
	return object
}

// key reads a key and its colon.
func (d *decoder) key() core.Value {
	if d.peek() != '"' {
		d.expected("a key in double quotes")
		return core.String("")
	}
	text, start := d.text, d.at+1
	if end := skipPlainJSON(text, start); d.ascii && end+1 < len(text) && text[end] == '"' && text[end+1] == ':' {
		d.at = end + 2
		return core.BoxText(text[start:end], true)
	}
	key := d.string(true)
	if !d.take(':') {
		d.expected("':'")
	}
	return key
}

// popped shortens a stack. It clears what it drops, so that a pooled decoder keeps no values alive.
func popped(stack []core.Value, length int) []core.Value {
	for i := len(stack) - 1; i >= length; i-- {
		stack[i] = core.Value{}
	}
	return stack[:length]
}
