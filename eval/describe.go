package eval

import "github.com/rillc/rillc/internal/sandbox"

// Describe lists the functions that the options grant, with their types as a script writes them, as text for a prompt.
// It leaves out one that cannot be granted, for which [Compile] gives the reason.
func Describe(options ...Option) string {
	var funcs []sandbox.Func
	for _, g := range settingsOf(options).grants {
		if g.err == nil {
			funcs = append(funcs, g.offer())
		}
	}
	return sandbox.Describe(funcs)
}
