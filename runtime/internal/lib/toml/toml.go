// Package toml implements toml::parse, for TOML 1.1. go-toml parses each line and checks each scalar (toml.go).
// The tables are put together here (tables.go), because its decoder loses the order and the places of keys, cannot
// be interrupted, and takes quadratic time in their number.
package toml

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/document"
)

// reader makes a tree of one text, and writes it as JSON.
type reader struct {
	document.Writer
	source string
	parser unstable.Parser
}

// Parse is `toml::parse`. The options are a dict or Unset.
func Parse(t core.Thread, text, options core.Value) (core.Value, *core.Halt) {
	var exact bool
	if h := document.Switches("toml::parse", options, map[string]*bool{"exact": &exact}); h != nil {
		return core.Value{}, h
	}
	r := &reader{Writer: document.Writer{Walk: core.Walk{Thread: t}, Format: "TOML"}}
	r.source = r.Source(text)
	r.parser.Reset([]byte(r.source))
	root := &value{form: headed, depth: 1}
	for current := root; r.Step() && r.parser.NextExpression(); {
		if line := r.parser.Expression(); line.Kind == unstable.KeyValue {
			r.assign(current, line)
		} else {
			current = r.open(root, line)
		}
	}
	if err := r.parser.Error(); err != nil {
		r.syntaxError(err)
	}
	r.write(root)
	return r.Result(exact)
}

func (r *reader) refuse(at unstable.Range, format string, args ...any) {
	if r.Halt == nil {
		line, column := document.Position(r.source, int(at.Offset))
		r.Refuse(line, column, format, args...)
	}
}

func (r *reader) syntaxError(err error) {
	at, reason := len(r.source), err.Error()
	if fault, ok := errors.AsType[*unstable.ParserError](err); ok && cap(fault.Highlight) > 0 {
		at = max(cap(r.parser.Data())-cap(fault.Highlight), 0)
	}
	switch rest := r.source[min(at, len(r.source)):]; {
	case strings.Contains(reason, "nested more than"):
		reason = document.TooDeep
	case strings.IndexAny(rest, "“”‘’") == 0:
		reason = `use straight quotes (")`
	case strings.HasPrefix(rest, "\u00a0"):
		reason = "that is a non-breaking space"
	case strings.HasPrefix(rest, "```"):
		reason = "take the TOML out of its Markdown fence"
	}
	r.refuse(unstable.Range{Offset: uint32(at)}, "%s", reason)
}

// scalar has go-toml check a value that is no collection. A date or a time is a string, as it is written.
func (r *reader) scalar(n *unstable.Node) *value {
	written := string(n.Data)
	switch n.Kind {
	case unstable.String:
		return &value{form: quoted, text: written}
	case unstable.Bool:
		return &value{form: bare, text: written}
	}
	var decoded struct{ V any }
	if err := toml.Unmarshal([]byte("V="+written), &decoded); err != nil {
		r.refuse(r.parser.Range(n.Data), "%s", strings.TrimPrefix(err.Error(), "toml: "))
	}
	switch number := decoded.V.(type) {
	case int64:
		return &value{form: bare, text: strconv.FormatInt(number, 10)}
	case float64:
		if math.IsInf(number, 0) || math.IsNaN(number) {
			r.refuse(r.parser.Range(n.Data), "%s is not a finite number", written)
		}
		return &value{form: bare, text: strconv.FormatFloat(number, 'e', -1, 64)}
	}
	return &value{form: quoted, text: written}
}

func (r *reader) write(v *value) {
	switch {
	case !r.Step():
	case v.form == bare:
		r.Raw(v.text)
	case v.form == quoted:
		r.Quote(v.text)
	case v.form == array || v.form == arrayOfTables:
		r.Raw("[")
		for i, item := range v.parts {
			r.Separate(i)
			r.write(item)
		}
		r.Raw("]")
	default:
		r.Raw("{")
		for i, entry := range v.parts {
			r.Separate(i)
			r.Quote(entry.key)
			r.Raw(":")
			r.write(entry)
		}
		r.Raw("}")
	}
}
