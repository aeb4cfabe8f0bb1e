package builtin

import "github.com/rillc/rillc/ir"

// documentFunctions read the languages that give what json::parse would.
var documentFunctions = []*ir.Builtin{
	{
		Name: "yaml::parse", Go: "yaml.Parse", Params: inputs(textInput, optionsInput(map[string]ir.Kinds{"exact": ir.Bool, "all": ir.Bool})),
		Result: always(dataType), Effects: limited,
	},
	{
		Name: "toml::parse", Go: "toml.Parse", Params: inputs(textInput, optionsInput(map[string]ir.Kinds{"exact": ir.Bool})),
		Result: always(dataType), Effects: limited,
	},
}
