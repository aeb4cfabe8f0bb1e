package bind

import (
	"reflect"
	"slices"
	"unsafe"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Generated code converts a dict to a struct by calling Open, then Field or OptionalField for each key, and then
// Halt. A dict that was made from a struct remembers that struct as its origin, even through the script's
// updates. Open starts from a copy of the origin, and only the keys that the script changed are converted. A
// struct therefore survives a round trip with its unexported fields, and with any precision that its dict lacks.

// Fields is the state of a conversion from a dict to a struct. After its first halt, it sets no more fields.
type Fields struct {
	call Call
	dict core.Value
	// origin is set if the struct started as a copy of the one that the dict was made from.
	origin *core.Origin
	halt   *core.Halt
}

// Halt returns the first halt of the conversion, or nil if every field was set.
func (d *Fields) Halt() *core.Halt { return d.halt }

// Open begins to convert the dict v into x. If the dict was made from a T, or from a struct that embeds one, x
// starts as a copy of that T.
func Open[T any](c Call, v core.Value, x *T) Fields {
	d := Fields{call: c, dict: v, halt: expect(v, core.KindDict)}
	origins := v.Origins()
	for _, origin := range slices.Backward(origins) {
		if old, ok := pointerTo[T](origin.Go); ok {
			*x, d.origin = *old, origin
			return d
		}
	}
	for _, origin := range slices.Backward(origins) {
		if part, ok := embedded[T](origin); ok {
			*x = part
			break
		}
	}
	return d
}

func pointerTo[T any](x any) (*T, bool) {
	switch x := x.(type) {
	case T:
		return &x, true
	case *T:
		return x, true
	}
	return nil, false
}

// embedded finds the T that a struct embeds, whose keys are among those of that struct's dict.
func embedded[T any](origin *core.Origin) (part T, found bool) {
	outer := reflect.Indirect(reflect.ValueOf(origin.Go))
	if !origin.Private {
		return part, false
	}
	for _, field := range reflect.VisibleFields(outer.Type()) {
		if !field.Anonymous || field.Type != reflect.TypeFor[T]() && field.Type != reflect.TypeFor[*T]() {
			continue
		}
		// An embedded type that is not exported can be read only by its address.
		copied := reflect.New(outer.Type()).Elem()
		copied.Set(outer)
		if inner, err := copied.FieldByIndexErr(field.Index); err == nil && reflect.Indirect(inner).IsValid() {
			return *(*T)(unsafe.Pointer(reflect.Indirect(inner).UnsafeAddr())), true
		}
	}
	return part, false
}

// AsStructPointer converts nil to a nil pointer, and a dict to a pointer to a new struct. An unchanged dict that
// was made from a *T yields that same pointer.
func AsStructPointer[T any](c Call, v core.Value, fill func(Fields, *T) *core.Halt) (*T, *core.Halt) {
	if core.IsNil(v) {
		return nil, nil
	}
	for _, origin := range v.Origins() {
		if x, ok := origin.Go.(*T); ok && origin.Unchanged(v) {
			return x, nil
		}
	}
	x := new(T)
	return x, fill(Open(c, v, x), x)
}

// Descend counts one level of a recursive type, and fails the conversion past the limit on nesting.
func (d *Fields) Descend() {
	if d.halt == nil {
		d.call, d.halt = d.call.Descend()
	}
}

// changed looks a key up, and reports whether its field has to be set. It need not be if the conversion has
// failed, or if the struct was copied from an origin that gave the key this same value.
func (d *Fields) changed(key string) (core.Value, bool) {
	if d.halt != nil {
		return core.Value{}, false
	}
	v := d.dict.Lookup(key)
	return v, d.origin == nil || !d.origin.Gave(key, v)
}

// Field sets a field from a key that the dict must have.
func Field[T any](d *Fields, key string, field *T, convert Converter[T]) {
	if v, changed := d.changed(key); changed {
		if *field, d.halt = convert(d.call, v); d.halt != nil {
			d.halt = within(d.halt, "key %q", key)
		}
	}
}

// OptionalField sets a field from a key, or to its zero value if the key is missing or nil.
func OptionalField[T any](d *Fields, key string, field *T, convert Converter[T]) {
	if v, changed := d.changed(key); changed && present(v) {
		Field(d, key, field, convert)
	} else if changed {
		var zero T
		*field = zero
	}
}

// Reach prepares to set a field that is promoted through an embedded pointer, and reports whether the field has
// to be set. If so, it points the pointer at a new copy, because the struct that it pointed at is shared with
// the Go value that the dict was made from.
func Reach[T any](d *Fields, key string, pointer **T) bool {
	v, changed := d.changed(key)
	if !changed || *pointer == nil && !present(v) {
		return false
	}
	own := new(T)
	if *pointer != nil {
		*own = **pointer
	}
	*pointer = own
	return true
}
