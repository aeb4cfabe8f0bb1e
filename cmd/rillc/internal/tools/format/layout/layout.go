// Package layout formats a script.
//
// Formatting changes only the blanks between tokens. The syntax tree says what part each token
// plays (piece.go, roles.go), and from that follow the spaces in a line (spacing.go) and its indent
// (indent.go). The result is parsed again, and is refused unless it has the same tree.
package layout

import (
	"errors"
	"reflect"

	"github.com/rillc/rillc/parser"
)

var errChangesMeaning = errors.New("the formatted script would not mean the same, which is a bug in rillc; the file is left as it is")

// Format gives the text of a script that has no syntax error, in the one layout.
func Format(script *parser.Script) (string, error) {
	pieces := newPieces(script)
	pieces.markRoles(script)
	pieces.indent()
	text := pieces.print(script)

	again, diagnostics := parser.Parse(script.File.Name, []byte(text))
	if len(text) > parser.MaxSourceSize {
		return "", errors.New("the formatted script would be larger than a script may be")
	}
	if len(diagnostics) > 0 || len(again.Comments) != len(script.Comments) || again.Frontmatter != script.Frontmatter ||
		!sameTree(reflect.ValueOf(script.Statements), reflect.ValueOf(again.Statements)) {
		return "", errChangesMeaning
	}
	return text, nil
}

// sameTree compares syntax, apart from its positions.
func sameTree(a, b reflect.Value) bool {
	if !a.IsValid() || !b.IsValid() || a.Type() != b.Type() {
		return !a.IsValid() && !b.IsValid()
	}
	switch a.Kind() {
	case reflect.Interface, reflect.Pointer:
		return sameTree(a.Elem(), b.Elem())
	case reflect.Slice:
		same := a.Len() == b.Len()
		for i := 0; same && i < a.Len(); i++ {
			same = sameTree(a.Index(i), b.Index(i))
		}
		return same
	case reflect.Struct:
		if a.Type() == reflect.TypeFor[parser.Span]() {
			return true
		}
		same := true
		for i := 0; same && i < a.NumField(); i++ {
			same = sameTree(a.Field(i), b.Field(i))
		}
		return same
	}
	return a.Equal(b)
}
