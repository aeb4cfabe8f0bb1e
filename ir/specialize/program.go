package specialize

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/prune"
	"github.com/rillc/rillc/ir/resolve"
	"github.com/rillc/rillc/parser"
)

// Mode is what a program is specialised for.
type Mode uint8

// The modes.
const (
	Optimized Mode = iota
	// Unoptimized forgets every type that a variable or a call would carry.
	Unoptimized
	// Audit tries every closure, called or not, with arguments of any type. What fails then is certain.
	// It is run for its diagnostics, and leaves no program.
	Audit
)

// Outcome is what specialising has found out.
type Outcome struct {
	Diagnostics []parser.Diagnostic
	// Unvisited is set if some function is never called, and so has not been looked at.
	Unvisited bool
}

// Program turns a lowered program into a typed one. If info is not nil, it gets the types that it lacks.
func Program(program *ir.Program, mode Mode, info *resolve.Info) Outcome {
	s := &solver{
		program: program, mode: mode, jobs: map[*ir.Function][]*job{}, jobOf: map[*ir.Instance]*job{}, readers: map[*ir.Var]*jobSet{},
	}
	main := program.Functions[0]
	program.Main = s.start(&job{params: anyParams(main), result: ir.AnyType, fixedResult: true}, main).in
	roots := []*ir.Instance{program.Main}
	if mode == Audit {
		for _, fn := range program.Functions {
			roots = append(roots, s.jobFor(fn, nil).in)
		}
		s.solve()
		return s.outcome(s.reachable(roots, nil), info)
	}
	instances := s.complete(roots)
	// The entries come second, so that they can share the bodies that closures need anyway.
	for _, export := range program.Exports {
		entry := &job{params: export.Given, result: ir.SignatureType(export.Result), fixedResult: true, isEntry: true}
		entry.borrows = export.Method != nil && slices.ContainsFunc(export.Method.Lent, (*ir.Foreign).HasParts)
		if export.HasTypedResult() && mode == Optimized {
			entry.result, entry.fixedResult = ir.NeverType, false
		}
		export.Entry = s.start(entry, export.Func).in
	}
	if len(program.Exports) > 0 {
		instances = s.complete(program.Roots())
	}
	for _, in := range instances {
		s.jobOf[in].finish()
	}
	program.Form, program.Instances = ir.Typed, instances
	layOut(program)
	return s.outcome(instances, info)
}

// complete adds an entry to each function whose closures outlive pruning, until there are no more.
func (s *solver) complete(roots []*ir.Instance) []*ir.Instance {
	const patientRounds = 6
	for round := 0; ; round++ {
		s.solve()
		shared := map[*ir.Var]bool{}
		visitAll(s.reachable(roots, nil), func(e *ir.Expr) {
			if e.Op == ir.OpGet && e.Var.Frame != nil {
				shared[e.Var] = true
			}
		})
		instances := s.reachable(roots, shared)
		var made []*ir.Function
		visitAll(instances, func(e *ir.Expr) {
			if (e.Op == ir.OpClosure || e.Op == ir.OpCode) && e.Func.Dynamic == nil {
				made = append(made, e.Func)
			}
		})
		if made == nil {
			return instances
		}
		// Closures that make closures would otherwise take a round for each level.
		if round >= patientRounds {
			made = append(made, slices.DeleteFunc(slices.Clone(s.program.Functions), func(fn *ir.Function) bool { return !fn.IsClosure })...)
		}
		for _, fn := range made {
			if fn.Dynamic == nil {
				s.start(&job{params: anyParams(fn), result: ir.AnyType, fixedResult: true, isDynamic: true}, fn)
			}
		}
	}
}

// reachable prunes and lists the instances that the roots can lead to. Shared is as for prune.Tree.
func (s *solver) reachable(roots []*ir.Instance, shared map[*ir.Var]bool) []*ir.Instance {
	return ir.Reachable(roots, func(in *ir.Instance) { in.Body = prune.Tree(s.jobOf[in].typed, shared) })
}

func visitAll(instances []*ir.Instance, visit func(*ir.Expr)) {
	for _, in := range instances {
		in.Body.Visit(visit)
	}
}

// finish gives the instance variables and labels of its own, and its signature.
func (j *job) finish() {
	c := &ir.Cloner{TypeOf: j.typeOf}
	j.in.Params, j.in.Body = c.Vars(j.in.Func.Receivers()), c.Expr(j.in.Body)
	j.in.Results = []*ir.Type{j.result}
}

// layOut fills the frames, and lists the host functions in use.
func layOut(program *ir.Program) {
	placed := map[*ir.Var]bool{}
	visitAll(program.Instances, func(e *ir.Expr) {
		if (e.Op == ir.OpGet || e.Op == ir.OpSet) && e.Var.Frame != nil && !placed[e.Var] {
			placed[e.Var], e.Var.Frame.Vars = true, append(e.Var.Frame.Vars, e.Var)
		}
		if e.Op == ir.OpPrim && e.Prim.Host != nil && !slices.Contains(program.HostFuncs, e.Prim.Host) {
			program.HostFuncs = append(program.HostFuncs, e.Prim.Host)
		}
	})
}

func (s *solver) outcome(instances []*ir.Instance, info *resolve.Info) Outcome {
	if info != nil {
		s.noteTypes(instances, info)
	}
	return Outcome{
		Diagnostics: s.verdicts(instances),
		Unvisited:   slices.ContainsFunc(s.program.Functions, func(fn *ir.Function) bool { return s.jobs[fn] == nil }),
	}
}
