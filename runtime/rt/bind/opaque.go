package bind

import (
	"encoding"
	"reflect"
	"runtime"
	"strings"
	"sync"
	"unsafe"

	"github.com/rillc/rillc/runtime/rill"
	"github.com/rillc/rillc/runtime/rt"
)

// AsHandle takes a handle of a T. The unchanged dict of a struct serves too, so that a struct can
// be passed for an interface that it implements.
func AsHandle[T any](_ Call, v rt.Value) (x T, _ *rt.Halt) {
	var held any
	got := v.KindName
	if v.Is(rt.KindHandle) {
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
	case rt.IsNil(v) && nilable(wanted.Kind()):
		return x, nil
	case v.Is(rt.KindInvalid):
		return x, rt.Access(v)
	case held == nil && v.Origins() != nil:
		got = func() string { return "a dict that the script has changed" }
	}
	return x, rt.Fail(rt.CodeArgumentType, "expected handle of Go type %s, got %s", wanted, got())
}

func nilable(kind reflect.Kind) bool {
	return reflect.Chan <= kind && kind <= reflect.Slice || kind == reflect.UnsafePointer
}

// AsFunc takes what is given for a func and is not a closure: only a handle will do.
func AsFunc[T any](c Call, v rt.Value) (x T, _ *rt.Halt) {
	if !v.Is(rt.KindHandle) {
		return x, mismatch(v, rt.KindClosure)
	}
	return AsHandle[T](c, v)
}

// AsText takes a value's text form.
func AsText[T any, P interface {
	*T
	encoding.TextUnmarshaler
}](_ Call, v rt.Value) (x T, _ *rt.Halt) {
	if !v.Is(rt.KindString) {
		return x, mismatch(v, rt.KindString)
	}
	if err := P(&x).UnmarshalText([]byte(v.Text())); err != nil {
		return x, rt.Fail(rt.CodeArgumentType, "%q is not a Go %s: %s", rill.Value(v), reflect.TypeFor[T](), rt.ForeignString(err.Error()))
	}
	return x, nil
}

// printed holds the values behind the texts that Printed gave, for as long as each text is alive.
// Its keys are their addresses, which keep nothing alive.
var printed sync.Map

type printing struct {
	text  string // a copy, since an address may be used again before its entry is gone
	value any
}

func addressOf(text string) uintptr { return uintptr(unsafe.Pointer(unsafe.StringData(text))) }

// Printed is Text for a type without UnmarshalText. Only that very string can become the value again.
func Printed[T any, P interface {
	*T
	encoding.TextMarshaler
}](x P) rt.Value {
	v := Text(x)
	if !v.Is(rt.KindString) {
		return v
	}
	// The extra byte gives even an empty text an address of its own.
	text := strings.Clone(v.Text() + " ")
	key, entry := addressOf(text), &printing{v.Text(), *x}
	printed.Store(key, entry)
	runtime.AddCleanup(unsafe.StringData(text), func(entry *printing) { printed.CompareAndDelete(key, entry) }, entry)
	return rt.ForeignString(text[:len(text)-1])
}

// AsPrinted takes a string that Printed gave.
func AsPrinted[T any](_ Call, v rt.Value) (x T, _ *rt.Halt) {
	if !v.Is(rt.KindString) {
		return x, mismatch(v, rt.KindString)
	}
	found, _ := printed.Load(addressOf(v.Text()))
	if p, ok := found.(*printing); ok && p.text == v.Text() {
		if x, ok := p.value.(T); ok {
			return x, nil
		}
	}
	return x, rt.Fail(rt.CodeArgumentType, "Go's %s has no UnmarshalText, so it takes only a text that Go gave, and not %q",
		reflect.TypeFor[T](), rill.Value(v))
}
