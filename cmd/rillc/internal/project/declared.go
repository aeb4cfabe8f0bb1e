package project

import "github.com/rillc/rillc/runtime/ext"

// Function is a function that a mount's config declares. The extension's Go code only says that it
// takes any arguments, so this is where the tools find its signature.
type Function struct {
	Description string
	Params      []Param
	// Returns is the type of the result as rill writes it, or "" if the config does not settle it.
	Returns string
}

// Param is a parameter of a Function.
type Param struct {
	Name, Type, Description string
	Required                bool
	// Default is the JSON of the default value, or "".
	Default string
}

// inspect has a built-in extension decode the mount's config, and keeps the warnings and the
// declarations. It returns the functions that are called through the extension's Call method.
func (m *Mount) inspect(name string, entry ext.Entry) (functions []string, err error) {
	report := entry.Inspect([]byte(m.Config))
	for _, w := range report.Warnings {
		m.warnings = append(m.warnings, warning{"extensions.config." + name + "." + w.Field, w.Message, w.Hint})
	}
	m.Functions = map[string]Function{}
	for name, endpoint := range report.Endpoints {
		fn := Function{Description: endpoint.Description}
		for _, p := range endpoint.Params {
			fn.Params = append(fn.Params, Param{
				Name: p.Name, Type: p.Type, Description: p.Description,
				Required: p.Required && p.DefaultValue == nil, Default: field{value: p.DefaultValue}.json(),
			})
		}
		m.Functions[name] = fn
	}
	for name, command := range report.Commands {
		fn := Function{
			Description: command.Description, Params: []Param{{Name: "args", Type: "list(string)"}},
			Returns: "dict(exit_code: number, stderr: string, stdout: string)",
		}
		if command.Stdin {
			fn.Params = append(fn.Params, Param{Name: "stdin", Type: "string"})
		}
		m.Functions[name] = fn
	}
	return report.Functions, report.Err
}

// storeModes collects mounts.NAME.mode from a config. A Go host's config may have any shape, so
// whatever does not fit is skipped and is no fault.
func storeModes(config field) map[string]string {
	modes := map[string]string{}
	stores, _ := config.at("mounts").value.(map[string]any)
	for name := range stores {
		switch mode, _ := config.at("mounts").at(name).at("mode").value.(string); mode {
		case "read", "write", "read-write":
			modes[name] = mode
		}
	}
	return modes
}
