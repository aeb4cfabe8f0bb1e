package rill

import (
	"encoding"
	"reflect"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rt/goname"
)

func reflected(x reflect.Value, depth int) (core.Value, *core.Halt) {
	switch kind := x.Kind(); {
	case x.CanInt():
		return core.ExactInt(x.Int()), nil
	case x.CanUint():
		return core.ExactInt(x.Uint()), nil
	case x.CanFloat():
		return core.ForeignFloat(x.Float())
	case kind == reflect.Bool:
		return core.Bool(x.Bool()), nil
	case kind == reflect.String:
		return core.ForeignString(x.String()), nil
	case (kind == reflect.Pointer || kind == reflect.Func || kind == reflect.Chan) && x.IsNil():
		return core.Nil(), nil
	case kind == reflect.Pointer && flattens(x.Type().Elem()) && !x.Elem().CanConvert(reflect.TypeFor[time.Time]()):
		return structure(x, depth)
	case kind == reflect.Pointer:
		return valueOf(x.Elem().Interface(), depth)
	case isEncoded(x.Type()) && textOf(x) != nil:
		return core.ForeignText(textOf(x))
	case kind == reflect.Slice && x.CanConvert(reflect.TypeFor[[]float32]()):
		return valueOf(x.Convert(reflect.TypeFor[[]float32]()).Interface(), depth)
	case kind == reflect.Slice, kind == reflect.Array:
		return listOf(x.Len(), func(i int) any { return x.Index(i).Interface() }, depth)
	case kind == reflect.Map && x.Type().Key().Kind() == reflect.String:
		entries := map[string]any{}
		for key, value := range x.Seq2() {
			entries[key.String()] = value.Interface()
		}
		return dictOf(entries, depth)
	case x.CanConvert(reflect.TypeFor[time.Time]()):
		return valueOf(x.Convert(reflect.TypeFor[time.Time]()).Interface(), depth)
	case kind == reflect.Struct:
		return structure(x, depth)
	}
	return core.NewHandle(x.Interface()), nil
}

// isEncoded reports whether t is a byte slice or an array of integers. The numbers in such a type, as in a UUID,
// mean nothing one by one, so its text form is preferred if it has one.
func isEncoded(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Slice:
		return t.Elem().Kind() == reflect.Uint8
	case reflect.Array:
		return reflect.Int <= t.Elem().Kind() && t.Elem().Kind() <= reflect.Uintptr
	}
	return false
}

// textOf finds the MarshalText of a value or of a pointer to it, or gives nil.
func textOf(x reflect.Value) encoding.TextMarshaler {
	if x.Kind() != reflect.Pointer {
		pointer := reflect.New(x.Type())
		pointer.Elem().Set(x)
		x = pointer
	}
	text, _ := x.Interface().(encoding.TextMarshaler)
	return text
}

// structure converts a struct, or a pointer to one, to a dict. A struct that has only hidden fields becomes its
// text if it has MarshalText, and otherwise a handle.
func structure(x reflect.Value, depth int) (core.Value, *core.Halt) {
	fields, exported, private := fieldsOf(reflect.Indirect(x))
	switch {
	case exported || !private:
		dict, h := dictOf(fields, depth)
		if h != nil {
			return dict, h
		}
		return core.WithOrigin(dict, x.Interface(), private), nil
	case textOf(x) != nil:
		return core.ForeignText(textOf(x))
	}
	return core.NewHandle(x.Interface()), nil
}

// fieldsOf collects a struct's fields by key. It visits embedded structs breadth first, so that the shallowest
// field wins a key, as in Go. It also reports whether the struct has any field that the dict shows, and any that
// it hides.
func fieldsOf(x reflect.Value) (fields map[string]any, exported, private bool) {
	fields, seen := map[string]any{}, map[reflect.Type]bool{}
	for queue := []reflect.Value{x}; len(queue) > 0; queue = queue[1:] {
		seen[queue[0].Type()] = true
		for field, value := range queue[0].Fields() {
			key, kept := goname.FieldKey(field.Name, field.Tag.Get("json"))
			_, taken := fields[key.Name]
			switch inner := reflect.Indirect(value); {
			case !kept:
				private = true
			case field.Anonymous && !key.Tagged && (!inner.IsValid() || flattens(inner.Type())):
				if inner.IsValid() && !seen[inner.Type()] {
					queue = append(queue, inner)
				}
				exported = exported || !inner.IsValid()
			case taken, !value.CanInterface(), field.Type.Kind() == reflect.Struct && goname.IsLock(field.Type.PkgPath()):
				private = true
			case key.Optional && (value.Kind() == reflect.Pointer || value.Kind() == reflect.Interface) && value.IsNil():
				exported = true
			default:
				fields[key.Name], exported = value.Interface(), true
			}
		}
	}
	return fields, exported, private
}

func flattens(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && t != reflect.TypeFor[time.Time]() && t != reflect.TypeFor[Value]()
}
