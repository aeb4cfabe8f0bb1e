package bind

import (
	"encoding"
	"reflect"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

// AsHandle unwraps a handle that holds a T. It also accepts the unchanged dict of a struct, so that a script can
// pass a struct for an interface that it implements, and nil if T can be nil.
func AsHandle[T any](_ Call, v core.Value) (x T, _ *core.Halt) {
	var held any
	got := v.KindName
	if v.Is(core.KindHandle) {
		held = v.Handle()
	} else if origin := wholeOrigin(v); origin != nil {
		held, got = origin.Go, func() string { return "the dict of a Go " + reflect.TypeOf(origin.Go).String() }
	}
	if same, ok := held.(T); ok {
		return same, nil
	}
	if pointer, ok := held.(*T); ok {
		return *pointer, nil
	}
	wanted := reflect.TypeFor[T]()
	switch {
	case held != nil && reflect.TypeOf(held).AssignableTo(wanted): // as a func literal is to a named func type
		return reflect.ValueOf(held).Convert(wanted).Interface().(T), nil
	case core.IsNil(v) && nilable(wanted.Kind()):
		return x, nil
	case v.Is(core.KindInvalid):
		return x, core.Access(v)
	case held == nil && v.Origins() != nil:
		got = func() string { return "a dict that the script has changed" }
	}
	return x, core.Fail(core.CodeArgumentType, "expected handle of Go type %s, got %s", wanted, got())
}

func nilable(kind reflect.Kind) bool {
	return reflect.Chan <= kind && kind <= reflect.Slice || kind == reflect.UnsafePointer
}

// AsFunc converts an argument for a func parameter that is not a closure. It must be a handle that holds such a
// func.
func AsFunc[T any](c Call, v core.Value) (x T, _ *core.Halt) {
	if !v.Is(core.KindHandle) {
		return x, mismatch(v, core.KindClosure)
	}
	return AsHandle[T](c, v)
}

// AsText converts a string to a T through the UnmarshalText method of T.
func AsText[T any, P interface {
	*T
	encoding.TextUnmarshaler
}](_ Call, v core.Value) (x T, _ *core.Halt) {
	if !v.Is(core.KindString) {
		return x, mismatch(v, core.KindString)
	}
	if err := P(&x).UnmarshalText([]byte(v.Text())); err != nil {
		return x, core.Fail(core.CodeArgumentType, "%q is not a Go %s: %s", rill.Value(v), reflect.TypeFor[T](), core.ForeignString(err.Error()))
	}
	return x, nil
}
