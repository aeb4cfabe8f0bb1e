package call

import (
	"slices"

	"github.com/rillc/rillc/runtime/rill"
)

// RawResult is what a server's tool answered, with no text parsed. It travels as a dict, so that a journal can
// keep it and a script can read it.
type RawResult struct {
	// Content has a dict for each block.
	Content []rill.Value
	// Text is the blocks of text, joined by LF. If there are no blocks, it is the JSON of Structured.
	Text string
	// Structured is the structuredContent, or nil.
	Structured *rill.Value
}

// ImageKeys are the keys of a block that is an image.
var ImageKeys = []string{"type", "data", "mime"}

// StructuredKey is where the dict of a RawResult has its structuredContent.
const StructuredKey = "structured_content"

// Dict gives the result as a script sees it.
func (r RawResult) Dict() rill.Value {
	entries := map[string]rill.Value{"content": rill.List(r.Content...), "text": rill.String(r.Text)}
	if r.Structured != nil {
		entries[StructuredKey] = *r.Structured
	}
	return rill.Dict(entries)
}

// RawResultOf reads what Dict gave. It returns false for another value, such as a test's fake may give.
func RawResultOf(dict rill.Value) (r RawResult, ok bool) {
	content, _ := dict.Get("content")
	text, _ := dict.Get("text")
	r = RawResult{Content: content.Items(), Text: text.Text()}
	if structured, has := dict.Get(StructuredKey); has {
		r.Structured = &structured
	}
	return r, content.Kind() == rill.KindList && text.Kind() == rill.KindString
}

// Plain is what a plain call gives. Text becomes a string, or is parsed if it is a single block of JSON. A single
// image becomes a dict, and any other content a dict that lists its blocks.
func (r RawResult) Plain() rill.Value {
	allText := !slices.ContainsFunc(r.Content, func(block rill.Value) bool { return TextAt(block, "type") != "text" })
	switch single := len(r.Content) == 1; {
	case len(r.Content) == 0 && r.Structured != nil:
		return *r.Structured
	case single && TextAt(r.Content[0], "type") == "image":
		return r.Content[0]
	case !allText:
		return rill.Dict(map[string]rill.Value{"content": rill.List(r.Content...)})
	case single:
		if value, err := ParseJSON([]byte(r.Text)); err == nil {
			return value
		}
	}
	return rill.String(r.Text)
}

// TextAt gives the string under a key of a dict, or "".
func TextAt(dict rill.Value, key string) string {
	value, _ := dict.Get(key)
	if value.Kind() != rill.KindString {
		return ""
	}
	return value.Text()
}
