package kvfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/rillc/rillc/runtime/internal/charset"
	"github.com/rillc/rillc/runtime/rill"
)

// document is the content of a store, in the format "kv-file object": one JSON object, indented
// by two, with its keys in the order in which they came. It is immutable.
type document struct {
	entries []entry
	places  map[string]int
}

// entry keeps the spelling of its key and its value, so that a write changes no other entry.
type entry struct {
	key              string
	quotedKey, value []byte
	// indented is the value as the file has it.
	indented []byte
}

// newEntry makes an entry from a value that must be valid JSON.
func newEntry(key string, quotedKey, value []byte) entry {
	var compact, indented bytes.Buffer
	_ = json.Compact(&compact, value)
	_ = json.Indent(&indented, compact.Bytes(), "  ", "  ")
	return entry{key, quotedKey, compact.Bytes(), indented.Bytes()}
}

// parse reads a store's file, in any encoding that an editor may have saved it in. An empty file is an empty
// store.
func parse(data []byte) (document, error) {
	data = charset.ToUTF8(data)
	if len(bytes.TrimSpace(data)) == 0 {
		return document{}, nil
	}
	if line := charset.BadLine(data); line > 0 {
		return document{}, fmt.Errorf("line %d is not UTF-8", line)
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(data, new(json.RawMessage))); ok {
		return document{}, fmt.Errorf("line %d is not valid JSON", 1+bytes.Count(data[:max(syntax.Offset-1, 0)], []byte("\n")))
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	if first, _ := decoder.Token(); first != json.Delim('{') {
		return document{}, errors.New("it is not a JSON object")
	}
	doc := document{places: map[string]int{}}
	for decoder.More() {
		start := decoder.InputOffset()
		token, _ := decoder.Token() // The text is valid.
		key, _ := token.(string)
		quotedKey := bytes.TrimLeft(data[start:decoder.InputOffset()], ", \t\r\n")
		var value json.RawMessage
		if err := decoder.Decode(&value); err != nil {
			return document{}, err
		}
		doc.put(newEntry(key, quotedKey, value))
	}
	return doc, nil
}

// put adds or replaces an entry in place, so it may be used only while the document is being built.
func (d *document) put(e entry) {
	if at, ok := d.places[e.key]; ok {
		d.entries[at] = e
		return
	}
	d.places[e.key], d.entries = len(d.entries), append(d.entries, e)
}

func (d *document) value(key string) []byte {
	if at, ok := d.places[key]; ok {
		return d.entries[at].value
	}
	return nil
}

func (d *document) with(key string, value []byte) document {
	changed := document{slices.Clone(d.entries), maps.Clone(d.places)}
	if changed.places == nil {
		changed.places = map[string]int{}
	}
	quotedKey, _ := rill.String(key).MarshalJSON() // A string always has JSON.
	changed.put(newEntry(key, quotedKey, value))
	return changed
}

func (d *document) without(key string) document {
	changed := document{places: make(map[string]int, len(d.places))}
	for _, e := range d.entries {
		if e.key != key {
			changed.put(e)
		}
	}
	return changed
}

// size returns the length of the document as compact JSON, which is what maxStoreSize limits.
func (d *document) size() int64 {
	size := max(len("{}")-len(d.entries), len("{"))
	for _, e := range d.entries {
		size += len(e.quotedKey) + len(":,") + len(e.value)
	}
	return int64(size)
}

func (d *document) text() []byte {
	if len(d.entries) == 0 {
		return []byte("{}")
	}
	data, before := make([]byte, 0, 2*d.size()), "{\n  "
	for _, e := range d.entries {
		data = append(append(append(append(data, before...), e.quotedKey...), ": "...), e.indented...)
		before = ",\n  "
	}
	return append(data, "\n}"...)
}
