package ir

import (
	"cmp"
	"slices"

	"github.com/rillc/rillc/parser"
)

type linkMode uint8

const (
	optimized linkMode = iota
	unoptimized
	// auditing checks every closure, called or not, for arguments of any type. What fails then is certain.
	auditing
)

// linker finds the instances that a program needs.
type linker struct {
	*lowering
	mode  linkMode
	dirty []*Instance
	// shared is the frame variables that something reads; nil while that is not known.
	shared  map[*Var]bool
	effects *effectTable
}

func link(source *lowering, mode linkMode) (*Program, []parser.Diagnostic) {
	l := &linker{lowering: source, mode: mode}
	program := &Program{Top: l.top, Atoms: l.registeredAtoms(), ReadsInput: l.readsInput, Exports: l.exports}
	program.Main = l.newInstance(l.main, anyParams(l.main), anyType)
	roots := []*Instance{program.Main}
	for i, export := range l.exports {
		var params []*Type
		for i, kinds := range export.Params {
			params = append(params, cmp.Or(madeByGo(export.Syntax.Params[i].Type), ofKinds(kinds)))
		}
		export.Entry = l.newInstance(l.entries[i], params, ofKinds(export.Result))
		roots = append(roots, export.Entry)
	}
	if mode == auditing {
		for _, fn := range l.functions {
			roots = append(roots, l.instance(fn, nil))
		}
		l.solve()
		return nil, l.verdicts(l.reachable(roots))
	}
	l.effects = l.analyseEffects(l.complete(roots))
	program.Instances = l.reachable(roots)
	if mode == optimized {
		for _, in := range program.Instances {
			enumerateInPlace(in)
			l.fuse(in)
			findWholes(in)
		}
	}
	l.layOut(program)
	diagnostics := append(l.verdicts(program.Instances), oversized(program.Instances)...)
	if mode == optimized {
		program.Instances = inline(program.Instances, roots)
	}
	return program, diagnostics
}

// complete adds a dynamic entry to each function whose closures outlive pruning, until there are no more.
func (l *linker) complete(roots []*Instance) []*Instance {
	const patientRounds = 6
	for round := 0; ; round++ {
		l.solve()
		l.shared = nil
		shared := map[*Var]bool{}
		walkAll(l.reachable(roots), func(e *Expr) {
			if e.Op == OpGet && e.Var.Frame != nil {
				shared[e.Var] = true
			}
		})
		l.shared = shared
		instances := l.reachable(roots)
		var made []*Function
		walkAll(instances, func(e *Expr) {
			if e.Op == OpClosure && e.Func.Dynamic == nil {
				made = append(made, e.Func)
			}
		})
		if made == nil {
			return instances
		}
		if round >= patientRounds {
			made = slices.DeleteFunc(slices.Clone(l.functions), func(fn *Function) bool { return fn.syntax == nil && !slices.Contains(made, fn) })
		}
		for _, fn := range made {
			if fn.Dynamic == nil {
				fn.Dynamic = &Instance{Func: fn, Params: anyParams(fn), Result: anyType, fixedResult: true}
				l.start(fn.Dynamic)
			}
		}
	}
}

// reachable prunes and lists the instances that the roots can lead to.
func (l *linker) reachable(roots []*Instance) []*Instance {
	var found instanceSet
	for _, root := range roots {
		found.add(root)
	}
	for i := 0; i < len(found.order); i++ {
		l.prune(found.order[i])
		walkAll(found.order[i:i+1], func(e *Expr) {
			if e.Op == OpDirect {
				found.add(e.Instance)
			} else if e.Op == OpClosure && e.Func.Dynamic != nil {
				found.add(e.Func.Dynamic)
			}
		})
	}
	return found.order
}

func walkAll(instances []*Instance, visit func(*Expr)) {
	for _, in := range instances {
		in.Body.Walk(func(e *Expr) bool {
			visit(e)
			return !e.Constant
		})
	}
}

// layOut fills the frames, and lists the host functions in use.
func (l *linker) layOut(program *Program) {
	placed := map[*Var]bool{}
	walkAll(program.Instances, func(e *Expr) {
		if (e.Op == OpGet || e.Op == OpSet) && e.Var.Frame != nil && !placed[e.Var] {
			placed[e.Var], e.Var.Frame.Vars = true, append(e.Var.Frame.Vars, e.Var)
		}
		if e.Op == OpPrim && e.Prim.Host != nil && !slices.Contains(program.HostFuncs, e.Prim.Host) {
			program.HostFuncs = append(program.HostFuncs, e.Prim.Host)
		}
	})
}

// verdicts reports the operations that halt in every instance that reaches them.
func (l *linker) verdicts(instances []*Instance) []parser.Diagnostic {
	all := map[*Expr]*parser.Diagnostic{}
	for _, in := range instances {
		for e, verdict := range in.verdicts {
			if _, seen := all[e]; !seen || verdict == nil {
				all[e] = verdict
			}
		}
	}
	var found []parser.Diagnostic
	for _, verdict := range all {
		if verdict != nil && (verdict.ID != "RILL-X031" || l.mode == auditing) {
			verdict.Warning = verdict.ID != "RILL-X031"
			found = append(found, *verdict)
		}
	}
	return found
}
