package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// nestUpdates is the pass `nest`. It finds each element that is updated and then put back where it came from, so
// that the pass `ownership` can make both updates in place. The element may be reached through the fields of
// records, and the collection may itself be such an element, to any depth. For
//
//	range(0, 2) -> fold(list[list[1], list[2]], |i| { put($@, $i, put($@[$i], 0, 9)) })
//
// it turns
//
//	value = AtIndex(acc, i)
//	value.2 = ListWith(t, value, 0, 9)
//	list = ListWith(t, acc, i, value.2)
//
// into
//
//	value = AtIndex(acc, i)
//	acc.2 = go.move(acc)
//	value.2 = TakeOut(acc.2, i, value)
//	value.3 = ListWith(t, value.2, 0, 9)
//	list = ListWith(t, acc.2, i, value.3)
//
// A move gives its argument, and TakeOut its element, so neither changes what the program means. But while the
// element is being changed in place, the collection has a stale entry for it. So the collection moves to a variable
// that only the put reads, and any other use of it then counts as a second reference. That the element really is
// the one under the put's key is only a guess here, which TakeOut checks when it runs.
func nestUpdates(program *ir.Program) {
	// Only a struct can own its fields, and the evaluator keeps every record boxed.
	var updated map[string]bool
	if !program.Evaluated {
		updated = findUpdated(program).fields
	}
	for _, in := range program.Instances {
		if !in.Body.Contains(func(e *ir.Expr) bool { return isPut(e) && holdsCollections(e.Last().Type) }) {
			continue
		}
		in.Body = newNesting(in, updated).withPutsInBranches(in.Body)
		n := newNesting(in, updated)
		in.Body = rewriteBlocks(in.Body, func(statements []*ir.Expr) []*ir.Expr {
			for i := 0; i < len(statements); i++ {
				if _, put := soleTarget(statements[i]); put != nil && isPut(put) {
					count := len(statements)
					statements = n.takeOutAll(statements, i)
					i += len(statements) - count
				}
			}
			return statements
		})
		propagateCopies(in)
	}
}

func isPut(e *ir.Expr) bool { return updateKind(e) == ir.UpdateElement }

// nesting rewrites the puts of one instance.
type nesting struct {
	*usage
	// values has all that each variable is given, and nil for what is no plain value.
	values map[*ir.Var][]*ir.Expr
	// calls has the last call that gives each variable its value.
	calls map[*ir.Var]*ir.Expr
	// moved is the variables that a Move writes.
	moved         map[*ir.Var]bool
	updatedFields map[string]bool
}

func newNesting(in *ir.Instance, updatedFields map[string]bool) *nesting {
	n := &nesting{usageOf(in), map[*ir.Var][]*ir.Expr{}, map[*ir.Var]*ir.Expr{}, map[*ir.Var]bool{}, updatedFields}
	in.Body.EachStatement(n.noteValues)
	return n
}

func (n *nesting) noteValues(s *ir.Expr) {
	for i, v := range s.Written() {
		var value *ir.Expr
		if isPlainAssign(s) && i < len(s.Args) {
			value = s.Args[i].Bare()
		}
		n.values[v], n.calls[v] = append(n.values[v], value), s.Invocation()
	}
}

// eachStoredPart visits the variables of the lists and dicts that a put stores: its value, or the fields of a record
// that it makes. The path has the key of each field on the way.
func eachStoredPart(value *ir.Expr, path []ir.Literal, visit func(part *ir.Var, path []ir.Literal)) {
	if record := value.Bare(); record.Op == ir.OpRecord && !record.Constant && record.Type.IsRecord() {
		for i, field := range record.Args {
			eachStoredPart(field, append(slices.Clip(path), record.Keys[i]), visit)
		}
	} else if v := value.Variable(); v != nil && v.Type.Kinds&ownable != 0 && !v.Type.IsRecord() {
		visit(v, path)
	}
}

// takeOutAll adds a TakeOut for each part that the put at a position stores, and that comes from under its key.
func (n *nesting) takeOutAll(statements []*ir.Expr, at int) []*ir.Expr {
	_, put := soleTarget(statements[at])
	eachStoredPart(put.Last(), nil, func(part *ir.Var, path []ir.Literal) {
		// The TakeOut for an earlier part may have renamed this one.
		isStored := statements[at].Contains(func(e *ir.Expr) bool { return e.Op == ir.OpGet && e.Var == part })
		if !isStored || len(path) > 0 && !n.updatedFields[path[len(path)-1].Text] {
			return
		}
		if rewritten := n.takeOut(statements, at, part, path); rewritten != nil {
			statements, at = rewritten, at+len(rewritten)-len(statements)
		}
	})
	return statements
}

