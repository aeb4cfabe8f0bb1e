package rt

import (
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/hints"
	"github.com/rillc/rillc/runtime/internal/lib/text"
)

// What the compiler asks of the runtime while it compiles, so that no rule of rill is written twice.
// Generated code does not use these.

const (
	CodeType    = core.CodeType
	NoStepLimit = core.NoStepLimit
)

var BuiltinAtoms = core.BuiltinAtoms

func IsBuiltinAtom(name string) bool { return core.IsBuiltinAtom(name) }

func DictOf(keys, values []Value) Value { return core.DictOf(keys, values) }

func IsAtomName(name string) bool { return core.IsAtomName(name) }

func ScalarText(v Value) string { return core.ScalarText(v) }

func HintForName(name string) string { return hints.Instead(name) }

func IsPlainPattern(source string) bool { return text.IsPlainPattern(source) }
