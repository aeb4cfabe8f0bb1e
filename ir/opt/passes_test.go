package opt_test

import (
	"testing"

	"github.com/rillc/rillc/codegen"
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/irtest"
	"github.com/rillc/rillc/ir/opt"
)

func TestPasses(t *testing.T) {
	for _, pass := range opt.Passes {
		t.Run(pass.Name, func(t *testing.T) { irtest.Pass(t, pass.Name, configFor(pass.Name)) })
	}
}

// configFor gives the config under which a pass has work to do.
func configFor(pass string) ir.Config {
	if pass == "borrow" {
		return ir.Config{Export: true, Caller: codegen.Library{Name: "Example"}.Methods}
	}
	return ir.Config{}
}
