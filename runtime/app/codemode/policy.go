package codemode

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rillc/rillc/internal/sandbox"
)

const approveVariable = "RILL_APPROVE"

// policy says which calls need a person's yes.
type policy struct {
	// patterns are names such as shop::refund, and mounts as in fs::*.
	patterns []string
	// twins has the other name of each MCP tool, both ways: shop::refund is also shop::tools::refund.
	twins map[string]string
}

func (p *policy) addTwins(a, b string) {
	if p.twins == nil {
		p.twins = map[string]string{}
	}
	p.twins[a], p.twins[b] = b, a
}

// read takes the value of RILL_APPROVE. A pattern that matches nothing is an error, since a misspelt one would let
// its calls through unasked.
func (p *policy) read(text string, funcs []sandbox.Func) error {
	names := slices.Collect(maps.Keys(p.twins))
	for _, f := range funcs {
		names = append(names, f.Name())
	}
	for pattern := range strings.SplitSeq(text, ",") {
		pattern = strings.TrimSpace(pattern)
		if pattern == "" {
			continue
		}
		if !slices.ContainsFunc(names, func(name string) bool { return matches(pattern, name) }) {
			return fmt.Errorf("%s: %q names no function of the mounts; write names such as shop::refund or fs::*, with commas between them", approveVariable, pattern)
		}
		p.patterns = append(p.patterns, pattern)
	}
	return nil
}

func matches(pattern, name string) bool {
	return pattern == "*" || pattern == name || strings.HasPrefix(name, strings.TrimSuffix(pattern, "::*")+"::")
}

// covers tells whether a call of that name needs a yes.
func (p *policy) covers(name string) bool {
	twin := cmp.Or(p.twins[name], name)
	return slices.ContainsFunc(p.patterns, func(pattern string) bool { return matches(pattern, name) || matches(pattern, twin) })
}

// coversAnyOf also tells it for the closures in a dict such as shop::tools, as a script may call any of those.
func (p *policy) coversAnyOf(name string) bool {
	for inner := range p.twins {
		if strings.HasPrefix(inner, name+"::") && p.covers(inner) {
			return true
		}
	}
	return p.covers(name) || slices.ContainsFunc(p.patterns, func(pattern string) bool { return strings.HasPrefix(pattern, name+"::") })
}
