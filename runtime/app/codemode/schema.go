package codemode

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/runtime/rill"
)

var kindsOfJSON = map[string]ir.Kinds{
	"string": ir.String, "number": ir.Number, "integer": ir.Number, "boolean": ir.Bool, "array": ir.List, "object": ir.Dict,
}

// maxSchemaDepth is how far into a JSON Schema the checker is told of types.
const maxSchemaDepth = 16

// schemaReader turns the parts of one JSON Schema into what the checker knows of a value. Where it does not
// understand a part, it gives nil, which lets any value through to the server's own check.
type schemaReader struct {
	root  rill.Value
	depth int
	// targets has what each $ref stands for. That is nil while it is being read, so a cycle ends in "any".
	targets map[string]*ir.Schema
}

func newSchemaReader(root rill.Value) *schemaReader {
	return &schemaReader{root: root, targets: map[string]*ir.Schema{}}
}

func (r *schemaReader) read(written rill.Value) *ir.Schema {
	if r.depth == maxSchemaDepth {
		return nil
	}
	r.depth++
	defer func() { r.depth-- }()
	if ref := textAt(written, "$ref"); ref != "" {
		return r.follow(ref)
	}
	if members := membersOf(written); members != nil {
		// The checker has no unions of structures, but a type or null is common.
		members = slices.DeleteFunc(members, isNull)
		if len(members) == 1 {
			return r.read(members[0])
		}
		return nil
	}
	s := &ir.Schema{Stated: true}
	for _, name := range typeNames(written) {
		s.Kinds |= kindsOfJSON[name]
	}
	if s.Kinds == 0 {
		return nil
	}
	if items, has := written.Get("items"); has && s.Kinds&ir.List != 0 {
		if _, isTuple := written.Get("prefixItems"); !isTuple {
			s.Item = r.read(items)
		}
	}
	if s.Kinds&ir.Dict != 0 {
		r.readFields(s, written)
	}
	return s
}

func (r *schemaReader) follow(ref string) *ir.Schema {
	if known, has := r.targets[ref]; has {
		return known
	}
	r.targets[ref] = nil
	path, isLocal := strings.CutPrefix(ref, "#/")
	if !isLocal {
		return nil
	}
	target := r.root
	for key := range strings.SplitSeq(path, "/") {
		target, _ = target.Get(strings.NewReplacer("~1", "/", "~0", "~").Replace(key))
	}
	r.targets[ref] = r.read(target)
	return r.targets[ref]
}

// readFields takes the listed properties for all that a script may count on, unless the schema provides for others.
func (r *schemaReader) readFields(s *ir.Schema, written rill.Value) {
	properties, _ := written.Get("properties")
	required, _ := written.Get("required")
	for name, property := range properties.Entries() {
		isRequired := slices.ContainsFunc(required.Items(), func(key rill.Value) bool { return key.Text() == name.Text() })
		s.Fields = append(s.Fields, ir.SchemaField{
			Name: name.Text(), Schema: r.read(property), Optional: !isRequired || mayBeNull(property), Incidental: true,
		})
	}
	others, hasOthers := written.Get("additionalProperties")
	_, hasPatterns := written.Get("patternProperties")
	_, hasParts := written.Get("allOf")
	switch {
	case hasPatterns, hasParts:
		s.Keys = ir.AnyKeys
	case hasOthers && (others.Kind() != rill.KindBool || others.Bool()), len(s.Fields) == 0 && !hasOthers:
		s.Keys, s.Entry = ir.AnyKeys, r.read(others)
	}
}

func membersOf(written rill.Value) []rill.Value {
	for _, key := range []string{"anyOf", "oneOf"} {
		if members, has := written.Get(key); has {
			return slices.Clone(members.Items())
		}
	}
	return nil
}

func typeNames(written rill.Value) (names []string) {
	if name := textAt(written, "type"); name != "" {
		return []string{name}
	}
	listed, _ := written.Get("type")
	for _, name := range listed.Items() {
		names = append(names, name.Text())
	}
	return names
}

func isNull(written rill.Value) bool { return textAt(written, "type") == "null" }

func mayBeNull(written rill.Value) bool {
	return slices.Contains(typeNames(written), "null") || slices.ContainsFunc(membersOf(written), isNull)
}
