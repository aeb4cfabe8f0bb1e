package mcp

import (
	"cmp"
	"encoding/base64"
	"slices"
	"strings"

	sdk "github.com/modelcontextprotocol/go-sdk/mcp"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/rill"
)

// valueOf converts a result's content to a value. Text becomes a string, or is parsed if it is a single block of
// JSON. A single image becomes a dict, and any other content a dict that lists its blocks.
func valueOf(blocks []sdk.Content) rill.Value {
	if allText(blocks) {
		if len(blocks) == 1 {
			if value, err := call.ParseJSON([]byte(textOf(blocks))); err == nil {
				return value
			}
		}
		return rill.String(textOf(blocks))
	}
	if _, isImage := blocks[0].(*sdk.ImageContent); isImage && len(blocks) == 1 {
		return describe(blocks[0])
	}
	described := make([]rill.Value, len(blocks))
	for i, block := range blocks {
		described[i] = describe(block)
	}
	return rill.Dict(map[string]rill.Value{"content": rill.List(described...)})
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
