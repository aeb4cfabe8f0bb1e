package eval

import (
	"encoding"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/runtime/rill"
	"github.com/rillc/rillc/runtime/rt/bind"
	"github.com/rillc/rillc/runtime/rt/goname"
)

// form is how a Go type crosses, one way. It is to a reflect.Type what host.Type is to a type of go/types, for the
// types of plain data.
type form struct {
	kinds ir.Kinds
	// schema is nil for a type that takes any value.
	schema *ir.Schema
	// convert is for the way to Go. The other way is that of rill.ValueOf.
	convert converter
	// isOptional is set if a dict may lack the key of a field of this type.
	isOptional bool
}

// describer finds the forms of types that cross one way.
type describer struct {
	toGo bool
	// known also has the types that are being described, for those that refer to themselves.
	known map[reflect.Type]*form
	// holdsValues is set once it has met a type that can hold a closure.
	holdsValues bool
}

func newDescriber(toGo bool) *describer {
	return &describer{toGo: toGo, known: map[reflect.Type]*form{}}
}

func (d *describer) of(t reflect.Type) (*form, error) {
	if known := d.known[t]; known != nil {
		return known, nil
	}
	if t.Kind() == reflect.Pointer {
		return d.pointer(t)
	}
	f := &form{schema: &ir.Schema{Stated: true}}
	d.known[t] = f
	return f, d.fill(f, t)
}

func (f *form) set(kinds ir.Kinds, convert converter) {
	f.kinds, f.schema.Kinds, f.convert = kinds, kinds&ir.Valid, convert
}

func notPlain(t reflect.Type) error {
	return fmt.Errorf("%s is not plain data; only a generated binding can convert it", t)
}

func (d *describer) fill(f *form, t reflect.Type) error {
	kind := t.Kind()
	isText := reflect.PointerTo(t).Implements(reflect.TypeFor[encoding.TextMarshaler]())
	switch {
	case t == reflect.TypeFor[rill.Value]():
		*f, d.holdsValues = form{kinds: ir.Anything, convert: through(t, bind.AsValue)}, true
	case t == reflect.TypeFor[any]():
		*f, d.holdsValues = form{kinds: ir.Anything, convert: through(t, bind.AsAny[any]), isOptional: true}, true
		if d.toGo {
			f.kinds = ir.Valid
		}
	case t == reflect.TypeFor[time.Time]():
		f.set(ir.Datetime, through(t, bind.AsTime))
	case t == reflect.TypeFor[time.Duration]():
		f.set(ir.Duration, through(t, bind.AsDuration))
	case t == reflect.TypeFor[json.RawMessage](), t == reflect.TypeFor[json.Number](), kind == reflect.Slice && isText:
		return notPlain(t)
	case kind == reflect.Slice && t.Elem() == reflect.TypeFor[float32]():
		f.set(ir.Vector, through(t, bind.AsVector[[]float32]))
		f.isOptional = true
	case kind == reflect.Slice, kind == reflect.Map && t.Key().Kind() == reflect.String:
		return d.collection(f, t)
	case kind == reflect.Struct:
		return d.structure(f, t)
	default:
		kinds, convert := scalar(t)
		if convert == nil {
			return notPlain(t)
		}
		f.set(kinds, convert)
	}
	return nil
}

func (d *describer) pointer(t reflect.Type) (*form, error) {
	if t.Elem().Kind() == reflect.Pointer {
		return nil, notPlain(t)
	}
	target, err := d.of(t.Elem())
	if err != nil {
		return nil, err
	}
	f := &form{kinds: target.kinds, schema: target.schema, convert: asPointer(t, target), isOptional: true}
	if !d.toGo {
		f.kinds |= ir.Invalid
	}
	return f, nil
}

func (d *describer) collection(f *form, t reflect.Type) error {
	f.isOptional = true
	if t.Kind() == reflect.Map {
		f.set(ir.Dict, nil)
	} else {
		f.set(ir.List, nil)
	}
	element, err := d.of(t.Elem())
	switch {
	case err != nil:
		return err
	case t.Kind() == reflect.Map:
		f.schema.Keys, f.schema.Entry, f.convert = ir.AnyKeys, element.schema, asMap(t, element)
	default:
		f.schema.Item, f.convert = element.schema, asSlice(t, element)
	}
	return nil
}

// field is a key of the dict that a struct stands for.
type field struct {
	key        string
	index      int
	form       *form
	isOptional bool
}

func (d *describer) structure(f *form, t reflect.Type) error {
	f.set(ir.Dict, nil)
	f.schema.Struct = t.String()
	var fields []field
	for i := range t.NumField() {
		declared := t.Field(i)
		key, kept := goname.FieldKey(declared.Name, declared.Tag.Get("json"))
		isHidden := !kept || !declared.IsExported()
		switch {
		case declared.Anonymous && !key.Tagged, key.Quoted, slices.ContainsFunc(fields, func(other field) bool { return other.key == key.Name && !isHidden }):
			return fmt.Errorf("field %s of %s is embedded, is quoted or repeats a key; only a generated binding can convert it", declared.Name, t)
		case isHidden && d.toGo:
			return fmt.Errorf("%s would lose its field %s, which a script cannot see; only a generated binding keeps that", t, declared.Name)
		case isHidden:
			continue
		}
		part, err := d.of(declared.Type)
		if err != nil {
			return fmt.Errorf("field %s: %w", declared.Name, err)
		}
		isOptional := key.Optional && part.kinds&ir.Invalid != 0
		if d.toGo {
			isOptional = key.Optional || part.isOptional
		}
		fields = append(fields, field{key.Name, i, part, isOptional})
	}
	if len(fields) == 0 && t.NumField() > 0 {
		return notPlain(t)
	}
	slices.SortFunc(fields, func(a, b field) int { return strings.Compare(a.key, b.key) })
	for _, part := range fields {
		f.schema.Fields = append(f.schema.Fields, ir.SchemaField{Name: part.key, Schema: part.form.schema, Optional: part.isOptional, Incidental: true})
	}
	f.convert = asStruct(t, fields)
	return nil
}
