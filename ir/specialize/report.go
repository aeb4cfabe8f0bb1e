package specialize

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/ir/resolve"
	"github.com/rillc/rillc/parser"
	"github.com/rillc/rillc/runtime/rt"
)

// hostMisuse is the one verdict that is an error. It counts only if it holds for any arguments.
const hostMisuse = "RILL-X031"

// verdicts reports the operations that go wrong in every instance that reaches them.
func (s *solver) verdicts(instances []*ir.Instance) []parser.Diagnostic {
	all := map[*ir.Expr]*parser.Diagnostic{}
	for _, in := range instances {
		for e, verdict := range s.jobOf[in].verdicts {
			if _, seen := all[e]; !seen || verdict == nil {
				all[e] = verdict
			}
		}
	}
	var found []parser.Diagnostic
	for _, verdict := range all {
		if verdict != nil && (verdict.ID != hostMisuse || s.mode == Audit) {
			verdict.Warning = verdict.ID != hostMisuse
			found = append(found, *verdict)
		}
	}
	return found
}

func (s *solver) noteTypes(instances []*ir.Instance, info *resolve.Info) {
	types := map[ir.Site]*ir.Type{}
	for _, in := range instances {
		for site, t := range s.jobOf[in].notes {
			types[site] = ir.Join(orNever(types[site]), t)
		}
	}
	for site, t := range types {
		if info.Types[site] == nil && t.Kinds != 0 {
			info.Types[site] = t
		}
	}
}

// judge records whether an operation goes wrong in this instance. Id is "" if it does not.
func (p *pass) judge(e *ir.Expr, id, message, hint string) {
	if id == "" {
		p.acquit(e)
	} else if _, seen := p.job.verdicts[e]; !seen {
		p.mistakes++
		p.job.verdicts[e] = &parser.Diagnostic{File: e.Site.File, Span: e.Site.Span, ID: id, Message: message, Hint: hint}
	}
}

func (p *pass) acquit(e *ir.Expr) { p.job.verdicts[e] = nil }

// reported tells whether lowering has found fault with a statement.
func (p *pass) reported(site *ir.Site) bool {
	return slices.ContainsFunc(p.program.Faults, func(fault ir.Site) bool {
		return fault.File == site.File && site.Span.Start <= fault.Span.Start && fault.Span.Start < site.Span.End
	})
}

// judgeTest warns of a test of kinds that fails. A closure that may be invoked, and an invalid
// value, which has its own story, are given the benefit of the doubt.
func (p *pass) judgeTest(e *ir.Expr, fails bool) {
	if got := p.expr(e.Args[0].Args[0]).Type; fails && got.Kinds&(e.Kinds|ir.Invalid|ir.Unset) == 0 {
		id, message, hint := e.Doubt(got)
		p.judge(e, id, message, hint)
	} else {
		p.acquit(e)
	}
}

// judgeField warns of a field or method that a receiver of known type lacks.
func (p *pass) judgeField(e, value *ir.Expr, name string) {
	receiver := value.Type
	// Where a built-in method was tried first, the receiver has lost the kinds that have it.
	if len(builtin.Methods(name)) > 0 {
		receiver = value.Bare().Type
	}
	lacks := receiver.Kinds.Within(fieldless) || receiver.IsRecord() && receiver.Field(name) < 0
	var names []string
	if lacks {
		names = builtin.MethodNames(receiver.Kinds)
	}
	if !lacks || slices.Contains(names, name) || e.Prim == builtin.FindField {
		p.acquit(e)
		return
	}
	for _, f := range receiver.Fields {
		names = append(names, f.Name)
	}
	id, hint := "RILL-R007", "docs/builtins.md lists the methods of each type"
	if receiver.IsRecord() {
		id, hint = "RILL-R009", "give a fallback with `?? value`, or test with `.?"+name+"`"
	}
	if near := parser.Suggest(name, names); near != "" {
		hint = "did you mean ." + near + "?"
	}
	if instead := rt.HintForName(name); instead != "" && (!receiver.IsRecord() || e.Prim == builtin.Member) {
		hint = instead
	}
	p.judge(e, id, "this "+receiver.Kinds.String()+" has no field or method `"+name+"`", hint)
}
