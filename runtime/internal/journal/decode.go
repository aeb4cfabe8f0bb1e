package journal

import (
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"runtime"
	"strings"
	"time"

	"github.com/rillc/rillc/runtime/rt"
)

// Decode is the opposite of Encode.
func Decode(data []byte, secrets *Secrets) (rt.Value, error) {
	return (&decoder{secrets: secrets, foreign: func(string, int) (rt.Value, bool) { return rt.Value{}, false }}).decode(data)
}

// decoder goes on after an error, with zero values.
type decoder struct {
	secrets *Secrets
	// foreign gives the value for a ref or a stream.
	foreign func(tag string, n int) (rt.Value, bool)
	err     error
}

func (d *decoder) decode(data []byte) (rt.Value, error) {
	var tree any
	if err := json.Unmarshal(data, &tree); err != nil {
		return rt.Value{}, err
	}
	v := d.value(tree)
	return v, d.err
}

func (d *decoder) check(ok bool, what string) bool {
	if !ok && d.err == nil {
		d.err = fmt.Errorf("%s is malformed", what)
	}
	return ok
}

// as gives a part of a tree that must be a T, or absent.
func as[T any](d *decoder, tree any) T {
	x, ok := tree.(T)
	d.check(ok || tree == nil, "a part of a value")
	return x
}

func (d *decoder) text(tree any) string { return d.textWith(d.secrets, tree) }

func (d *decoder) textWith(secrets *Secrets, tree any) string {
	text, ok := secrets.unmask(tree)
	d.check(ok || tree == nil, "a string")
	return text
}

func (d *decoder) checked(v rt.Value, h *rt.Halt) rt.Value {
	d.check(h == nil, "a value")
	return v
}

func (d *decoder) value(tree any) rt.Value {
	switch tree := tree.(type) {
	case float64:
		return rt.Number(tree)
	case bool:
		return rt.Bool(tree)
	case string:
		return rt.ForeignString(tree)
	case []any:
		return rt.List(d.all(tree))
	case object:
		if d.check(len(tree) == 1, "an object") {
			for tag, content := range tree {
				return d.tagged(tag, content)
			}
		}
	}
	return rt.Nil()
}

func (d *decoder) all(trees []any) []rt.Value {
	values := make([]rt.Value, len(trees))
	for i, tree := range trees {
		values[i] = d.value(tree)
	}
	return values
}

func (d *decoder) tagged(tag string, content any) rt.Value {
	switch tag {
	case "secret":
		return rt.ForeignString(d.text(object{tag: content}))
	case "integer":
		if digits := as[string](d, content); d.check(digits != "" && strings.Trim(strings.TrimPrefix(digits, "-"), "0123456789") == "", "an integer") {
			return rt.Digits(digits)
		}
	case "atom":
		if name := as[string](d, content); d.check(name != "", "an atom") {
			return rt.Atom(name)
		}
	case "tuple":
		return rt.Tuple(d.all(as[[]any](d, content))...)
	case "dict":
		var keys, values []rt.Value
		for key, value := range as[object](d, content) {
			keys, values = append(keys, rt.ForeignString(key)), append(values, d.value(value))
		}
		return rt.DictOf(keys, values)
	case "map":
		return rt.DictOf(d.pairs(content))
	case "ordered":
		return rt.OrderedOf(d.pairs(content))
	case "json":
		return d.checked(rt.ForeignJSON(json.RawMessage(d.textWith(d.secrets.inJSON(), content))))
	case "datetime":
		return d.checked(rt.ForeignTime(time.UnixMilli(int64(as[float64](d, content)))))
	case "duration":
		months, ms := d.two(content)
		return rt.DurationOf(as[float64](d, months), as[float64](d, ms))
	case "vector":
		return d.vector(d.two(content))
	case "invalid":
		return d.halt(as[object](d, content)).Value()
	case "unset":
		return rt.Unset()
	case "ref", "stream":
		if n := int(as[float64](d, content)); d.check(n >= 0, "a "+tag) {
			v, ok := d.foreign(tag, n)
			d.check(ok, "a "+tag)
			return v
		}
	}
	d.check(false, "a value of the kind `"+tag+"`")
	return rt.Value{}
}

func (d *decoder) two(tree any) (first, second any) {
	if both := as[[]any](d, tree); d.check(len(both) == 2, "a pair") {
		return both[0], both[1]
	}
	return nil, nil
}

func (d *decoder) pairs(tree any) (keys, values []rt.Value) {
	all := d.all(as[[]any](d, tree))
	for d.check(len(all)%2 == 0, "a dict") && len(all) > 0 {
		if d.check(all[0].In(1<<rt.KindString|1<<rt.KindNumber|1<<rt.KindBool), "a key") {
			keys, values = append(keys, all[0]), append(values, all[1])
		}
		all = all[2:]
	}
	return keys, values
}

func (d *decoder) vector(model, encoded any) rt.Value {
	data, err := base64.StdEncoding.DecodeString(as[string](d, encoded))
	d.check(err == nil && len(data)%4 == 0, "a vector")
	numbers := make([]float32, len(data)/4)
	for i := range numbers {
		numbers[i] = math.Float32frombits(binary.LittleEndian.Uint32(data[4*i:]))
	}
	return d.checked(rt.ModelVector(d.text(model), numbers))
}

func (d *decoder) halt(fields object) *rt.Halt {
	p := rt.HaltParts{
		Code: as[string](d, fields["code"]), Message: d.text(fields["message"]), Provider: as[string](d, fields["provider"]),
		Fatal: as[bool](d, fields["fatal"]), Interrupted: as[bool](d, fields["interrupted"]), Leaves: int32(as[float64](d, fields["leaves"])),
	}
	if payload := fields["payload"]; payload != nil {
		p.Payload = d.value(payload)
	}
	for _, frame := range as[[]any](d, fields["trace"]) {
		p.Trace = append(p.Trace, d.frame(as[object](d, frame)))
	}
	for _, later := range as[[]any](d, fields["suppressed"]) {
		p.Suppressed = append(p.Suppressed, d.innerHalt(later))
	}
	for _, call := range as[[]any](d, fields["stack"]) {
		call := as[object](d, call)
		p.Stack = append(p.Stack, runtime.Frame{
			Function: as[string](d, call["function"]), File: as[string](d, call["file"]), Line: int(as[float64](d, call["line"])),
		})
	}
	if !d.check(p.Code != "" && p.Trace != nil, "a halt") {
		return rt.Nil().Status()
	}
	return p.Halt()
}

func (d *decoder) innerHalt(tree any) *rt.Halt {
	if v := d.value(tree); d.check(v.Is(rt.KindInvalid), "a halt") {
		return v.Status()
	}
	return rt.Nil().Status()
}

func (d *decoder) frame(fields object) rt.Frame {
	frame := rt.Frame{Kind: as[string](d, fields["kind"]), Fn: as[string](d, fields["fn"])}
	if wrapped, present := fields["wrapped"]; present {
		frame.Wrapped = d.innerHalt(wrapped)
	}
	if file := fields["file"]; file != nil {
		line := int(as[float64](d, fields["line"]))
		source := &rt.Source{Name: as[string](d, file)}
		if text := fields["text"]; text != nil {
			source.Lines = []rt.SourceLine{{Number: line, Text: d.text(text)}}
		}
		frame.Site = source.Site(int32(line), int32(as[float64](d, fields["column"])))
	}
	return frame
}
