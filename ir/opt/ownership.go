package opt

import (
	"maps"
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// ownable is the kinds that can be changed in place.
const ownable = ir.List | ir.Keyed

// ownership has what the pass knows of the whole program, since values are followed through calls.
type ownership struct {
	// results has a variable that stands for each result of an instance, and fixed marks those whose callers are not
	// known.
	results map[*ir.Instance][]*ir.Var
	fixed   map[*ir.Instance]bool
	*provenance
	// uses has, for each statement, its uses of the variables that may hold a list or a dict.
	uses map[*ir.Expr][]variableUse
	// edges is every way that a value gets from one variable to another.
	edges []variableUse
	// fresh is the variables that get a collection which nothing else holds.
	fresh []*ir.Var
	// untracked is the parameters that a lambda captures, which can be neither owners nor views.
	untracked map[*ir.Var]bool
	// nests is the kinds of collection that may own their elements anywhere in the program, and ownedFields the
	// names of the fields through which they may.
	nests       ir.Kinds
	ownedFields map[string]bool

	owners, views map[*ir.Var]bool
	// elementViews is the views that may hold an element of an owner.
	elementViews map[*ir.Var]bool
	// holders is the variables that may hold a list from a pool, and pools has those to declare before each loop.
	holders map[*ir.Var]bool
	pools   map[*ir.Expr][]*ir.Var
	// liveAfter has, for each statement, the owners, views and holders whose present values may be read after it.
	liveAfter map[*ir.Expr]variableSet
	// copying has the reason for each update that may have to copy its collection again and again.
	copying map[*ir.Expr]*ir.Cause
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
// A collection is owned or shared, and says so when the program runs: by a flag if it is boxed, and by its spare
// capacity if it is a slice. An update changes an owned one in place, and makes an owned copy of a shared one. This
// pass keeps that truthful, however the pass `layout` will have the collection held. It sorts variables into three
// classes:
//
//   - An owner may hold an owned value. It hands that on only at its last use, and only to another owner or to an
//     update. Before any other handing on, it calls Share.
//   - A view holds an owner's value, or a slice or an element of it, only to read it. It is dead before that storage
//     can change.
//   - Any other variable, and every frame, closure and host, only ever gets shared values.
//
// ownership_uses.go finds how each statement uses its variables, ownership_live.go which are used again, and
// ownership_classify.go their classes. ownership_copies.go finds the updates that still copy, and
// ownership_brief.go and ownership_pools.go the lists whose storage can be used again.
func trackOwnership(program *ir.Program) {
	o := newOwnership(program)
	if o.markBriefAppends(program) {
		o = newOwnership(program)
	}
	o.findOwners()
	o.findViews()
	candidates := o.findPooled(program)
	o.holders = map[*ir.Var]bool{}
	for _, p := range candidates {
		maps.Copy(o.holders, p.holders)
	}
	for _, in := range program.Instances {
		o.findLiveness(in)
	}
	o.dropUnsafeViews(program)
	o.findCopying(program)
	o.givePools(candidates)
	for _, in := range program.Instances {
		in.Body = o.block(in.Body)
	}
	for v := range o.views {
		v.Holds = ir.ViewOfOwned
	}
	for v := range o.owners {
		v.Holds = ir.Owned
	}
}

func newOwnership(program *ir.Program) *ownership {
	o := &ownership{
		results: resultVars(program), fixed: fixedSignatures(program), provenance: findProvenance(program),
		uses: map[*ir.Expr][]variableUse{}, liveAfter: map[*ir.Expr]variableSet{}, untracked: map[*ir.Var]bool{}, ownedFields: map[string]bool{},
	}
	for _, in := range program.Instances {
		in.Body.Visit(func(e *ir.Expr) {
			if e.Calls(builtin.TakeOut) {
				o.nests |= e.Args[0].Type.Kinds & ownable
				for _, key := range e.Keys {
					o.ownedFields[key.Text] = true
				}
			}
		})
	}
	for _, in := range program.Instances {
		o.findUses(in)
	}
	return o
}

// block rewrites the statements of a block, and puts a Share before each that would give an owned value a second
// reference.
func (o *ownership) block(block *ir.Expr) *ir.Expr {
	var out []*ir.Expr
	for _, s := range block.Args {
		for _, v := range o.toShare(s) {
			out = append(out, sharing(s, v))
		}
		for _, pool := range o.pools[s] {
			out = append(out, ir.Statement(&ir.Expr{Op: ir.OpDeclare, Var: pool, Line: s.Line}))
		}
		out = append(out, o.statement(s)...)
	}
	return ir.Block(out...)
}

func sharing(at *ir.Expr, v *ir.Var) *ir.Expr {
	return setAt(at, v, restated(ir.Call(builtin.Share, nil, ir.Get(v)), v.Type))
}

// toShare lists the owners that have to be shared before a statement. Those are the ones that it hands to something
// which cannot own them, hands on twice, or hands on while they are still live.
func (o *ownership) toShare(s *ir.Expr) (shared []*ir.Var) {
	for _, u := range o.uses[s] {
		if !o.owners[u.v] || !o.givesAway(u) || slices.Contains(shared, u.v) {
			continue
		}
		if !o.mayTakeOwnership(u) || o.isUsedAgain(s, u.v) {
			shared = append(shared, u.v)
		}
	}
	return shared
}

// isUsedAgain tells whether an owner that a statement hands on is handed on twice, or is live after it.
func (o *ownership) isUsedAgain(s *ir.Expr, v *ir.Var) bool {
	handings := 0
	for _, u := range o.uses[s] {
		if u.v == v && u.role.handsOn() {
			handings++
		}
	}
	return handings > 1 || o.liveAfter[s].has(v)
}

// givesAway tells whether a use hands the value to anything but a view.
func (o *ownership) givesAway(u variableUse) bool {
	return u.role.handsOn() && (!o.views[u.to] || u.role != copied && u.role != sliced)
}

// mayTakeOwnership tells whether the receiver of a use may be given a value that is still owned.
func (o *ownership) mayTakeOwnership(u variableUse) bool {
	return u.role == updated || u.role == stored || o.owners[u.to]
}

func (o *ownership) mayHoldOwned(v *ir.Var) bool { return o.owners[v] || o.views[v] }

// statement chooses the primitive for an update, or for a read. If a result may be owned and its variable is no
// owner, a Share follows.
func (o *ownership) statement(s *ir.Expr) []*ir.Expr {
	result, call := soleTarget(s)
	if invoked := s.Invocation(); invoked != nil {
		call = invoked
	}
	out := []*ir.Expr{withNested(s, o.block)}
	replace := func(p *ir.Prim, args ...*ir.Expr) {
		value := calling(call, p, args...)
		value.Copies = o.copying[s]
		if value.Pure() {
			value = restated(value, s.Args[0].Type)
		}
		out[0] = assignAt(s, s.Vars, value)
	}
	var mayBeOwned []*ir.Var
	switch {
	case call == nil:
	case call.Op == ir.OpDirect:
		for i, v := range s.Vars {
			if o.owners[o.results[call.Instance][i]] {
				mayBeOwned = append(mayBeOwned, v)
			}
		}
	case call.Op != ir.OpPrim:
	case call.Calls(builtin.Move):
		out[0] = setAt(s, result, call.Args[0])
	case call.Calls(builtin.TakeOut):
		replace(call.Prim, slices.Concat(call.Args, o.elementsInUse(s, result))...)
		mayBeOwned = s.Vars
	case call.Prim.Fresh:
		mayBeOwned = s.Vars
	case result != nil && updateKind(call) != ir.NoUpdate && o.isInPlace(s, call, result):
		replace(call.Prim.Update.InPlace, call.Args...)
		mayBeOwned = s.Vars
	case updateKind(call) != ir.NoUpdate:
		replace(call.Prim, call.Args...)
	case call.Prim.Cached != nil && o.readsOnlyShared(s):
		replace(call.Prim.Cached, call.Args...)
	case o.elementReader(s, result) != nil:
		replace(o.elementReader(s, result), asKeyed(call)...)
	}
	for _, v := range mayBeOwned {
		if v != nil && !o.owners[v] && v.Type.Kinds&ownable != 0 {
			out = append(out, sharing(s, v))
		}
	}
	return out
}

// isInPlace tells whether an update takes its in-place form. That is needed to use an owned value, or to give an
// owner one. A slice gains only if it goes from one owner to another.
func (o *ownership) isInPlace(s, update *ir.Expr, result *ir.Var) bool {
	from := argumentsOf(update)[0].Variable()
	if updateKind(update) == ir.UpdateSlice {
		return o.owners[from] && o.owners[result]
	}
	return o.owners[from] || o.owners[result] || slices.ContainsFunc(o.uses[s], func(u variableUse) bool { return u.role == stored })
}

// readsOnlyShared tells whether all that a statement reads is shared by the time that it runs.
func (o *ownership) readsOnlyShared(s *ir.Expr) bool {
	return !slices.ContainsFunc(o.uses[s], func(u variableUse) bool { return o.mayHoldOwned(u.v) && u.role != escaped })
}

// elementsInUse lists the views that are live after a TakeOut, and may hold the very element that it takes.
func (o *ownership) elementsInUse(s *ir.Expr, taken *ir.Var) (views []*ir.Expr) {
	for _, v := range o.liveAfter[s].members() {
		if o.views[v] && o.elementViews[v] && v.Type.Kinds&taken.Type.Kinds&ownable != 0 {
			views = append(views, ir.Get(v))
		}
	}
	return views
}

// elementReader gives the primitive for a statement that reads an element which its collection may own, or nil to
// keep the one that it has. The element has to be shared unless it goes to a view. The usual read of a dict always
// shares it and that of a list never does, so each has to be replaced in the opposite case.
func (o *ownership) elementReader(s *ir.Expr, result *ir.Var) *ir.Prim {
	for _, u := range o.uses[s] {
		switch call := s.Args[0].Bare(); {
		case u.role != peeked || !o.mayHoldOwned(u.v):
		case call.Prim.Selects == ir.SelectsItem && !o.views[result] && call.Calls(builtin.ItemOr):
			return builtin.SharedOr
		case call.Prim.Selects == ir.SelectsItem && !o.views[result]:
			return builtin.SharedAt
		case call.Prim.Selects != ir.SelectsItem && o.views[result]:
			return builtin.DictPeek
		}
	}
	return nil
}

// asKeyed gives the arguments of the read of an element, with a name as a string of rill.
func asKeyed(read *ir.Expr) []*ir.Expr {
	if read.Calls(builtin.Lookup) {
		return []*ir.Expr{read.Args[0], ir.Const(ir.TextOf(read.Args[1].Literal.Text))}
	}
	return read.Args
}
