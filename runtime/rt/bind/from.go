package bind

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"unsafe"

	"github.com/rillc/rillc/runtime/rill"
	"github.com/rillc/rillc/runtime/rt"
)

// FromAny converts by the dynamic type.
func FromAny(x any) (rt.Value, *rt.Halt) {
	v, err := rill.ValueOf(x)
	if failure := (*rill.Error)(nil); errors.As(err, &failure) {
		return rt.Value{}, rt.Fail(failure.Code, "%s", failure.Message)
	}
	return rt.Value(v), nil
}

// Room makes the elements of a list, within the limit on size.
func (c Call) Room(length int) ([]rt.Value, *rt.Halt) {
	if h := c.thread.CheckSize(length * int(unsafe.Sizeof(rt.Value{}))); h != nil {
		return nil, h
	}
	return make([]rt.Value, length), nil
}

// DictBuilder collects the entries of a map.
type DictBuilder struct{ keys, values []rt.Value }

// Add collects one entry.
func (b *DictBuilder) Add(key string, value rt.Value) {
	b.keys, b.values = append(b.keys, rt.ForeignString(key)), append(b.values, value)
}

// Dict ends the collecting.
func (b *DictBuilder) Dict() rt.Value { return rt.DictOf(b.keys, b.values) }

// UnlessNil gives Unset for nil.
func UnlessNil(v rt.Value) rt.Value {
	if rt.IsNil(v) {
		return rt.Unset()
	}
	return v
}

// Compact drops the keys of a dict that are Unset.
func Compact(dict rt.Value) rt.Value {
	var kept DictBuilder
	keys, values := dict.Entries()
	for i, value := range values {
		if !value.Is(rt.KindUnset) {
			kept.Add(keys[i].Text(), value)
		}
	}
	return kept.Dict()
}

// Config converts a mount's JSON, or nil, for a host's constructor.
func Config[T any](text []byte, convert func(Call, rt.Value) (T, *rt.Halt)) (config T, err error) {
	var decoded any
	decoder := json.NewDecoder(strings.NewReader(cmp.Or(string(text), "{}")))
	decoder.UseNumber()
	if err := decoder.Decode(&decoded); err != nil {
		return config, fmt.Errorf("config: %w", err)
	}
	v, h := FromAny(decoded)
	if h == nil {
		config, h = convert(Call{}, v)
	}
	if h != nil {
		return config, errors.New(h.Message())
	}
	return config, nil
}
