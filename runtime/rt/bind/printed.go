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

// A Go value that has MarshalText but no UnmarshalText is a string to the script, and nothing can parse that
// string when the script passes it back. The value is found again in one of two ways. The first is by the
// address of the string's bytes, which works for the very string that Go gave. It tells apart two values that
// have the same text, and it works across runs. The second is a table in each run, by type and text, which works
// for any equal string as long as only one value has had that text.

// textKey is the key of the run's table, which is kept in core.HostLocals.
type textKey struct {
	typ  reflect.Type
	text string
}

// ambiguous stands in the table for two different values that have the same text.
type ambiguous struct{}

// printed maps the address of each string that printedText returned to its value. The keys are plain integers,
// so they do not keep the strings alive, and an entry is deleted once its string has been collected.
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

// RememberedText converts a value to its text, for a type that has no UnmarshalText. It remembers the value, so
// that AsPrinted can find it again.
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

// AsPrinted finds the Go value that RememberedText made a string from. It halts if there is none, or if the text
// could stand for several.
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
