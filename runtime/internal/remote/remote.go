// Package remote is how a mount whose functions are known only once it is open, as an MCP server's are, tells
// code mode of them.
package remote

import (
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

// Tool is one function of a mount. Its schemas are JSON Schemas, whose objects are ordereds.
type Tool struct {
	// Name is as a script writes it, without the mount.
	Name, Description string
	Params            []Param
	// Input is the schema that those of Params are parts of. Output is nil if the result may be anything, and
	// else describes the dict that Call gives.
	Input  rill.Value
	Output *rill.Value
	// Call takes a value for each parameter, which is Unset or nil for one that is left out.
	Call func(t core.Thread, args []core.Value) (core.Value, *core.Halt)
}

// Param is a parameter of a Tool.
type Param struct {
	Name     string
	Optional bool
	Schema   rill.Value
}

// Mount is embedded in the instance of such a mount. It exports nothing, so it adds no function to the mount.
type Mount struct {
	tools func(mount string) []Tool
}

// NewMount takes what lists the tools, given the name of the mount.
func NewMount(tools func(mount string) []Tool) Mount { return Mount{tools} }

func (m *Mount) remote() *Mount { return m }

// ToolsOf gives the tools of a host's instance, or nil if that embeds no Mount.
func ToolsOf(instance any, mount string) []Tool {
	if embeds, ok := instance.(interface{ remote() *Mount }); ok {
		return embeds.remote().tools(mount)
	}
	return nil
}
