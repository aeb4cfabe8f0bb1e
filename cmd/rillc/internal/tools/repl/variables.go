package repl

import (
	"slices"
	"strings"
	"sync"

	"github.com/rillc/rillc/internal/machine"
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/runtime/rt"
)

// variables is the storage behind an ir.Session.
type variables struct {
	read, write *ir.HostFunc

	mu   sync.Mutex
	kept map[string]rt.Value
}

func newVariables() *variables {
	const effects = ir.Threaded | ir.Halts | ir.Observable
	key, value := ir.BuiltinParam{Name: "key", Kinds: ir.String}, ir.BuiltinParam{Name: "value", Kinds: ir.Anything | ir.Unset}
	return &variables{
		read:  &ir.HostFunc{Builtin: ir.Builtin{Name: "read", Go: "read", Effects: effects, Params: []ir.BuiltinParam{key}, Result: ir.Result{Kinds: value.Kinds}}},
		write: &ir.HostFunc{Builtin: ir.Builtin{Name: "write", Go: "write", Effects: effects, Params: []ir.BuiltinParam{key, value}, Result: ir.Result{Kinds: ir.Bool}}},
		kept:  map[string]rt.Value{},
	}
}

func (v *variables) session() *ir.Session {
	return &ir.Session{Names: v.names(), Read: v.read, Write: v.write}
}

// names gives the sorted names of the variables that have a value. The other keys have a space in them.
func (v *variables) names() (names []string) {
	v.mu.Lock()
	defer v.mu.Unlock()
	for key := range v.kept {
		if !strings.Contains(key, " ") {
			names = append(names, key)
		}
	}
	slices.Sort(names)
	return names
}

func (v *variables) links() map[*ir.HostFunc]machine.HostFunc {
	return map[*ir.HostFunc]machine.HostFunc{
		v.read: func(_ rt.Thread, args []rt.Value) (rt.Value, *rt.Halt) {
			v.mu.Lock()
			defer v.mu.Unlock()
			if value, ok := v.kept[args[0].Text()]; ok {
				return value, nil
			}
			return rt.Unset(), nil
		},
		v.write: func(_ rt.Thread, args []rt.Value) (rt.Value, *rt.Halt) {
			v.mu.Lock()
			defer v.mu.Unlock()
			v.kept[args[0].Text()] = args[1]
			return rt.Bool(true), nil
		},
	}
}
