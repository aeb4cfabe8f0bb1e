// Package yaml implements yaml::parse. go.yaml.in/yaml makes a tree of nodes (yaml.go). This package follows its
// aliases within a bound (nodes.go), and gives its scalars the meanings of YAML 1.2's core schema (scalars.go),
// where that module would keep some of 1.1's, such as octal for 010.
package yaml

import (
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"go.yaml.in/yaml/v4"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/document"
)

// Parse is `yaml::parse`. The options are a dict or Unset.
func Parse(t core.Thread, text, options core.Value) (core.Value, *core.Halt) {
	var exact, all bool
	if h := document.Switches("yaml::parse", options, map[string]*bool{"exact": &exact, "all": &all}); h != nil {
		return core.Value{}, h
	}
	w := &writer{Writer: document.Writer{Walk: core.Walk{Thread: t}, Format: "YAML"}, following: map[*yaml.Node]bool{}}
	roots := w.documents(w.Source(text))
	switch {
	case all:
		w.Raw("[")
		for i, root := range roots {
			w.Separate(i)
			w.value(root)
		}
		w.Raw("]")
	case len(roots) == 0:
		w.Raw("null")
	case len(roots) == 1:
		w.value(roots[0])
	default:
		w.refuse(roots[1], "a second document starts here; dict[all: true] gives a list of them")
	}
	return w.Result(exact)
}

// documents parses a text, and returns the root of each document that is not empty.
func (w *writer) documents(source string) (roots []*yaml.Node) {
	source = w.asVersion11(source)
	decoder := yaml.NewDecoder(&meteredReader{w, strings.NewReader(source)})
	lines := sync.OnceValue(func() []string { return strings.Split(source, "\n") })
	for w.Halt == nil {
		var node yaml.Node
		err := decoder.Decode(&node)
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			w.syntaxError(source, err)
			break
		}
		for _, root := range node.Content {
			w.checkBlockEnd(root, lines)
			if root.Kind != yaml.ScalarNode || root.Value != "" || root.Style != 0 {
				roots = append(roots, root)
			}
		}
	}
	return roots
}

// checkBlockEnd refuses a document that is a block scalar with no indent, if a document marker follows it. The
// parser takes that marker, and all the documents after it, for more of the text.
func (w *writer) checkBlockEnd(root *yaml.Node, lines func() []string) {
	isBlock := root.Kind == yaml.ScalarNode && root.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0
	if !isBlock || !strings.Contains(root.Value, "---") && !strings.Contains(root.Value, "...") {
		return
	}
	below := lines()[min(root.Line, len(lines())):]
	first := slices.IndexFunc(below, func(line string) bool { return strings.Trim(line, " ") != "" })
	if first < 0 || below[first][0] == ' ' {
		return
	}
	if at := slices.IndexFunc(below, isMarker); at >= 0 {
		w.Refuse(root.Line+at+1, 1, "a document marker cannot end the text that starts at line %d, which has no indent; indent that text", root.Line)
	}
}

func isMarker(line string) bool {
	return (strings.HasPrefix(line, "---") || strings.HasPrefix(line, "...")) && (len(line) == 3 || line[3] == ' ' || line[3] == '\t')
}

var versionDirective = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?m)^(%YAML[ \t]+1\.)2(.*\n(?:(?:[%#].*|[ \t]*)\n)*---)`)
})

// asVersion11 hides from the parser two things that it knows only as YAML 1.1 has them. It would refuse the
// directive `%YAML 1.2`, and would take U+0085, U+2028 and U+2029 for line ends. Noncharacters stand in for
// those until a scalar is written.
func (w *writer) asVersion11(source string) string {
	if strings.Contains(source, "%YAML") {
		source = versionDirective().ReplaceAllString(source, "${1}1${2}")
	}
	if strings.ContainsAny(source, "\u0085\u2028\u2029") && !strings.ContainsAny(source, "\uFDD0\uFDD1\uFDD2") {
		w.restore = strings.NewReplacer("\uFDD0", "\u0085", "\uFDD1", "\u2028", "\uFDD2", "\u2029")
		return strings.NewReplacer("\u0085", "\uFDD0", "\u2028", "\uFDD1", "\u2029", "\uFDD2").Replace(source)
	}
	return source
}

func (w *writer) syntaxError(source string, err error) {
	fault, ok := errors.AsType[*yaml.LoadError](err)
	if !ok {
		w.Refuse(1, 1, "%v", err)
		return
	}
	line, column, reason := fault.Mark.Line, fault.Mark.Column, fault.Message
	if line == 0 { // The stage that checks characters knows only their offsets.
		line, column = document.Position(source, fault.Mark.Index)
	}
	switch start := fault.ContextMark; {
	case strings.Contains(reason, "exceeded max depth"):
		reason = document.TooDeep
	case strings.Contains(reason, "could not find expected ':'") && start.Line > 0:
		line, column = start.Line, start.Column
	case start.Line > 0 && start.Line != line:
		reason += ", " + fault.ContextMsg + " that starts at line " + strconv.Itoa(start.Line)
	}
	w.Refuse(line, column, "%s%s", reason, hint(source, line, reason))
}

// hint returns the end of a message for the mistakes that people most often make in YAML, or "".
func hint(source string, line int, reason string) string {
	text := ""
	for text = range strings.Lines(source) {
		line--
		if line == 0 {
			break
		}
	}
	indent := text[:len(text)-len(strings.TrimLeft(text, " \t\u00a0"))]
	switch {
	case strings.Contains(indent, "\t"):
		return "; indent with spaces, not tabs"
	case strings.Contains(indent, "\u00a0") || strings.Contains(source, ":\u00a0"):
		return "; an indent, or the space after a colon, is a non-breaking space"
	case strings.HasPrefix(text, "```"):
		return "; take the YAML out of its Markdown fence"
	case strings.HasPrefix(reason, "mapping values are not allowed"):
		return "; check the indent, and quote a value that has a colon in it"
	}
	return ""
}

// meteredReader feeds the parser, which cannot poll by itself. It ends the text early if the run is cancelled or
// has no memory left for the nodes.
type meteredReader struct {
	w    *writer
	text io.Reader
}

func (r *meteredReader) Read(buffer []byte) (int, error) {
	// A node takes some 150 bytes, and stands for some 10 bytes of text.
	const nodeBytesPerByte = 16
	n, err := r.text.Read(buffer)
	h := core.ChargeBytes(r.w.Thread, n*nodeBytesPerByte)
	if h == nil {
		h = core.PollNow(r.w.Thread)
	}
	if h != nil {
		r.w.Stop(h)
		return 0, io.EOF
	}
	return n, err
}
