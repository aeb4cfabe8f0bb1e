package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// ownable is the kinds that can be changed in place.
const ownable = ir.List | ir.Dict

// ownership has what the pass knows of the whole program, since values are followed through calls.
type ownership struct {
	// results has a variable that stands for each result of an instance, and fixed marks those whose callers are not
	// known.
	results map[*ir.Instance][]*ir.Var
	fixed   map[*ir.Instance]bool
	// uses has, for each statement, its uses of the variables that may hold a list or a dict.
	uses map[*ir.Expr][]variableUse
	// edges is every way that a value gets from one variable to another.
	edges []variableUse
	// fresh is the variables that get the result of an update.
	fresh []*ir.Var
	// untracked is the parameters that a lambda captures, which can be neither owners nor views.
	untracked map[*ir.Var]bool
	// stored is the statements that leave the element which they put owned by the collection.
	stored map[*ir.Expr]bool
	// nests is the kinds of collection that may own their elements anywhere in the program.
	nests ir.Kinds
	// rewritten is the statements that put a new record, and so can write it over an old one that the collection owns.
	rewritten map[*ir.Expr]bool

	owners, views map[*ir.Var]bool
	// liveAfter has, for each statement, the owners and views whose present values may be read after it.
	liveAfter map[*ir.Expr]variableSet
}

// trackOwnership is the pass `ownership`. It has updates change a list or a dict in place, where nothing can see
// the old one. Without it, each step of
//
//	range(0, 2) -> fold(list[1, 2], { put($@, $, 0) })
//
// would copy the whole list:
//
//	count <item> 0, 2, 1
//	  list = ListWith(t, acc, item, 0)
//	  acc = list
//	return acc
//
// With it, only the first step does:
//
//	count <item> 0, 2, 1
//	  list = SetAt(t, acc, item, 0)
//	  acc = list
//	acc = Share(acc)
//	return acc
//
// Whether anything can see the old value is settled at run time, by a flag in the rt.Value: an update that finds it
// set changes the storage, and one that does not makes a copy and sets it. This pass keeps the flag truthful. It
// sorts variables into three classes:
//
//   - An owner may hold a flagged value. It hands that on only at its last use, and only to another owner or to an
//     update. Before any other handing on, it calls Share, which clears the flag.
//   - A view holds an owner's value, or a slice or an element of it, only to read it. It is dead before the owner
//     hands that on.
//   - Any other variable, and every frame, closure and host, only ever gets values without the flag.
//
// ownership_uses.go finds how each statement uses its variables, ownership_live.go which are used again, and
// ownership_classify.go their classes. The other files extend this to an update inside an update, to records that
// are put in a collection, and to a list that is extended only for a call.
func trackOwnership(program *ir.Program) {
	o := &ownership{
		results: resultVars(program), fixed: fixedSignatures(program),
		uses: map[*ir.Expr][]variableUse{}, stored: map[*ir.Expr]bool{}, liveAfter: map[*ir.Expr]variableSet{},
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
		o.findLiveness(in)
	}
	o.dropUnsafeViews(program)
	for _, in := range program.Instances {
		in.Body = o.block(in.Body)
	}
	o.lendCapacity(program)
}

// block rewrites the statements of a block, and puts a Share before each that would give an owned value a second
// reference.
func (o *ownership) block(block *ir.Expr) *ir.Expr {
	var out []*ir.Expr
	for i, s := range block.Args {
		judged := s
		if call := s.Invocation(); call != nil && call.Calls(builtin.Reclaim) {
			// The statement after a Reclaim moves the collection to a new variable. If that needs a Share, it has to come
			// before the Reclaim, or the element would be changed in place inside a collection that is still in use.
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

// toShare lists the owners that have to be shared before a statement. Those are the ones that it hands to something
// which cannot own them, hands on twice, or hands on while they are still live.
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
		if !o.mayTakeOwnership(u) || handings > 1 || o.liveAfter[s].has(u.v) {
			shared = append(shared, u.v)
		}
	}
	return shared
}

// givesAway tells whether a use hands the value to anything but a view.
func (o *ownership) givesAway(u variableUse) bool {
	return u.role.handsOn() && (!o.views[u.to] || u.role != copied && u.role != sliced)
}

// mayTakeOwnership tells whether the receiver of a use may be given a value that still has its flag.
func (o *ownership) mayTakeOwnership(u variableUse) bool {
	return u.role == updated || u.role == appended || u.role == stored || o.owners[u.to]
}

// statement chooses the primitive for an update, or for the read of an element. If a result may have the flag and
// its variable is no owner, a Share follows.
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
		prim = o.elementReader(s, result)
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

// isInPlace tells whether an update takes its in-place form. That is needed to use the flag of an owner, or to give
// one a flagged result. A slice gains only if it goes from one owner to another.
func (o *ownership) isInPlace(s, update *ir.Expr, result *ir.Var) bool {
	from := argumentsOf(update)[0].Variable()
	if updateKind(update) == ir.UpdateSlice {
		return o.owners[from] && o.owners[result]
	}
	return o.owners[from] || o.owners[result] || o.stored[s]
}

// elementReader gives the primitive for a statement that reads an element which its collection may own, or nil to
// keep the one that it has. The element has to be marked as shared unless it goes to a view. The usual read of a
// dict always marks it and that of a list never does, so each has to be replaced in the opposite case.
func (o *ownership) elementReader(s *ir.Expr, result *ir.Var) *ir.Prim {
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
