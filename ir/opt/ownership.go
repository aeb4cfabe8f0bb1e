package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// ownable is the kinds that can be changed in place.
const ownable = ir.List | ir.Dict

// ownership has updates change a list or a dict in place, where nothing can see the old one.
//
// Whether that is so is settled at run time, by a flag in the rt.Value: an update that finds it set
// changes the storage, and one that does not makes a copy and sets it. This pass keeps the flag true.
// It sorts variables into three:
//
//   - An owner may hold a flagged value. It hands that on only at its last use, and only to another
//     owner or to an update. Before any other handing on, it calls Share, which clears the flag.
//   - A view holds an owner's value, or a part of it, only to read it. It is dead before the owner hands that on.
//   - Any other variable, and every frame, closure and host, only ever gets values without the flag.
//
// ownership_uses.go finds how each statement uses its variables, ownership_live.go which are used
// again, ownership_sort.go sorts them, and ownership_nested.go extends it to an update inside an update.
type ownership struct {
	results map[*ir.Instance][]*ir.Var
	fixed   map[*ir.Instance]bool
	// uses has, for each statement, its uses of the variables that may hold a list or a dict.
	uses map[*ir.Expr][]variableUse
	// edges is every way that a value gets from one variable to another.
	edges []variableUse
	// fresh is the variables that get the result of an update, and untracked the parameters that a lambda shares.
	fresh     []*ir.Var
	untracked map[*ir.Var]bool
	// stored is the statements that leave their new entry owned by the collection, and nests the
	// kinds of those collections.
	stored map[*ir.Expr]bool
	nests  ir.Kinds
	// rewritten is the statements that put a new record, and so can write it over an old one that the collection owns.
	rewritten map[*ir.Expr]bool

	owners, views map[*ir.Var]bool
	// kept has, for each statement, the variables whose values are read again after it.
	kept map[*ir.Expr]variableSet
}

func trackOwnership(program *ir.Program) {
	o := &ownership{
		results: resultVars(program), fixed: fixedSignatures(program),
		uses: map[*ir.Expr][]variableUse{}, stored: map[*ir.Expr]bool{}, kept: map[*ir.Expr]variableSet{},
		untracked: map[*ir.Var]bool{}, rewritten: map[*ir.Expr]bool{},
	}
	for _, in := range program.Instances {
		o.reclaimNested(in)
	}
	for _, in := range program.Instances {
		in.Body.EachStatement(o.noteRewritten)
	}
	for _, in := range program.Instances {
		o.findUses(in)
	}
	o.findOwners()
	o.findViews()
	for _, in := range program.Instances {
		o.findKept(in)
	}
	o.dropUnsafeViews(program)
	for _, in := range program.Instances {
		in.Body = o.block(in.Body)
	}
	o.returnRoom(program)
}

func (o *ownership) block(block *ir.Expr) *ir.Expr {
	var out []*ir.Expr
	for i, s := range block.Args {
		judged := s
		if call := s.Invocation(); call != nil && call.Calls(builtin.Reclaim) {
			// The next statement hands the collection on, which has to be safe already here.
			judged = block.Args[i+1]
		}
		for _, v := range o.toShare(judged) {
			out = append(out, sharing(s, v))
		}
		out = append(out, o.statement(s)...)
	}
	return ir.Block(out...)
}

func sharing(at *ir.Expr, v *ir.Var) *ir.Expr {
	return setAt(at, v, ir.Call(builtin.Share, nil, ir.Get(v)))
}

// toShare lists the owners that a statement gives a second reference to.
func (o *ownership) toShare(s *ir.Expr) (shared []*ir.Var) {
	for _, u := range o.uses[s] {
		if !o.owners[u.v] || !o.givesAway(u) || slices.Contains(shared, u.v) {
			continue
		}
		handings := 0
		for _, other := range o.uses[s] {
			if other.v == u.v && other.role.handsOn() {
				handings++
			}
		}
		if !o.mayTakeOwnership(u) || handings > 1 || o.kept[s].has(u.v) {
			shared = append(shared, u.v)
		}
	}
	return shared
}

// givesAway tells whether a use hands the value to anything but a view.
func (o *ownership) givesAway(u variableUse) bool {
	return u.role.handsOn() && (!o.views[u.to] || u.role != copied && u.role != sliced)
}

func (o *ownership) mayTakeOwnership(u variableUse) bool {
	return u.role == updated || u.role == appended || u.role == stored || o.owners[u.to]
}

// statement picks the form of an update or of a read, and shares the results that no owner takes.
func (o *ownership) statement(s *ir.Expr) []*ir.Expr {
	result, call := soleTarget(s)
	var prim *ir.Prim
	var flagged []*ir.Var
	switch invoked := s.Invocation(); {
	case invoked != nil && invoked.Op == ir.OpDirect:
		for i, v := range s.Vars {
			if o.owners[o.results[invoked.Instance][i]] {
				flagged = append(flagged, v)
			}
		}
	case result == nil || call.Op != ir.OpPrim:
	case call.Calls(builtin.Reclaim):
		flagged = s.Vars
	case updateKind(call) != ir.NoUpdate:
		if o.isInPlace(s, call, result) {
			prim, flagged = call.Prim.Update.InPlace, s.Vars
			if o.rewritten[s] {
				prim, call = withRecordSpelledOut(call)
			}
		}
	default:
		prim = o.readOfPart(s, result)
	}
	out := []*ir.Expr{withNested(s, o.block)}
	if prim != nil {
		value := ir.Call(prim, call.Site, call.Args...)
		if value.Pure() {
			value = restated(value, s.Args[0].Type)
		}
		out[0] = setAt(s, result, value)
	}
	for _, v := range flagged {
		if v != nil && !o.owners[v] && v.Type.Layout() == ir.Boxed {
			out = append(out, sharing(s, v))
		}
	}
	return out
}

func (o *ownership) isInPlace(s, update *ir.Expr, result *ir.Var) bool {
	from := argumentsOf(update)[0].Variable()
	if updateKind(update) == ir.UpdateSlice {
		return o.owners[from] && o.owners[result]
	}
	return o.owners[from] || o.owners[result] || o.stored[s]
}

// readOfPart gives the primitive for reading what a collection may own, or nil for the usual one.
// That of a dict marks the part as shared, and that of a list does not.
func (o *ownership) readOfPart(s *ir.Expr, result *ir.Var) *ir.Prim {
	for _, u := range o.uses[s] {
		switch call := s.Args[0].Bare(); {
		case u.role != peeked || u.v.Type.Kinds&o.nests == 0 || !o.owners[u.v] && !o.views[u.v]:
		case call.Prim.Selects == ir.SelectsEntry && o.views[result]:
			return builtin.DictPeek
		case call.Prim.Selects == ir.SelectsItem && !o.views[result]:
			return builtin.SharedAt
		}
	}
	return nil
}
