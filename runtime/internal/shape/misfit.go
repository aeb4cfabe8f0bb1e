package shape

import (
	"strconv"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
)

// Misfit is the first place at which JSON does not fit a shape.
type Misfit struct {
	// Path is as in order.lines[2].price.
	Path string
	// problem is "" for a field that is missing, and for a key that is a near miss.
	problem string
	// meant is the absent field whose name the key at Path nearly is, or "".
	meant string
}

// Error words the problem as upstream's agent server does.
func (m *Misfit) Error() string {
	switch {
	case m.meant != "":
		return "Unknown parameter " + Quote(m.Path) + "; did you mean " + Quote(m.meant) + "?"
	case m.problem == "":
		return "Missing required parameter: " + m.Path
	}
	return `Parameter "` + m.Path + `" must be ` + m.problem
}

// Brief words the problem for a value whose fields are no parameters.
func (m *Misfit) Brief() string {
	switch {
	case m.meant != "":
		return m.Path + ": is unknown; did you mean " + m.meant + "?"
	case m.problem == "":
		return m.Path + ": is missing"
	}
	return m.Path + ": must be " + m.problem
}

func (m *Misfit) under(step string) *Misfit {
	if m.Path != "" && m.Path[0] != '[' {
		step += "."
	}
	m.Path = step + m.Path
	return m
}

func (s *Shape) wrongKind(v core.Value) *Misfit {
	wanted, got := s.Name(), "null"
	switch wanted {
	case "list", "dict", "tuple", "vector":
		wanted = "a " + wanted
	}
	switch {
	case v.Is(core.KindBool):
		got = "boolean"
	case v.Is(core.KindList):
		got = "array"
	case IsObject(v):
		got = "object"
	case !core.IsNil(v):
		got = v.Kind().String()
	}
	return &Misfit{problem: wanted + ", got " + got}
}

func index(i int) string { return "[" + strconv.Itoa(i) + "]" }

// Quote gives a caller's text for a message, cut short if it is long.
func Quote(text string) string {
	const longest = 64
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "…"
	}
	return strconv.Quote(text)
}
