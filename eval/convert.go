package eval

import (
	"reflect"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/runtime/rt"
	"github.com/rillc/rillc/runtime/rt/bind"
)

// converter gives a Go value for one of the script's. Each is put together from the converters of package bind, which
// decide what fits and word the halts.
type converter = bind.Converter[reflect.Value]

// through converts with a function of package bind, whose result has the underlying type of t.
func through[T any](t reflect.Type, convert bind.Converter[T]) converter {
	return func(c bind.Call, v rt.Value) (reflect.Value, *rt.Halt) {
		x, h := convert(c, v)
		return reflect.ValueOf(&x).Elem().Convert(t), h
	}
}

// scalar gives a nil converter for a type that is no bool, number or string.
func scalar(t reflect.Type) (ir.Kinds, converter) {
	const wide = ir.Number | ir.Digits
	switch t.Kind() {
	case reflect.Bool:
		return ir.Bool, through(t, bind.AsBool[bool])
	case reflect.String:
		return ir.String, through(t, bind.AsString[string])
	case reflect.Float32:
		return ir.Number, through(t, bind.AsFloat[float32])
	case reflect.Float64:
		return ir.Number, through(t, bind.AsFloat[float64])
	case reflect.Int8:
		return ir.Number, through(t, bind.AsInt[int8])
	case reflect.Int16:
		return ir.Number, through(t, bind.AsInt[int16])
	case reflect.Int32:
		return ir.Number, through(t, bind.AsInt[int32])
	case reflect.Int64:
		return wide, through(t, bind.AsInt[int64])
	case reflect.Int:
		return wide, through(t, bind.AsInt[int])
	case reflect.Uint8:
		return ir.Number, through(t, bind.AsInt[uint8])
	case reflect.Uint16:
		return ir.Number, through(t, bind.AsInt[uint16])
	case reflect.Uint32:
		return ir.Number, through(t, bind.AsInt[uint32])
	case reflect.Uint64:
		return wide, through(t, bind.AsInt[uint64])
	case reflect.Uint:
		return wide, through(t, bind.AsInt[uint])
	}
	return 0, nil
}

// converted is the form's converter, looked up late because a recursive type has none yet when it is referred to.
func (f *form) converted(c bind.Call, v rt.Value) (reflect.Value, *rt.Halt) {
	c, h := c.Descend()
	if h != nil {
		return reflect.Value{}, h
	}
	return f.convert(c, v)
}

func asSlice(t reflect.Type, element *form) converter {
	return func(c bind.Call, v rt.Value) (reflect.Value, *rt.Halt) {
		items, h := bind.AsSlice(c, v, element.converted)
		if h != nil {
			return reflect.Value{}, h
		}
		return reflect.Append(reflect.MakeSlice(t, 0, len(items)), items...), nil
	}
}

func asMap(t reflect.Type, element *form) converter {
	return func(c bind.Call, v rt.Value) (reflect.Value, *rt.Halt) {
		entries, h := bind.AsMap[map[string]reflect.Value](c, v, element.converted)
		if h != nil {
			return reflect.Value{}, h
		}
		x := reflect.MakeMapWithSize(t, len(entries))
		for key, value := range entries {
			x.SetMapIndex(reflect.ValueOf(key).Convert(t.Key()), value)
		}
		return x, nil
	}
}

func asPointer(t reflect.Type, target *form) converter {
	return func(c bind.Call, v rt.Value) (reflect.Value, *rt.Halt) {
		value, h := bind.AsPointer(c, v, target.converted)
		if h != nil || value == nil {
			return reflect.Zero(t), h
		}
		x := reflect.New(t.Elem())
		x.Elem().Set(*value)
		return x.Convert(t), nil
	}
}

// noOrigin is a type that no dict was made from, so that bind.Open has every key converted.
type noOrigin struct{}

func asStruct(t reflect.Type, fields []field) converter {
	return func(c bind.Call, v rt.Value) (reflect.Value, *rt.Halt) {
		x, d := reflect.New(t).Elem(), bind.Open(c, v, new(noOrigin))
		for _, f := range fields {
			var value reflect.Value
			if f.isOptional {
				bind.OptionalField(&d, f.key, &value, f.form.converted)
			} else {
				bind.Field(&d, f.key, &value, f.form.converted)
			}
			if d.Halt() == nil && value.IsValid() {
				x.Field(f.index).Set(value)
			}
		}
		return x, d.Halt()
	}
}
