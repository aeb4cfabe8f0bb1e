package kv

import (
	"cmp"
	"fmt"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/ext/internal/config"
	"github.com/rillc/rillc/runtime/internal/jsontree"
	"github.com/rillc/rillc/runtime/rill"
)

// valueOf gives what is stored, or else the key's default if that is asked for, or nil. A default
// is not written by being read, so changing one in the config takes effect.
func (m *Mount) valueOf(key string, stored []byte, orDefault bool) (*rill.Value, error) {
	switch {
	case stored != nil:
		value, err := m.decode(key, stored)
		return &value, err
	case orDefault && m.Schema[key].Default != nil:
		return new(defaultOf(m.Schema[key])), nil
	}
	return nil, nil
}

func defaultOf(declared config.Key) rill.Value {
	value, _ := rill.ValueOf(declared.Default) // It came from JSON.
	return value
}

func (m *Mount) shownDefaults() map[string]rill.Value {
	defaults := map[string]rill.Value{}
	for key, declared := range m.Schema {
		if m.ShowsDefaults && declared.Default != nil {
			defaults[key] = defaultOf(declared)
		}
	}
	return defaults
}

func (m *Mount) hides(key string) bool { return m.HidesUndeclared && m.checkDeclared(key) != nil }

func (m *Mount) checkDeclared(key string) error {
	if _, declared := m.Schema[key]; m.Schema != nil && !declared {
		return m.Undeclared.Fail("key %q is not in the schema of mount %s", key, m.Name)
	}
	return nil
}

func (m *Mount) encode(key string, value rill.Value) ([]byte, error) {
	if err := cmp.Or(value.Err(), m.checkDeclared(key)); err != nil {
		return nil, err
	}
	if want := m.Schema[key].Type; want != "" && want != string(value.Kind()) {
		return nil, m.WrongType.Fail("key %q holds a %s, not a %s", key, want, value.Kind())
	}
	if err := storable(value, 0); err != nil {
		return nil, Invalid("unsupported_value").Fail("key %q cannot hold %v; convert it to a string, a number, a bool, a list or a dict", key, err)
	}
	data, err := value.MarshalJSON()
	if int64(len(data)) > m.MaxValueSize {
		return nil, Invalid("value_too_large").Fail("the value of key %q is over the %d bytes of maxValueSize", key, m.MaxValueSize)
	}
	return data, err
}

// decode parses a stored value. Unlike json::parse it keeps a null field, so that a dict with a nil comes back
// as it was stored.
func (m *Mount) decode(key string, data []byte) (rill.Value, error) {
	tree, err := jsontree.Parse(data)
	if err != nil {
		return rill.Value{}, call.Fail(call.Unavailable, "store_corrupt", "the value of key %q in mount %s is not JSON", key, m.Name)
	}
	return rill.ValueOf(tree)
}

// maxDepth is well within what decode can read back.
const maxDepth = 1000

// storable returns an error that names the first part of a value which would not come back from JSON unchanged.
func storable(value rill.Value, depth int) error {
	if depth > maxDepth {
		return fmt.Errorf("a value nested over %d deep", maxDepth)
	}
	switch value.Kind() {
	case rill.KindString, rill.KindNumber, rill.KindBool:
	case rill.KindList:
		for _, item := range value.Items() {
			if err := storable(item, depth+1); err != nil {
				return err
			}
		}
	case rill.KindDict:
		for key, item := range value.Entries() {
			if key.Kind() != rill.KindString {
				return fmt.Errorf("a dict with a %s for a key", key.Kind())
			}
			if err := storable(item, depth+1); err != nil {
				return err
			}
		}
	default:
		if !call.IsNil(value) {
			return fmt.Errorf("a value of type %s", value.Kind())
		}
	}
	return nil
}
