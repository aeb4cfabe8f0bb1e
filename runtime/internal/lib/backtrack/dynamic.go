package backtrack

import (
	"strings"
	"sync"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/regex"
	"github.com/rillc/rillc/runtime/internal/lib/text"
)

// maxRemembered is the most computed patterns that are cached. A full cache is emptied.
const maxRemembered = 512

var remembered struct {
	sync.RWMutex
	patterns map[string]text.Pattern
}

// Dynamic returns the pattern of a source that the script has computed, on the quickest engine that can run
// it. Patterns are cached by their source, so a loop compiles each only once.
func Dynamic(source core.Value) text.Pattern {
	if text.IsPlainPattern(source.Text()) {
		return text.PlainPattern(source)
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
	source = core.String(strings.Clone(source.Text()))
	if regex.IsLinear(source.Text()) {
		p = regex.Linear(source)
	} else {
		p = Literal(source)
	}
	remembered.Lock()
	defer remembered.Unlock()
	if remembered.patterns == nil || len(remembered.patterns) >= maxRemembered {
		remembered.patterns = map[string]text.Pattern{}
	}
	remembered.patterns[source.Text()] = p
	return p
}