// takeOut gives the statements with a TakeOut for one part of the put at putAt, or nil.
func (n *nesting) takeOut(statements []*ir.Expr, putAt int, part *ir.Var, path []ir.Literal) []*ir.Expr {
	_, put := soleTarget(statements[putAt])
	key := argumentsOf(put)[1]
	first, element := n.firstUse(statements[:putAt], part, key)
	if element == nil || slices.ContainsFunc(statements[first:putAt], func(s *ir.Expr) bool { return writesAny(s, ir.Get(element)) }) {
		return nil
	}
	before := newHoisting(statements, first, n.usage)
	for _, s := range statements[first:putAt] {
		before.pass(s)
	}
	key = before.earlier(key)
	collection, readAt := n.collectionAt(statements, first, putAt)
	if key == nil || collection == nil {
		return nil
	}
	statements = slices.Clone(statements)
	at, taken := statements[first], n.copyOf(element)
	for i := first; i <= putAt; i++ {
		statements[i] = withRenamed(statements[i], element, taken)
	}
	source := collection
	if !n.moved[collection] {
		source = n.copyOf(collection)
		statements[readAt] = withFirstArgument(statements[readAt], source)
	}
	call := ir.Call(builtin.TakeOut, nil, ir.Get(source), key, ir.Get(element))
	call.Keys = path
	statements = slices.Insert(statements, first, setAt(at, taken, call))
	if source == collection {
		return statements
	}
	// A collection that is read before the element is back would be copied, which costs more than the element does.
	move := setAt(at, source, restated(ir.Call(builtin.Move, nil, ir.Get(collection)), source.Type))
	h := hoistAbove(slices.Insert(statements, first, move), first, collection, n.usage)
	if h.stuckAt <= putAt+2 || putAt+2-first > farthestHoist {
		return nil
	}
	n.moved[source] = true
	for _, s := range h.reads {
		n.noteValues(s)
	}
	n.noteRenamed(h.all[first:])
	return h.statements()
}

// noteRenamed brings values up to date with the variables that now only copy a read which has been hoisted.
func (n *nesting) noteRenamed(statements []*ir.Expr) {
	for _, s := range statements {
		if v, value := soleTarget(s); v != nil && isPlainAssign(s) && len(n.values[v]) == 1 {
			n.values[v][0] = value
		}
	}
}

func (n *nesting) copyOf(v *ir.Var) *ir.Var {
	copied := &ir.Var{Name: v.Name, Type: v.Type}
	n.writes[copied] = 1
	return copied
}

// firstUse follows a value back through the statements that made it, to a variable that seems to hold the element
// under the key. It gives that variable and the position of the first statement which hands it on, or nil.
func (n *nesting) firstUse(statements []*ir.Expr, value *ir.Var, key *ir.Expr) (first int, element *ir.Var) {
	if n.isElement(value, key) {
		return len(statements), value
	}
	leadsToValue := map[*ir.Var]bool{value: true}
	for at := len(statements) - 1; at >= max(len(statements)-farthestHoist, 0); at-- {
		// A loop may hand a value on to a statement that comes earlier in it, so this goes round until nothing is new.
		for count := 0; count != len(leadsToValue); {
			count = len(leadsToValue)
			ir.Block(statements[at]).EachStatement(func(s *ir.Expr) {
				for _, source := range sourcesOf(s, leadsToValue) {
					switch v := source.Variable(); {
					case v == nil || v.Type.Kinds&ownable == 0 || n.captured[v]:
					case !n.isElement(v, key):
						leadsToValue[v] = true
					case element == nil || element == v:
						first, element = at, v
					}
				}
			})
		}
	}
	return first, element
}

// sourcesOf gives the values whose storage a statement may hand on to one of some variables.
func sourcesOf(s *ir.Expr, targets map[*ir.Var]bool) (sources []*ir.Expr) {
	for i, v := range s.Vars {
		if s.Op != ir.OpAssign || !targets[v] {
			continue
		}
		switch value := s.Args[min(i, len(s.Args)-1)].Bare(); {
		case value.Op == ir.OpDirect:
			sources = append(sources, value.Args...)
		case updateKind(value) != ir.NoUpdate, value.Calls(builtin.Move, builtin.Reserve):
			sources = append(sources, argumentsOf(value)[0])
		default:
			sources = append(sources, value)
		}
	}
	return sources
}

