package yaml

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/rillc/rillc/runtime/internal/lib/document"
)

// mostAliased bounds the bytes that aliases add to a text. Aliases of aliases multiply, so a few lines could
// otherwise stand for more than any memory holds.
const mostAliased = 16 << 20

// writer writes a tree of nodes as JSON.
type writer struct {
	document.Writer
	// restore undoes the stand-ins of asVersion11, or is nil.
	restore *strings.Replacer
	// following has the nodes that are being written for an alias, and outermost is the first of those aliases.
	following map[*yaml.Node]bool
	outermost *yaml.Node
	aliased   int
}

func (w *writer) refuse(n *yaml.Node, format string, args ...any) {
	w.Refuse(n.Line, n.Column, format, args...)
}

// visit calls a function with a node, or with the one that it is an alias of, unless a limit has been passed.
func (w *writer) visit(n *yaml.Node, with func(*yaml.Node)) {
	if n.Kind == yaml.AliasNode {
		w.under(n, func() { w.visit(n.Alias, with) })
		return
	}
	if len(w.following) > 0 {
		const marks = len(`"":,`)
		w.aliased += len(n.Value) + marks
	}
	if w.aliased > mostAliased {
		w.refuse(w.outermost, "its aliases expand to more than %d MiB", mostAliased>>20)
	}
	if n.Kind != yaml.ScalarNode {
		w.Depth++
		defer w.Leave()
	}
	if w.Depth > document.MaxDepth {
		w.refuse(n, document.TooDeep)
	}
	if w.Step() {
		with(n)
	}
}

// under runs body as a part of the expansion of an alias.
func (w *writer) under(alias *yaml.Node, body func()) {
	if w.following[alias.Alias] {
		w.refuse(alias, "the alias *%.80s is inside what it stands for", alias.Value)
		return
	}
	if len(w.following) == 0 {
		w.outermost = alias
	}
	w.following[alias.Alias] = true
	body()
	delete(w.following, alias.Alias)
}

func (w *writer) value(n *yaml.Node) { w.visit(n, w.write) }

func (w *writer) write(n *yaml.Node) {
	switch n.Kind {
	case yaml.SequenceNode:
		w.checkTag(n, "!!seq", "!!omap", "!!pairs")
		w.Raw("[")
		for i, item := range n.Content {
			w.Separate(i)
			w.value(item)
		}
		w.Raw("]")
	case yaml.MappingNode:
		w.Raw("{")
		w.entries(n, map[string]bool{}, new(int))
		w.Raw("}")
	default:
		w.scalar(n)
	}
}

// checkTag refuses a tag that is not one of these. An application's own, such as !Ref, changes what its value
// means, so it cannot be passed over.
func (w *writer) checkTag(n *yaml.Node, known ...string) {
	if n.Style&yaml.TaggedStyle != 0 && !slices.Contains(known, n.Tag) {
		w.refuse(n, "the tag %.80s has no meaning here; if it is text, quote the value", n.Tag)
	}
}

// entries writes those entries of a mapping whose keys are not yet taken, and counts them in written. It takes
// its own keys before those that `<<` merges in, so they win wherever they stand.
func (w *writer) entries(mapping *yaml.Node, taken map[string]bool, written *int) {
	w.checkTag(mapping, "!!map", "!!set")
	lines := map[string]int{}
	keys, wins := make([]string, len(mapping.Content)/2), make([]bool, len(mapping.Content)/2)
	for i := range keys {
		node := mapping.Content[2*i]
		if isMergeKey(node) {
			continue
		}
		keys[i] = w.key(node)
		if line := lines[keys[i]]; line != 0 {
			w.refuse(node, "the key %.80q is already at line %d", keys[i], line)
		}
		lines[keys[i]], wins[i], taken[keys[i]] = node.Line, !taken[keys[i]], true
	}
	for i, key := range keys {
		value := mapping.Content[2*i+1]
		if isMergeKey(mapping.Content[2*i]) {
			w.merge(value, taken, written)
		} else if wins[i] {
			w.Separate(*written)
			*written++
			w.Quote(key)
			w.Raw(":")
			w.value(value)
		}
	}
}

func isMergeKey(n *yaml.Node) bool {
	return n.Kind == yaml.ScalarNode && n.Value == "<<" && (n.Style == 0 || n.Tag == "!!merge")
}

// merge writes the entries of the value of `<<`, which is a mapping or a list of them. The first wins.
func (w *writer) merge(source *yaml.Node, taken map[string]bool, written *int) {
	w.visit(source, func(n *yaml.Node) {
		switch n.Kind {
		case yaml.MappingNode:
			w.entries(n, taken, written)
		case yaml.SequenceNode:
			for _, item := range n.Content {
				w.merge(item, taken, written)
			}
		default:
			w.refuse(source, "the value of << must be a mapping, or a list of them")
		}
	})
}

// key returns a key as it is written, since every key of JSON is a string.
func (w *writer) key(node *yaml.Node) (key string) {
	w.visit(node, func(n *yaml.Node) {
		if n.Kind != yaml.ScalarNode {
			w.refuse(node, "a key must be a scalar; quote a value that starts with a brace, as in a template")
		}
		if n.Style == 0 && strings.HasPrefix(n.Value, "\u00a0") {
			w.refuse(node, "this key is indented with non-breaking spaces, which would be a part of it")
		}
		w.checkTag(n, scalarTags...)
		key = w.textOf(n)
	})
	return key
}
