package backtrack

import (
	"strings"
	"sync"

	"github.com/rillc/rillc/runtime/rt"
	"github.com/rillc/rillc/runtime/rt/regex"
)

const maxRemembered = 512

var remembered struct {
	sync.RWMutex
	patterns map[string]rt.Pattern
}

// Dynamic is the pattern of a source that was computed, on the quickest engine that can run it.
func Dynamic(source rt.Value) rt.Pattern {
	if rt.IsPlainPattern(source.Text()) {
		return rt.PlainPattern(source)
	}
	remembered.RLock()
	p := remembered.patterns[source.Text()]
	remembered.RUnlock()
	if p != nil {
		return p
	}
	if len(source.Text()) > regex.MaxSource {
		return Literal(source)
	}
	// A copy, since the source may be a slice that keeps a long text alive.
	source = rt.String(strings.Clone(source.Text()))
	if regex.IsLinear(source.Text()) {
		p = regex.Linear(source)
	} else {
		p = Literal(source)
	}
	remembered.Lock()
	defer remembered.Unlock()
	if remembered.patterns == nil || len(remembered.patterns) >= maxRemembered {
		remembered.patterns = map[string]rt.Pattern{}
	}
	remembered.patterns[source.Text()] = p
	return p
}
