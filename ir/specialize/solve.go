package specialize

import (
	"maps"
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

const (
	// maxInstances bounds the copies of one function. Further calls share one that takes anything.
	maxInstances = 24
	// patientPasses is how often an instance is made before its growing types are given up on.
	patientPasses = 40
)

// solver repeats passes over instances until no type grows.
type solver struct {
	program *ir.Program
	mode    Mode
	jobs    map[*ir.Function][]*job
	jobOf   map[*ir.Instance]*job
	// readers has the jobs that have relied on the type of a frame's variable.
	readers map[*ir.Var]*jobSet
	dirty   []*job
}

// job is an instance in the making.
type job struct {
	in     *ir.Instance
	params []*ir.Type
	result *ir.Type
	// fixedResult is set where Go or the runtime is the caller. isEntry and isDynamic tell which.
	fixedResult, isEntry, isDynamic bool
	// borrows is set for an entry that may read an argument where Go has it.
	borrows bool
	callers jobSet
	dirty   bool
	passes  int

	// The last pass left these.
	typed    *ir.Expr
	vars     map[*ir.Var]*ir.Type
	verdicts map[*ir.Expr]*parser.Diagnostic
	notes    map[ir.Site]*ir.Type
	// target is the job that a dynamic entry calls.
	target *job
}

func orNever(t *ir.Type) *ir.Type {
	if t == nil {
		return ir.NeverType
	}
	return t
}

func (j *job) typeOf(v *ir.Var) *ir.Type {
	if v.Frame != nil {
		return orNever(v.Type)
	}
	return orNever(j.vars[v])
}

// jobSet keeps its order, so that compiling is deterministic.
type jobSet struct {
	order   []*job
	members map[*job]bool
}

func (set *jobSet) add(j *job) {
	if set.members[j] {
		return
	}
	if set.members == nil {
		set.members = map[*job]bool{}
	}
	set.order, set.members[j] = append(set.order, j), true
}

func (set *jobSet) each(visit func(*job)) {
	if set != nil {
		for _, j := range set.order {
			visit(j)
		}
	}
}

func anyParams(fn *ir.Function) []*ir.Type {
	return slices.Repeat([]*ir.Type{ir.MaybeType}, len(fn.Receivers()))
}

// jobFor finds or makes the copy of fn for some argument types. Calls that differ only in the
// sizes of numbers share one.
func (s *solver) jobFor(fn *ir.Function, params []*ir.Type) *job {
	find := func() int {
		return slices.IndexFunc(s.jobs[fn], func(j *job) bool {
			return !j.fixedResult && slices.EqualFunc(j.params, params, (*ir.Type).Alike)
		})
	}
	if s.mode != Optimized || len(s.jobs[fn]) >= maxInstances && find() < 0 {
		params = anyParams(fn)
	}
	at := find()
	if at < 0 {
		return s.start(&job{params: params, result: ir.NeverType}, fn)
	}
	j := s.jobs[fn][at]
	for i, param := range params {
		if wider := grown(j.params[i], param); !wider.Same(j.params[i]) {
			j.params[i] = wider
			s.invalidate(j)
		}
	}
	return j
}

// grown is a type that holds both. If it had to grow it is rounded up, so that it need not grow again soon.
func grown(old, more *ir.Type) *ir.Type {
	both := ir.Join(old, more)
	if old.Never() || both.Same(old) {
		return both
	}
	return both.Rounded()
}

// widened is grown, but gives up on structure in an instance that is slow to settle.
func (s *solver) widened(j *job, old, more *ir.Type) *ir.Type {
	t := grown(old, more)
	if s.mode == Unoptimized || j.passes > patientPasses && !old.Never() && !t.Same(old) {
		return t.Erased()
	}
	return t
}

// start specialises a new instance at once, so that its caller usually sees its final result type.
func (s *solver) start(j *job, fn *ir.Function) *job {
	j.in, j.vars, j.dirty = &ir.Instance{Func: fn}, map[*ir.Var]*ir.Type{}, true
	if j.isDynamic {
		fn.Dynamic = j.in
	}
	s.jobs[fn], s.jobOf[j.in] = append(s.jobs[fn], j), j
	s.settle(j)
	return j
}

// invalidate has an instance specialised again, since a type that it relied on has grown.
func (s *solver) invalidate(j *job) {
	if !j.dirty {
		j.dirty = true
		s.dirty = append(s.dirty, j)
	}
}

// solve settles every instance. Closures go first, since the top level depends on them all.
func (s *solver) solve() {
	for len(s.dirty) > 0 {
		round := s.dirty
		s.dirty = nil
		closuresLeft := slices.ContainsFunc(round, func(j *job) bool { return j.dirty && j.in.Func.IsClosure })
		for _, j := range round {
			if j.in.Func.IsClosure || !closuresLeft {
				s.settle(j)
			} else if j.dirty {
				s.dirty = append(s.dirty, j)
			}
		}
	}
}

func (s *solver) settle(j *job) {
	for j.dirty {
		j.dirty, j.verdicts, j.notes = false, map[*ir.Expr]*parser.Diagnostic{}, map[ir.Site]*ir.Type{}
		j.passes++
		maps.DeleteFunc(j.vars, func(v *ir.Var, _ *ir.Type) bool { return !v.Mutable })
		j.typed = newPass(s, j).function()
		if result := s.widened(j, j.result, j.typed.Type); !j.fixedResult && !result.Same(j.result) {
			j.result = result
			j.callers.each(s.invalidate)
		}
	}
}
