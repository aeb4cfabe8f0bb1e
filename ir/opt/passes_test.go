package opt_test

import (
	"testing"

	"github.com/rillc/rillc/ir/irtest"
	"github.com/rillc/rillc/ir/opt"
)

func TestPasses(t *testing.T) {
	for _, pass := range opt.Passes {
		t.Run(pass.Name, func(t *testing.T) { irtest.Pass(t, pass.Name) })
	}
}
