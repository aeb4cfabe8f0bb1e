package opt

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// chooseLayouts is the pass `layout`. It has Go hold a list as a slice, a record or a tuple as a struct, and a dict
// as a typed table, where the types allow that. Everything else stays an rt.Value. For
//
//	range(0, 2) -> fold(list[1, 2], { put($@, $, $@[0]) })
//
// it turns
//
//	value = AtIndex(acc, 0)
//	list = SetAt(t, acc, item, value)
//
// into
//
//	value = go.index(acc, 0)
//	list = acc
//	if (go.len(list) == go.cap(list))
//	  list = typed.Own(t, list)
//	go.store(list, position, value)
//
// Where the rest of the runtime needs an rt.Value, the collection is converted. That takes time in proportion to
// its size, and must not happen again and again. So the pass chooses one layout for a whole web: all the variables,
// parameters, results and elements that a collection flows through. A place where it enters or leaves its web is a
// boundary. A web is typed if each boundary is paid for, as provenance.go explains, and the whole seems to gain.
//
// layout_flows.go and layout_sources.go find the webs and their boundaries, layout_webs.go decides, and
// layout_rewrite.go writes the statements anew, with layout_calls.go, layout_lists.go and layout_tables.go for the
// operations. The rewriting is
// right whatever has been decided, since it converts wherever two layouts meet. The one exception is a view, which
// has to be held as its owner is. Only Go needs this pass, and after it a program's collections are no longer values
// of rill.
func chooseLayouts(program *ir.Program) {
	l := &layouts{
		results: resultVars(program), fixed: fixedSignatures(program), features: program.Features,
		boxedVars: map[*ir.Var]bool{}, oncePerItem: map[*ir.Var]bool{}, notOpened: map[string]bool{},
	}
	heat := measureHeat(program)
	for _, in := range program.Instances {
		l.receiveBoxed(in, heat[in], program.ExportOf(in))
		l.recovers = l.recovers || in.Body.Contains(func(e *ir.Expr) bool { return e.Calls(builtin.Caught, builtin.Takes, builtin.HaltValue, builtin.Offer) })
	}
	l.provenance = findProvenance(program)
	for isSettled := false; !isSettled; isSettled = !l.giveUpOpening() {
		l.findings = newFindings()
		for _, in := range program.Instances {
			l.findFlows(in)
		}
		l.decide()
	}
	program.Remarks = l.remarks()
	l.rewrite(program)
}

// layouts has what the pass knows of the whole program.
type layouts struct {
	*provenance
	results  map[*ir.Instance][]*ir.Var
	fixed    map[*ir.Instance]bool
	features *ir.Features
	// recovers is set if the program may go on after a halt, so that a throw may run more than once.
	recovers bool

	// boxedVars is the variables that the runtime or a Go program fills. oncePerItem is those among them that get
	// the items of a fan which runs only once, or the arguments of an export.
	boxedVars, oncePerItem map[*ir.Var]bool
	// notOpened has the keys, joined by commas, of the open dicts that it has not paid to hold as structs.
	notOpened map[string]bool
	findings
}

// findings is the outcome of one search for webs.
type findings struct {
	// webs has the web of each variable that could be typed, and all has every web, in the order of the program.
	webs map[*ir.Var]*web
	all  []*web
	// opened has each web that was made for open dicts.
	opened []*web
	// owned is the builders whose lists go to owners.
	owned map[*ir.Var]bool
	// slots has the variables that get the result of a lookup, and whose every read tests or has tested that the key
	// was there. In a typed table such a one holds just the value, and has a second variable for the slot.
	slots map[*ir.Var]*ir.Var
	// literals has the webs of the literals that an operation is applied to, and operations the calls that have a
	// typed form.
	literals   map[*ir.Expr]*web
	operations map[*ir.Expr]*operation
	// firsts has the web of the first argument of each such call, and valueLists that of the list which `.values` gives.
	firsts, valueLists map[*ir.Expr]*web
	boundaries         []boundary
	templateKeys       map[*ir.Var]*templateKey
	// untyped and copying are the remarks on collections that have no web, and on updates that copy.
	untyped, copying []ir.Remark
}

func newFindings() findings {
	return findings{
		webs: map[*ir.Var]*web{}, slots: map[*ir.Var]*ir.Var{}, owned: map[*ir.Var]bool{}, templateKeys: map[*ir.Var]*templateKey{},
		literals: map[*ir.Expr]*web{}, operations: map[*ir.Expr]*operation{}, firsts: map[*ir.Expr]*web{}, valueLists: map[*ir.Expr]*web{},
	}
}

// giveUpOpening notes the open dicts that have stayed boxed, and tells whether there are any. The search is then made
// again without them, since the lists in such a dict and the lists of such dicts may yet be typed by themselves.
func (l *layouts) giveUpOpening() bool {
	count := len(l.notOpened)
	for _, w := range l.opened {
		if root := w.root(); root.form != openForm || root.boxed != nil {
			l.notOpened[w.keysOpened] = true
		}
	}
	return len(l.notOpened) > count
}

// receiveBoxed gives each variable that the runtime or a Go program fills with a collection a boxed twin in its
// place. The statement that copies the twin is then an ordinary boundary. Export is nil unless the instance is the entry
// of one, whose arguments are made anew for each call.
func (l *layouts) receiveBoxed(in *ir.Instance, heat int, export *ir.Export) {
	withTwins := func(vars []*ir.Var, body *ir.Expr, line *ir.Site, isOnce bool) ([]*ir.Var, *ir.Expr) {
		vars = slices.Clone(vars)
		for i, v := range vars {
			if v != nil && l.formOf(v.Type) > leafForm {
				vars[i] = &ir.Var{Name: "boxed", Type: v.Type}
				l.boxedVars[vars[i]], l.oncePerItem[vars[i]] = true, isOnce
				body = ir.Block(setAt(&ir.Expr{Line: line}, v, ir.Get(vars[i])), body)
			}
		}
		return vars, body
	}
	var change func(block *ir.Expr, heat int) *ir.Expr
	change = func(block *ir.Expr, heat int) *ir.Expr {
		statements := slices.Clone(block.Args)
		for i, s := range statements {
			switch {
			case s.Op == ir.OpAssign && s.Args[0].Op == ir.OpLambda:
				vars, body := withTwins(s.Args[0].Vars, change(s.Args[0].Last(), heat+1), s.Line, heat == 0)
				statements[i] = ir.Statement(s, ir.Retyped(s.Args[0], s.Args[0].Type, body))
				statements[i].Args[0].Vars = vars
			case s.Op == ir.OpChunks:
				vars, body := withTwins([]*ir.Var{s.Var}, change(s.Last(), heat+1), s.Line, false)
				statements[i] = ir.Statement(s, s.Args[0], s.Args[1], body)
				statements[i].Var = vars[0]
			case s.Op.IsLoop():
				statements[i] = withNested(s, func(inner *ir.Expr) *ir.Expr { return change(inner, heat+1) })
			default:
				statements[i] = withNested(s, func(inner *ir.Expr) *ir.Expr { return change(inner, heat) })
			}
		}
		return ir.Block(statements...)
	}
	in.Body = change(in.Body, heat)
	if l.fixed[in] {
		in.Params, in.Body = withTwins(in.Params, in.Body, in.Func.Site, export != nil)
		for _, result := range l.results[in] {
			l.boxedVars[result] = export == nil || !export.HasTypedResult()
		}
	}
}
