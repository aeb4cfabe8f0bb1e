package bind

import (
	"encoding"
	"reflect"
	"runtime"
	"strings"
	"sync"
	"unsafe"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

// A Go value that has MarshalText but no UnmarshalText is a string to the script, and no parser can
// turn that back. So each run remembers the values that it was given, by their type and their text, and
// any equal string finds one again. The very string that Go gave finds its value by its address too.
// That tells apart two values of one text, and lets Go code hand a string from one run to another.

// textKey is a key in a run's core.HostLocals.
type textKey struct {
	typ  reflect.Type
	text string
}

// ambiguous stands in the table for two different values that have the same text.
type ambiguous struct{}

// printed holds the values behind the texts that printedText gave, for as long as each text is alive.
// Its keys are their addresses, which keep nothing alive.
var printed sync.Map

type printing struct {
	text  string // a copy, since an address may be used again before its entry is gone
	value any
}

func addressOf(text string) uintptr { return uintptr(unsafe.Pointer(unsafe.StringData(text))) }

// printedText gives the text of a value in a string whose address finds the value again.
func printedText[T any, P interface {
	*T
	encoding.TextMarshaler
}](x P) core.Value {
	v := Text(x)
	if !v.Is(core.KindString) {
		return v
	}
	// The extra byte gives even an empty text an address of its own.
	text := strings.Clone(v.Text() + " ")
	key, entry := addressOf(text), &printing{v.Text(), *x}
	printed.Store(key, entry)
	runtime.AddCleanup(unsafe.StringData(text), func(entry *printing) { printed.CompareAndDelete(key, entry) }, entry)
	return core.ForeignString(text[:len(text)-1])
}

// RememberedText is Text for a type without UnmarshalText. AsPrinted finds the value again.
func RememberedText[T any, P interface {
	*T
	encoding.TextMarshaler
}](c Call, x P) core.Value {
	v := printedText(x)
	if !v.Is(core.KindString) {
		return v
	}
	values, _ := core.HostLocals(c.thread)
	key := textKey{reflect.TypeFor[T](), strings.Clone(v.Text())}
	earlier, seen := values.LoadOrStore(key, *x)
	if seen && !reflect.DeepEqual(earlier, *x) {
		values.Store(key, ambiguous{})
	}
	return v
}

// AsPrinted takes the text of a value that Go has given.
func AsPrinted[T any](c Call, v core.Value) (x T, _ *core.Halt) {
	if !v.Is(core.KindString) {
		return x, mismatch(v, core.KindString)
	}
	found, _ := printed.Load(addressOf(v.Text()))
	if p, ok := found.(*printing); ok && p.text == v.Text() {
		if x, ok := p.value.(T); ok {
			return x, nil
		}
	}
	key := textKey{reflect.TypeFor[T](), v.Text()}
	own, loaded := core.HostLocals(c.thread)
	found, given := own.Load(key)
	if !given && loaded != nil {
		found, given = loaded.Load(key)
	}
	if !given {
		return x, core.Fail(core.CodeArgumentType, "Go's %s has no UnmarshalText, so it takes only a text that Go gave, and not %q", key.typ, rill.Value(v))
	}
	if _, several := found.(ambiguous); several {
		return x, core.Fail(core.CodeArgumentType, "Go's %s has no UnmarshalText, and Go gave several that have the text %q; "+
			"pass the string on as it was given", key.typ, rill.Value(v))
	}
	return found.(T), nil
}
