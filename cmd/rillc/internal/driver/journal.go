package driver

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"go/types"
	"maps"
	"slices"

	"github.com/rillc/rillc/codegen"
	"github.com/rillc/rillc/ir/host"
	"github.com/rillc/rillc/runtime/ext"
)

func (o Options) journals() bool { return o.Journal || o.Durable }

// readModule is Inputs.Read for a module, whose text is a part of the script's version.
func (c *Compilation) readModule(path string) ([]byte, error) {
	data, err := c.Inputs.Read(path)
	if c.options.Durable {
		c.modules.Store(sha256.Sum256(data), true)
	}
	return data, err
}

// journal gives nil for a binary without one.
func (c *Compilation) journal() *codegen.BinaryJournal {
	if !c.options.journals() {
		return nil
	}
	// The version has no paths, so that a build in another folder can finish the same runs.
	parts := map[string]bool{}
	c.modules.Range(func(sum, _ any) bool {
		parts[fmt.Sprintf("%x", sum)] = true
		return true
	})
	all := fmt.Appendf(nil, "%q %s", c.name, slices.Sorted(maps.Keys(parts)))
	for _, script := range c.scripts {
		all = fmt.Appendf(all, " %x", sha256.Sum256(script.Data))
	}
	if c.project != nil {
		all = fmt.Appendf(all, " %q", c.project.Handler)
	}
	sum := sha256.Sum256(all)
	return &codegen.BinaryJournal{Durable: c.options.Durable, Name: c.name, Version: hex.EncodeToString(sum[:8]), Inputs: c.inputFunctions()}
}

// readers has the functions of the built-in extensions that only read local input.
var readers = map[string][]string{"fs-local": {"exists", "find", "list", "read", "stat"}, stdio: {"lines", "read"}}

func (c *Compilation) inputFunctions() (names []string) {
	for _, entry := range ext.Catalogue() {
		for _, mount := range c.mounts {
			for _, function := range readers[entry.Name] {
				if mount.Package == entry.Package {
					names = append(names, mount.Name+"::"+function)
				}
			}
		}
	}
	return names
}

// refuseUnrecordable keeps scripts from calling the host functions that give what no journal can hold.
func refuseUnrecordable(bindings []*host.Binding) {
	taken := map[string]bool{}
	for _, binding := range bindings {
		for _, fn := range binding.Funcs {
			eachCrossing(fn.Signature, func(t *host.Type, toGo bool) { taken[goName(t)] = taken[goName(t)] || toGo })
		}
	}
	for _, binding := range bindings {
		for described, fn := range binding.Funcs {
			if fn.Constant || described.Unbindable != "" {
				continue
			}
			eachCrossing(fn.Signature, func(t *host.Type, toGo bool) {
				if what := unrecordable(t, taken[goName(t)]); !toGo && what != "" && described.Unbindable == "" {
					described.Unbindable = "it gives " + what + ", which a journal cannot record"
					described.Remedy = "do that work inside one Go function that gives plain data, or build without --journal and --durable"
				}
			})
		}
	}
}

func goName(t *host.Type) string { return types.TypeString(types.Unalias(t.Go), nil) }

// unrecordable describes a type that its rill form does not give back, or is "".
func unrecordable(t *host.Type, takenBack bool) string {
	name := types.TypeString(t.Go, (*types.Package).Name)
	switch {
	case t.Form == host.Handle:
		return "a handle of the Go type " + name
	case !takenBack:
	case t.Form == host.Struct && t.Private:
		return "a " + name + " with unexported fields that Go takes back"
	case t.Form == host.Text && !t.Parses:
		return "a " + name + " that Go takes back and cannot parse"
	}
	return ""
}

// eachCrossing visits the types that cross in a call, each with its way.
func eachCrossing(s *host.Signature, visit func(t *host.Type, toGo bool)) {
	type crossing struct {
		t    *host.Type
		toGo bool
	}
	seen := map[crossing]bool{}
	var walk func(*host.Type, bool)
	signature := func(s *host.Signature, argumentsToGo bool) {
		for _, param := range s.Params {
			walk(param.Type, argumentsToGo)
		}
		walk(s.Result, !argumentsToGo)
	}
	walk = func(t *host.Type, toGo bool) {
		if t == nil || seen[crossing{t, toGo}] {
			return
		}
		seen[crossing{t, toGo}] = true
		visit(t, toGo)
		walk(t.Elem, toGo)
		for _, field := range t.Fields {
			walk(field.Type, toGo)
		}
		if t.Form == host.Callback {
			signature(t.Signature, !toGo)
		}
	}
	signature(s, true)
}
