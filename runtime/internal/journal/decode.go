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

	"github.com/rillc/rillc/runtime/internal/core"
	rilljson "github.com/rillc/rillc/runtime/internal/lib/json"
)

// Decode reads a value that Encode wrote, and puts the values of the secrets back.
func Decode(data []byte, secrets *Secrets) (core.Value, error) {
	return (&decoder{secrets: secrets, foreign: func(string, int) (core.Value, bool) { return core.Value{}, false }}).decode(data)
}

// decoder keeps its first error and goes on with zero values, so that its methods need not return errors.
type decoder struct {
	secrets *Secrets
	// foreign gives the value for a ref or a stream.
	foreign func(tag string, n int) (core.Value, bool)
	err     error
}

func (d *decoder) decode(data []byte) (core.Value, error) {
	var tree any
	if err := json.Unmarshal(data, &tree); err != nil {
		return core.Value{}, err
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

func (d *decoder) checked(v core.Value, h *core.Halt) core.Value {
	d.check(h == nil, "a value")
	return v
}

func (d *decoder) value(tree any) core.Value {
	switch tree := tree.(type) {
	case float64:
		return core.Number(tree)
	case bool:
		return core.Bool(tree)
	case string:
		return core.ForeignString(tree)
	case []any:
		return core.List(d.all(tree))
	case object:
		if d.check(len(tree) == 1, "an object") {
			for tag, content := range tree {
				return d.tagged(tag, content)
			}
		}
	}
	return core.Nil()
}

func (d *decoder) all(trees []any) []core.Value {
	values := make([]core.Value, len(trees))
	for i, tree := range trees {
		values[i] = d.value(tree)
	}
	return values
}

func (d *decoder) tagged(tag string, content any) core.Value {
	switch tag {
	case "secret":
		return core.ForeignString(d.text(object{tag: content}))
	case "integer":
		if digits := as[string](d, content); d.check(digits != "" && strings.Trim(strings.TrimPrefix(digits, "-"), "0123456789") == "", "an integer") {
			return core.Digits(digits)
		}
	case "atom":
		if name := as[string](d, content); d.check(name != "", "an atom") {
			return core.Atom(name)
		}
	case "tuple":
		return core.Tuple(d.all(as[[]any](d, content))...)
	case "dict":
		var keys, values []core.Value
		for key, value := range as[object](d, content) {
			keys, values = append(keys, core.ForeignString(key)), append(values, d.value(value))
		}
		return core.DictOf(keys, values)
	case "map":
		return core.DictOf(d.pairs(content))
	case "ordered":
		return core.OrderedOf(d.pairs(content))
	case "json":
		return d.checked(rilljson.ForeignJSON(json.RawMessage(d.textWith(d.secrets.inJSON(), content))))
	case "datetime":
		return d.checked(core.ForeignTime(time.UnixMilli(int64(as[float64](d, content)))))
	case "duration":
		months, ms := d.two(content)
		return core.DurationOf(as[float64](d, months), as[float64](d, ms))
	case "vector":
		return d.vector(d.two(content))
	case "invalid":
		return d.halt(as[object](d, content)).Value()
	case "unset":
		return core.Unset()
	case "ref", "stream":
		if n := int(as[float64](d, content)); d.check(n >= 0, "a "+tag) {
			v, ok := d.foreign(tag, n)
			d.check(ok, "a "+tag)
			return v
		}
	}
	d.check(false, "a value of the kind `"+tag+"`")
	return core.Value{}
}

func (d *decoder) two(tree any) (first, second any) {
	if both := as[[]any](d, tree); d.check(len(both) == 2, "a pair") {
		return both[0], both[1]
	}
	return nil, nil
}

func (d *decoder) pairs(tree any) (keys, values []core.Value) {
	all := d.all(as[[]any](d, tree))
	for d.check(len(all)%2 == 0, "a dict") && len(all) > 0 {
		if d.check(all[0].In(1<<core.KindString|1<<core.KindNumber|1<<core.KindBool), "a key") {
			keys, values = append(keys, all[0]), append(values, all[1])
		}
		all = all[2:]
	}
	return keys, values
}

func (d *decoder) vector(model, encoded any) core.Value {
	data, err := base64.StdEncoding.DecodeString(as[string](d, encoded))
	d.check(err == nil && len(data)%4 == 0, "a vector")
	numbers := make([]float32, len(data)/4)
	for i := range numbers {
		numbers[i] = math.Float32frombits(binary.LittleEndian.Uint32(data[4*i:]))
	}
	return d.checked(core.ModelVector(d.text(model), numbers))
}

func (d *decoder) halt(fields object) *core.Halt {
	p := core.HaltParts{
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
		return core.Nil().Status()
	}
	return p.Halt()
}

func (d *decoder) innerHalt(tree any) *core.Halt {
	if v := d.value(tree); d.check(v.Is(core.KindInvalid), "a halt") {
		return v.Status()
	}
	return core.Nil().Status()
}

func (d *decoder) frame(fields object) core.Frame {
	frame := core.Frame{Kind: as[string](d, fields["kind"]), Fn: as[string](d, fields["fn"])}
	if wrapped, present := fields["wrapped"]; present {
		frame.Wrapped = d.innerHalt(wrapped)
	}
	if file := fields["file"]; file != nil {
		line := int(as[float64](d, fields["line"]))
		source := &core.Source{Name: as[string](d, file)}
		if text := fields["text"]; text != nil {
			source.Lines = []core.SourceLine{{Number: line, Text: d.text(text)}}
		}
		frame.Site = source.Site(int32(line), int32(as[float64](d, fields["column"])))
	}
	return frame
}
