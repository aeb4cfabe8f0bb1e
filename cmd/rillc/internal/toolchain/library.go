package toolchain

import (
	"bytes"
	"slices"

	"github.com/rillc/rillc/cmd/rillc/internal/embedded"
)

// dependents are the packages of the library that need other modules, as an extension does.
var dependents = []string{"accents", "markdown", "markup", "toml", "yaml"}

// requireFor adds those modules if generated code needs them, which is known only after the hosts were loaded.
func (m *Module) requireFor(files []embedded.File) error {
	needs := func(file embedded.File) bool {
		return slices.ContainsFunc(dependents, func(name string) bool {
			return bytes.Contains(file.Data, []byte(`"`+embedded.Module+"/runtime/rt/"+name+`"`))
		})
	}
	if !slices.ContainsFunc(files, needs) {
		return nil
	}
	ours, err := ourGoMod()
	if err != nil {
		return err
	}
	for _, r := range ours.Require {
		m.require(r.Mod)
	}
	return m.write()
}
