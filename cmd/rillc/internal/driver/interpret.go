package driver

import (
	"errors"
	"fmt"

	"github.com/rillc/rillc/internal/machine"
	"github.com/rillc/rillc/internal/machine/optional"
	"github.com/rillc/rillc/runtime/app"
	"github.com/rillc/rillc/runtime/app/handler"
	"github.com/rillc/rillc/runtime/rt"
)

// ErrNeedsBuild is the cause of Compile's error if Options.Interpret is set and the target has a host that is Go code.
var ErrNeedsBuild = errors.New("is Go code, which has to be built")

// refuseHosts is loadHosts for the evaluator.
func (c *Compilation) refuseHosts() error {
	var name string
	switch {
	case len(c.mounts) > 0:
		name = c.mounts[0].Name
	case len(c.options.Hosts) > 0:
		name = c.options.Hosts[0].Name
	case len(c.generated.Hosts) > 0:
		name = c.generated.Hosts[0].Name
	case c.options.Stdio:
		name = stdio
	case len(c.generated.Types) > 0:
		return fmt.Errorf("cannot interpret %s: the type %s %w", c.name, c.generated.Types[0].Name, ErrNeedsBuild)
	default:
		return nil
	}
	return fmt.Errorf("cannot interpret %s: the host %s %w", c.name, name, ErrNeedsBuild)
}

// Interpreted gives what the main function of the binary would, with the scripts on the evaluator. It needs
// Options.Interpret.
func (c *Compilation) Interpreted() (app.Config, error) {
	binary, err := c.binary()
	if err != nil {
		return app.Config{}, err
	}
	config := app.Config{Timeout: binary.Timeout, MaxIterations: binary.MaxIterations, MaxDepth: binary.MaxDepth, MaxSize: binary.MaxSize}
	for _, script := range binary.Scripts {
		program, err := machine.Translate(script.Program, machine.Links{Optional: optional.Function})
		if err != nil {
			return app.Config{}, err
		}
		config.Scripts = append(config.Scripts, app.Script{
			Name: script.Name, Atoms: script.Program.Atoms, ReadsInput: script.Program.ReadsInput,
			Run: func(t rt.Thread, input rt.Value) (rt.Value, *rt.Halt) { return program.Run(t, new(machine.Env), input) },
		})
	}
	if binary.Handler != "" {
		config.Handler = handler.New(binary.Handler)
	}
	if len(binary.Setup.Context) > 0 {
		config.Open, config.Hide = binary.Setup.Open, binary.Setup.Hide
	}
	return config, nil
}
