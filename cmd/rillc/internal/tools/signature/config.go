package signature

import "encoding/json"

// configure describes a function that a mount's config declares: an endpoint of fetch or a
// command of exec. Their Go side only says that they take any arguments.
func (f *Func) configure(config, name string) {
	var declared struct {
		Endpoints map[string]struct {
			Description string
			Params      []struct {
				Name, Type, Description string
				Required                *bool
				DefaultValue            json.RawMessage
			}
		}
		Commands map[string]struct {
			Description string
			Stdin       bool
		}
	}
	_ = json.Unmarshal([]byte(config), &declared) // a ${VAR} may stand for a bool, which then has its default
	if endpoint, ok := declared.Endpoints[name]; ok {
		f.Description, f.Params = endpoint.Description, []Param{}
		for _, p := range endpoint.Params {
			f.Params = append(f.Params, Param{
				Name: p.Name, Type: p.Type, Description: p.Description, Default: string(p.DefaultValue),
				Required: (p.Required == nil || *p.Required) && p.DefaultValue == nil,
			})
		}
	}
	if command, ok := declared.Commands[name]; ok {
		f.Description, f.Params = command.Description, []Param{{Name: "args", Type: "list(string)"}}
		f.Returns = "dict(exit_code: number, stderr: string, stdout: string)"
		if command.Stdin {
			f.Params = append(f.Params, Param{Name: "stdin", Type: "string"})
		}
	}
}
