package compile

import (
	"slices"

	"github.com/rillc/rillc/ir/opt"
)

// The phases before the passes of package opt count as passes too.
const (
	lowering     = "lower"
	specializing = "specialize"
)

// Passes names the passes in order.
func Passes() []string {
	names := []string{lowering, specializing}
	for _, pass := range opt.Passes {
		names = append(names, pass.Name)
	}
	return names
}

// formerPasses keeps --dump-ir working with every name that a release has taken. The name of a pass
// that was renamed stands for its new name, and that of one that was deleted for the pass before it.
var formerPasses = map[string]string{
	"parts":  "demand",
	"shapes": "inlinecache",
	"jumps":  "structure",
	"copies": "copyprop",
	"split":  "scalarize",
	"rooms":  "buffers",
	"unused": "deadcode",
	"delay":  "hoist",
	"fast":   "ownership",
	"steps":  "loops",
}

// PassNamed gives the one of Passes that a present or a former name stands for, and tells whether there is one.
func PassNamed(name string) (pass string, ok bool) {
	if successor, ok := formerPasses[name]; ok {
		name = successor
	}
	return name, slices.Contains(Passes(), name)
}
