package llm

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/rill"
)

// validator checks what a model wrote against a shape, since not every server enforces a schema. It fills in
// defaults, drops undeclared fields and parses datetimes. If standIns is set, it also decodes the stand-ins that
// schema.go describes.
type validator struct{ standIns bool }

func (f validator) value(value rill.Value, t *shape) (rill.Value, error) {
	switch {
	case t.kind == rill.KindAny:
		return f.anything(value)
	case t.kind == rill.KindUnion:
		for _, member := range t.members {
			if fitted, err := f.value(value, member); err == nil {
				return fitted, nil
			}
		}
		return value, errors.New("fits none of its types")
	case t.kind == rill.KindDatetime:
		moment, err := time.Parse(time.RFC3339, value.Text())
		if err != nil {
			return value, errors.New("must be a date and time as in RFC 3339")
		}
		return rill.Time(moment), nil
	case t.kind != value.Kind():
		return value, fmt.Errorf("must be a %s", t.kind)
	case t.fields != nil:
		entries, err := f.fields(value, t.fields)
		return rill.Dict(entries), err
	case t.kind == rill.KindDict:
		return f.anyKeys(value, t.elem)
	case t.kind == rill.KindList:
		items := value.Items()
		for i, item := range items {
			var err error
			if items[i], err = f.value(item, t.elem); err != nil {
				return value, fmt.Errorf("item %d: %w", i, err)
			}
		}
		return rill.List(items...), nil
	case len(t.choices) > 0:
		return choose(value, t.choices)
	}
	return value, nil
}

// choose finds the member of an enum that a value names, and returns it in the script's spelling. An exact match
// is preferred, but a model may change the case.
func choose(value rill.Value, choices []rill.Value) (rill.Value, error) {
	for _, same := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		if i := slices.IndexFunc(choices, func(choice rill.Value) bool { return same(choice.String(), value.String()) }); i >= 0 {
			return choices[i], nil
		}
	}
	allowed, _ := rill.List(choices...).MarshalJSON() // They are strings or numbers.
	return value, fmt.Errorf("must be one of %s", allowed)
}

func (f validator) fields(object rill.Value, declared []field) (fields, error) {
	if object.Kind() != rill.KindDict {
		return nil, errors.New("it is not an object")
	}
	entries := fields{}
	for _, d := range declared {
		value, given := object.Get(d.name)
		var err error
		switch {
		case given:
			value, err = f.value(value, d.shape)
		case d.fallback != nil:
			value = *d.fallback
		default:
			err = errors.New("is missing")
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", d.name, err)
		}
		entries[d.name] = value
	}
	return entries, nil
}

// standIn returns the value under key if that is the dict's only key and stand-ins are in use. Otherwise it
// returns nil.
func (f validator) standIn(value rill.Value, key string) rill.Value {
	for other := range value.Entries() {
		if !f.standIns || other.Text() != key {
			return rill.Nil()
		}
	}
	inner, _ := value.Get(key)
	return inner
}

func (f validator) anything(value rill.Value) (rill.Value, error) {
	if text := f.standIn(value, jsonKey); text.Kind() == rill.KindString {
		return call.ParseJSON([]byte(text.Text()))
	}
	return value, nil
}

func (f validator) anyKeys(object rill.Value, values *shape) (rill.Value, error) {
	entries := fields{}
	if list := f.standIn(object, entriesKey); list.Kind() == rill.KindList {
		for _, entry := range list.Items() {
			key, _ := entry.Get("key")
			value, given := entry.Get("value")
			if key.Kind() != rill.KindString || !given {
				return object, errors.New("has an entry without a key or a value")
			}
			entries[key.Text()] = value
		}
	} else {
		for key, value := range object.Entries() {
			entries[key.Text()] = value
		}
	}
	for _, key := range slices.Sorted(maps.Keys(entries)) {
		var err error
		if entries[key], err = f.value(entries[key], values); err != nil {
			return object, fmt.Errorf("%s: %w", key, err)
		}
		if call.IsNil(entries[key]) { // As json::parse leaves it out.
			delete(entries, key)
		}
	}
	return rill.Dict(entries), nil
}
