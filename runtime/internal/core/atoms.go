package core

import (
	"slices"
	"strings"
)

// BuiltinAtoms names the atoms that every script has, besides the error ids.
var BuiltinAtoms = []string{
	CodeUnknownAtom, CodeHostFailure, CodeTimeout, "AUTH", "FORBIDDEN", "RATE_LIMIT", "QUOTA_EXCEEDED", "UNAVAILABLE",
	"NOT_FOUND", "CONFLICT", CodeInvalidInput, "PROTOCOL", CodeDisposed, CodeTypeMismatch, "IGNORE", CodeRaised, CodeNil,
}

// IsBuiltinAtom tells whether a name is among BuiltinAtoms, or is an error id such as RILL_R002.
func IsBuiltinAtom(name string) bool {
	if len(name) == len(CodeType) && (name[:6] == "RILL_R" || name[:6] == "RILL_X") {
		return strings.Trim(name[6:], "0123456789") == ""
	}
	return slices.Contains(BuiltinAtoms, name)
}