// isElement tells whether v seems to have been read from some collection under the key, or from a field of what
// was. It may also be given a constant, as the fallback for a missing key.
func (n *nesting) isElement(v *ir.Var, key *ir.Expr) bool {
	found, budget := false, 16
	var isRead func(value *ir.Expr) bool
	isRead = func(value *ir.Expr) bool {
		budget--
		switch {
		case value == nil || budget < 0:
			return false
		case value.Constant, value.Op == ir.OpRecord, value.Calls(builtin.UniformList):
			return true
		case value.Op == ir.OpSlot:
			return isRead(value.Args[0].Bare())
		case value.Op == ir.OpGet:
			return n.values[value.Var] != nil && !slices.ContainsFunc(n.values[value.Var], func(e *ir.Expr) bool { return !isRead(e) })
		}
		isSame := selectsElement(value) && n.looksAlike(value.Args[1], key, 4)
		found = found || isSame
		return isSame
	}
	return isRead(ir.Get(v)) && found
}

// looksAlike tells whether two keys seem to be computed in the same way, looking through at most budget levels.
func (n *nesting) looksAlike(a, b *ir.Expr, budget int) bool {
	a, b = a.Bare(), b.Bare()
	if a.Op == ir.OpGet && a.Var == b.Variable() {
		return true
	}
	for _, side := range []**ir.Expr{&a, &b} {
		if values := n.values[(*side).Variable()]; len(values) == 1 && values[0] != nil {
			*side = values[0]
		}
	}
	textA, isTextA := a.Text()
	textB, isTextB := b.Text()
	switch {
	case isTextA && isTextB:
		return textA == textB
	case a.Op == ir.OpGet && b.Op == ir.OpGet && a.Var != b.Var:
		// Two like calls, as of Interpolate, may well give the same text.
		a, b = n.calls[a.Var], n.calls[b.Var]
		if a == nil || b == nil {
			return false
		}
	}
	return budget > 0 && a.Op == b.Op && a.Prim == b.Prim && a.Instance == b.Instance && a.Literal == b.Literal && a.Var == b.Var && a.Operator == b.Operator && a.Index == b.Index &&
		slices.EqualFunc(a.Args, b.Args, func(x, y *ir.Expr) bool { return n.looksAlike(x, y, budget-1) })
}

// collectionAt finds the version of the put's collection that exists at the position first. That is the put's own
// argument, or else one that becomes it by other puts, whose results nothing else uses. It gives that variable and
// the position of the statement that takes it, or nil.
func (n *nesting) collectionAt(statements []*ir.Expr, first, putAt int) (collection *ir.Var, readAt int) {
	readAt = putAt
	for {
		_, call := soleTarget(statements[readAt])
		collection = argumentsOf(call)[0].Variable()
		if collection == nil || n.captured[collection] {
			return nil, 0
		}
		at := slices.IndexFunc(statements[first:readAt], func(s *ir.Expr) bool { return writesAny(s, ir.Get(collection)) })
		if at < 0 {
			return collection, readAt
		}
		at += first
		if target, call := soleTarget(statements[at]); target != collection || !isPut(call) && !call.Calls(builtin.Move) || !n.isOnlyHandedOn(statements[at+1:], readAt-at-1, collection) {
			return nil, 0
		}
		readAt = at
	}
}

// isOnlyHandedOn tells whether v is written once, and only the statement at a position among the following uses its
// storage, as the collection that it updates.
func (n *nesting) isOnlyHandedOn(following []*ir.Expr, at int, v *ir.Var) bool {
	reads := 0
	for i, s := range following {
		reads += countReads(s, v)
		_, call := soleTarget(s)
		switch {
		case i == at && countReads(s, v) > 1:
			return false
		case i != at && usesStorage(s, v) && (call == nil || !call.Calls(builtin.TakeOut) || countReads(s, v) > 1 || call.Args[0].Variable() != v):
			return false
		}
	}
	return n.writes[v] == 1 && (n.moved[v] || reads == n.reads[v])
}

// withFirstArgument gives a statement whose call has v as its first argument.
func withFirstArgument(s *ir.Expr, v *ir.Var) *ir.Expr {
	call := s.Args[0].Bare()
	args := slices.Clone(call.Args)
	at := len(args) - len(argumentsOf(call))
	args[at] = restated(ir.Get(v), args[at].Type)
	if call.Pure() {
		return ir.Statement(s, restated(calling(call, call.Prim, args...), s.Args[0].Type))
	}
	return ir.Statement(s, calling(call, call.Prim, args...))
}
