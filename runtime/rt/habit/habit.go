// Package habit was the compiler's table of hints for the names of other languages.
//
// Deprecated: nothing uses it.
package habit

import (
	"github.com/rillc/rillc/runtime/internal/hints"
)

// Deprecated: generated code no longer uses it.
func Instead(name string) string { return hints.Instead(name) }
