// Package jsontree decodes JSON into a tree of plain Go values without rounding its numbers. A binary
// reads every mount's config with it, and also the JSON of flags, stored values and queued requests.
package jsontree

import (
	"bytes"
	"encoding/json"
)

// Parse decodes one JSON value into maps, slices and scalars. Numbers are [json.Number], so that
// they keep their digits. It is an error for anything but white space to follow the value.
func Parse(data []byte) (tree any, err error) {
	// Only a Decoder can keep digits, and only Unmarshal checks the text after the value.
	if err := json.Unmarshal(data, new(json.RawMessage)); err != nil {
		return nil, err
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	err = decoder.Decode(&tree)
	return tree, err
}
