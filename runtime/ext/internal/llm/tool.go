package llm

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/shape"
	"github.com/rillc/rillc/runtime/rill"
)

// Tool is a closure as the model sees it.
type Tool struct {
	// Name is one that the vendors take.
	Name, Description string
	Input             *Schema

	// key is the script's name for it.
	key     string
	closure rill.Value
	params  []shape.Field
	// remote is set if closure takes the arguments as one object, and raw if it then gives a call.RawResult.
	remote, raw bool
}

func describeTools(closures rill.Value) ([]Tool, error) {
	if closures.Kind() != rill.KindDict {
		return nil, refuse("tools_not_dict", "the tools must be a dict of closures, not a %s", closures.Kind())
	}
	var tools []Tool
	for name, closure := range closures.Entries() {
		if name.Kind() != rill.KindString || closure.Kind() != rill.KindClosure {
			return nil, refuse("tool_not_callable", "tool %s must be a closure with a string for its name", name)
		}
		tool := Tool{key: name.Text(), Description: closure.Description(), closure: closure}
		if remote, ok := call.RemoteToolOf(closure); ok {
			tool.Input, tool.closure, tool.remote, tool.raw = &Schema{JSON: remote.Schema}, remote.Call, true, remote.IsRaw
		} else {
			tool.params = shape.FieldsOf(core.Value(closure))
			if err := shape.Unwritable(tool.params); err != nil {
				return nil, refuse("invalid_schema_type", "in tool %s, parameter %v", name, err)
			}
			tool.Input = toolSchema(tool.params)
		}
		tools = append(tools, tool)
	}
	if len(tools) == 0 {
		return nil, refuse("empty_tools_dict", "the dict of tools is empty")
	}
	nameTools(tools)
	return tools, nil
}

// A tool's name may have only so many characters, and none of these.
const longestName = 64

var refusedInName = regexp.MustCompile(`[^a-zA-Z0-9_-]+`)

// nameTools gives each tool a name that the vendors take. A key that is such a name stays as it is. Any other
// goes in the description, as the new name may have lost its sense.
func nameTools(tools []Tool) {
	taken := map[string]bool{}
	for i, tool := range tools {
		if tool.key != "" && len(tool.key) <= longestName && !refusedInName.MatchString(tool.key) {
			tools[i].Name, taken[tool.key] = tool.key, true
		}
	}
	for i, tool := range tools {
		if tool.Name != "" {
			continue
		}
		base := cmp.Or(strings.Trim(refusedInName.ReplaceAllString(tool.key, "_"), "_"), "tool")
		name := base[:min(len(base), longestName)]
		for n := 2; taken[name]; n++ {
			suffix := "_" + strconv.Itoa(n)
			name = base[:min(len(base), longestName-len(suffix))] + suffix
		}
		tools[i].Name, taken[name] = name, true
		tools[i].Description = strings.TrimSpace(tool.Description + " (" + tool.key + ")")
	}
}

// run calls the tool with the JSON that a model wrote. It gives the result for the script, and the parts for
// the model.
func (t Tool) run(ctx context.Context, arguments string) (rill.Value, []Part, error) {
	args, err := t.arguments(arguments)
	if err != nil {
		return rill.Value{}, nil, fmt.Errorf("in the arguments, %w", err)
	}
	result, err := t.closure.Call(ctx, args...)
	if err != nil {
		return result, nil, err
	}
	if raw, ok := call.RawResultOf(result); ok && t.raw {
		return raw.Plain(), partsOf(raw), nil
	}
	if image, ok := imageOf(result); ok && core.Value(result).EntryCount() == len(call.ImageKeys) {
		return result, []Part{image}, nil
	}
	if err := result.Err(); err != nil && !call.IsNil(result) {
		return result, nil, err
	}
	return result, []Part{{Type: Text, Text: textOf(result)}}, nil
}

func (t Tool) arguments(text string) ([]rill.Value, error) {
	if t.remote { // The tool's server checks the arguments against its own schema.
		object, err := call.ParseExactJSON([]byte(text))
		return []rill.Value{object}, err
	}
	object, err := parseFor(t.params, text)
	if err != nil {
		return nil, err
	}
	return fit(shape.Reader{RefusesNearMisses: true}, t.params, object)
}

func textOf(result rill.Value) string {
	if call.IsNil(result) {
		return "null"
	}
	if data, err := result.MarshalJSON(); err == nil && result.Kind() != rill.KindString {
		return string(data)
	}
	if result.Kind() != rill.KindString {
		if data := shape.JSON(core.Value(result)); data != nil { // Only this form has vectors.
			return string(data)
		}
	}
	return result.String()
}

// imageTypes are those that both vendors take.
var imageTypes = []string{"image/png", "image/jpeg", "image/gif", "image/webp"}

// imageOf converts a block that is an image, or a resource that holds one.
func imageOf(block rill.Value) (image Part, ok bool) {
	kind, data, mime := call.TextAt(block, "type"), call.TextAt(block, "data"), strings.ToLower(call.TextAt(block, "mime"))
	image.Type, image.Source.Kind, image.Source.Data, image.Source.MediaType = Image, "base64", data, mime
	return image, (kind == Image || kind == "resource") && data != "" && slices.Contains(imageTypes, mime)
}

// partsOf gives a model what a server's tool answered: each text as it came, and each image as an image. Any
// other block is described in JSON, without its bytes, which a model cannot read.
func partsOf(raw call.RawResult) (parts []Part) {
	if len(raw.Content) == 0 {
		return []Part{{Type: Text, Text: raw.Text}}
	}
	for _, block := range raw.Content {
		part, isImage := imageOf(block)
		if text, hasText := block.Get("text"); hasText {
			part = Part{Type: Text, Text: text.Text()}
		} else if !isImage {
			described := fields{}
			for key, value := range block.Entries() {
				described[key.Text()] = value
			}
			delete(described, "data")
			part = Part{Type: Text, Text: textOf(rill.Dict(described))}
		}
		if last := len(parts) - 1; last >= 0 && parts[last].Type == Text && part.Type == Text {
			parts[last].Text += "\n" + part.Text
		} else {
			parts = append(parts, part)
		}
	}
	return parts
}
