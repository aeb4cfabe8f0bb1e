package analysis

import (
	"testing"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/ir/lower"
)

func TestEveryBuiltinIsInTheManual(t *testing.T) {
	names := lower.FunctionNames()
	for _, method := range builtin.MethodNames(ir.Anything) {
		names = append(names, "."+method)
	}
	for _, name := range names {
		if articleOn(name, 0).text == "" {
			t.Errorf("no table of the pages that manual reads has a row for %s", name)
		}
	}
}
