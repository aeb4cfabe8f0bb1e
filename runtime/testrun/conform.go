package testrun

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

func (want *Type) has(kind core.Kind) bool { return want == nil || want.Kinds&(1<<kind) != 0 }

// overlaps reports whether a value could have both types, judging by their kinds alone.
func (want *Type) overlaps(declared rill.Type) bool {
	if declared.Kind == rill.KindUnion {
		return slices.ContainsFunc(declared.Members, want.overlaps)
	}
	for kind := range core.KindHandle {
		if kind.String() == string(declared.Kind) {
			return want.has(kind) || want.has(core.KindHandle)
		}
	}
	return true
}

// standIn wraps what a fake returned in place of a handle, which no script can make. It is unwrapped when the
// script passes it to another fake.
type standIn struct{ value core.Value }

func withoutStandIn(v core.Value) core.Value {
	if v.Is(core.KindHandle) {
		if held, ok := v.Handle().(*standIn); ok {
			return held.value
		}
	}
	return v
}

// conformed checks a fake's result against the host function's type, and converts it to what the host would have
// returned. Compiled code relies on the kind of that result.
func (s *session) conformed(t core.Thread, name string, want *Type, result core.Value) (core.Value, *core.Halt) {
	switch {
	case want == nil:
		return core.Bool(true), nil
	case want.Kinds == 1<<core.KindStream && (result.Is(core.KindList) || result.Is(core.KindDict) && want.Resolves):
		return s.streamOf(t, name, want, result)
	case want.has(core.KindHandle) && !want.has(result.Kind()) && !result.Is(core.KindInvalid):
		return core.NewHandle(&standIn{result}), nil
	}
	if fault := want.misfit(t, "its result", result); fault != "" {
		if want.Resolves {
			fault += "\na list stands for the chunks, and a dict for the resolution"
		}
		return core.Value{}, s.fail("the fake does not fit %s: %s", s.suite.Funcs[name].Text, fault)
	}
	return result, nil
}

// streamOf makes a stream whose chunks are a list's items, or whose resolution is a dict.
func (s *session) streamOf(t core.Thread, name string, want *Type, result core.Value) (core.Value, *core.Halt) {
	chunks, resolution := []core.Value(nil), result
	if result.Is(core.KindList) {
		chunks, resolution = result.Items(), core.Bool(true)
		if _, h := s.conformed(t, name, &Type{Kinds: 1 << core.KindList, Item: want.Item}, result); h != nil {
			return core.Value{}, h
		}
	}
	return core.NewStream(t, core.Unset(), func(t core.Thread, out *core.Sink) (core.Value, *core.Halt) {
		for _, chunk := range chunks {
			if h := out.Yield(t, chunk); h != nil {
				return core.Value{}, h
			}
		}
		return resolution, nil
	}), nil
}

// misfit says where a value is not of a type, or gives "". A dict may leave fields out, as a
// test seldom needs them all.
func (want *Type) misfit(t core.Thread, path string, v core.Value) string {
	switch {
	case want == nil, want.has(core.KindHandle) && !v.Is(core.KindInvalid):
		return ""
	case !want.has(v.Kind()):
		return fmt.Sprintf("%s is %s, and must be of type %s", path, shown(t, v), want.Text)
	case v.Is(core.KindList):
		for i, item := range v.Items() {
			if fault := want.Item.misfit(t, fmt.Sprintf("%s[%d]", path, i), item); fault != "" {
				return fault
			}
		}
	case v.Is(core.KindDict):
		keys, values := v.Entries()
		for i, key := range keys {
			field, known := want.Item, true
			if want.Fields != nil {
				field, known = want.Fields[core.ScalarText(key)]
			}
			if !known {
				return fmt.Sprintf("%s has the field %s, which is not among: %s", path, key, strings.Join(slices.Sorted(maps.Keys(want.Fields)), ", "))
			}
			if fault := field.misfit(t, path+step(t, key), values[i]); fault != "" {
				return fault
			}
		}
	}
	return ""
}
