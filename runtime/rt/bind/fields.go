package bind

import (
	"reflect"
	"slices"
	"unsafe"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Fields is a dict that a struct is being made from. After its first halt, it sets nothing more.
type Fields struct {
	call Call
	dict core.Value
	// origin is set if the struct started as a copy of the one that the dict was made from.
	origin *core.Origin
	halt   *core.Halt
}

// Halt ends the making of a struct.
func (d *Fields) Halt() *core.Halt { return d.halt }

// Open begins to make x. If the dict was made from a T, then x starts as that, and only what the
// script changed is converted. So what a dict lacks or rounds comes back as it was.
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

// AsStructPointer takes nil or a dict. One that was made from a *T and is unchanged gives that very pointer.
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

// Descend counts a level of a recursive type.
func (d *Fields) Descend() {
	if d.halt == nil {
		d.call, d.halt = d.call.Descend()
	}
}

// changed gives the value of a key, unless the struct has it already.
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

// OptionalField is Field for a key that may be missing or nil, which gives the zero value.
func OptionalField[T any](d *Fields, key string, field *T, convert Converter[T]) {
	if v, changed := d.changed(key); changed && present(v) {
		Field(d, key, field, convert)
	} else if changed {
		var zero T
		*field = zero
	}
}

// Reach tells whether a key is to be set through an embedded pointer, and if so gives that a struct
// of its own: the old one belongs to the origin.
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
