package opt

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// updatedPlaces has the variables, and the names of the fields, whose lists or dicts may come to be updated. The name of
// an element of a tuple is "".
type updatedPlaces struct {
	vars   map[*ir.Var]bool
	fields map[string]bool
}

// findUpdated follows the collection of each update back through variables, calls and the reads of elements.
func findUpdated(program *ir.Program) updatedPlaces {
	p, names, seen := findProvenance(program), map[string]bool{}, map[*ir.Var]bool{}
	callsOf := map[*ir.Var][]*ir.Expr{}
	var work []*ir.Expr
	for _, in := range program.Instances {
		in.Body.Visit(func(e *ir.Expr) {
			if e.Op == ir.OpDirect {
				for i, param := range e.Instance.Params {
					callsOf[param] = append(callsOf[param], e.Args[i])
				}
			} else if updateKind(e) != ir.NoUpdate && updateKind(e) != ir.UpdateSlice {
				work = append(work, argumentsOf(e)[0])
			}
		})
	}
	for len(work) > 0 {
		e := work[len(work)-1].Bare()
		work = work[:len(work)-1]
		switch {
		case e.Constant:
		case e.Op == ir.OpSlot:
			names[slotName(e.Args[0].Type, e.Index)] = true
			work = append(work, e.Args[0])
		case updateKind(e) != ir.NoUpdate, selectsElement(e), e.Calls(builtin.Reserve, builtin.Move):
			work = append(work, argumentsOf(e)[0])
		case e.Calls(builtin.TakeOut):
			work = append(work, e.Args[2])
		case e.Op == ir.OpGet && !seen[e.Var]:
			seen[e.Var], work = true, append(work, callsOf[e.Var]...)
			for _, d := range p.definitions[e.Var] {
				if d.value != nil && d.value.Op == ir.OpDirect {
					for _, s := range p.returns[p.bodies[d.value.Instance]] {
						work = append(work, s.Args[d.result])
					}
				} else if d.value != nil {
					work = append(work, d.value)
				}
			}
		}
	}
	return updatedPlaces{seen, names}
}

// slotName gives the key of a record's slot, and "" for that of a tuple.
func slotName(whole *ir.Type, slot int) string {
	if whole.Kinds == ir.Dict {
		return whole.Fields[slot].Name
	}
	return ""
}
