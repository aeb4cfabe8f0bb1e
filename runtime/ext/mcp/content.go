package mcp

import (
	"cmp"
	"encoding/base64"
	"encoding/json"
	"slices"
	"strings"

	sdk "github.com/modelcontextprotocol/go-sdk/mcp"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/rill"
)

// rawResult converts the content of a result.
func rawResult(blocks []sdk.Content) call.RawResult {
	raw := call.RawResult{Text: textOf(blocks)}
	for _, block := range blocks {
		raw.Content = append(raw.Content, describe(block))
	}
	return raw
}

// toolResult converts all that a tool answered, to a call.RawResult's dict.
func toolResult(result *sdk.CallToolResult) (rill.Value, error) {
	raw := rawResult(result.Content)
	if result.StructuredContent == nil {
		return raw.Dict(), nil
	}
	structured, err := rill.ValueOf(result.StructuredContent)
	raw.Structured = &structured
	if err == nil && len(raw.Content) == 0 {
		var text strings.Builder
		encoder := json.NewEncoder(&text) // The SDK has kept each number as it was written.
		encoder.SetEscapeHTML(false)
		err = encoder.Encode(result.StructuredContent)
		raw.Text = strings.TrimSpace(text.String())
	}
	return raw.Dict(), err
}

func allText(blocks []sdk.Content) bool {
	return !slices.ContainsFunc(blocks, func(block sdk.Content) bool {
		_, isText := block.(*sdk.TextContent)
		return !isText
	})
}

// textOf joins the blocks that are text.
func textOf(blocks []sdk.Content) string {
	var texts []string
	for _, block := range blocks {
		if text, ok := block.(*sdk.TextContent); ok {
			texts = append(texts, text.Text)
		}
	}
	return strings.Join(texts, "\n")
}

func describe(block sdk.Content) rill.Value {
	encode := base64.StdEncoding.EncodeToString
	switch b := block.(type) {
	case *sdk.TextContent:
		return record("type", "text", "text", b.Text)
	case *sdk.ImageContent:
		return record("type", "image", "data", encode(b.Data), "mime", cmp.Or(b.MIMEType, "image/png"))
	case *sdk.AudioContent:
		return record("type", "audio", "data", encode(b.Data), "mime", b.MIMEType)
	case *sdk.ResourceLink:
		return record("type", "resource_link", "uri", b.URI, "name", b.Name, "mime", b.MIMEType)
	case *sdk.EmbeddedResource:
		r := cmp.Or(b.Resource, &sdk.ResourceContents{})
		if r.Blob != nil {
			return record("type", "resource", "uri", r.URI, "data", encode(r.Blob), "mime", r.MIMEType)
		}
		return record("type", "resource", "uri", r.URI, "text", r.Text, "mime", r.MIMEType)
	}
	return record("type", "unknown")
}

// blockOf converts the contents of a resource to a block. Any binary data counts as an image, as in upstream's
// extension.
func blockOf(part *sdk.ResourceContents) sdk.Content {
	if part.Blob != nil {
		return &sdk.ImageContent{Data: part.Blob, MIMEType: cmp.Or(part.MIMEType, "application/octet-stream")}
	}
	return &sdk.TextContent{Text: part.Text}
}

// record makes a dict of strings from keys and values in turn.
func record(pairs ...string) rill.Value {
	entries := map[string]rill.Value{}
	for pair := range slices.Chunk(pairs, 2) {
		entries[pair[0]] = rill.String(pair[1])
	}
	return rill.Dict(entries)
}
