package opt

import (
	"cmp"
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// This file words what `rillc build --explain-layout` prints. It speaks only of collections that a loop or a
// recursion works on, since the layout of any other makes no difference.

// noteUntyped records why a call in a loop has no typed form. First is the web of its first argument, or nil.
func (f *flowFinder) noteUntyped(call *ir.Expr, first *web) {
	t := argumentsOf(call)[0].Type
	if f.weight == 1 || first != nil || t.Kinds&ownable == 0 || !selectsElement(call) && updateKind(call) == ir.NoUpdate && !call.Prim.IsInPlace {
		return
	}
	reason := ""
	switch {
	case !t.Kinds.Single():
		reason = "it is not known to be a " + (t.Kinds & ownable & -(t.Kinds & ownable)).String() + ", and could be " + t.Kinds.String()
	case t.Kinds == ir.Ordered:
		reason = "an ordered is always boxed"
	case t.Kinds == ir.List:
		reason = "its items are not known to be of one kind"
	case t.Closed:
		reason = "it may have methods, or does not always have the same keys"
	case t.Entry == nil || t.Values().Kinds&ir.Closure != 0:
		reason = "its values may be anything"
	default:
		reason = "its keys are not all strings or all numbers"
	}
	f.untyped = append(f.untyped, ir.Remark{
		Site: f.statement.Line, Subject: subjectOf(argumentsOf(call)[0]) + " stays boxed", Cause: &ir.Cause{Site: f.statement.Line, Reason: reason},
	})
}

// noteCopying records an update that copies its list or its ordered. A large dict takes logarithmic time instead.
func (f *flowFinder) noteCopying(call *ir.Expr) {
	if call.Copies == nil {
		return
	}
	old := argumentsOf(call)[0]
	subject := "an update may copy " + subjectOf(old) + " each time"
	if old.Type.Kinds == ir.Dict {
		subject = "an update may copy part of " + subjectOf(old) + " each time"
	}
	if !call.Calls(builtin.DictMerge) || !old.Constant {
		f.copying = append(f.copying, ir.Remark{Site: cmp.Or(call.Site, f.statement.Line), Subject: subject, Cause: call.Copies})
	}
}

func subjectOf(collection *ir.Expr) string {
	name := ""
	if e := collection.Bare(); (e.Op == ir.OpGet || e.Op == ir.OpLoad) && e.Var.Named {
		name = e.Var.Name
	}
	return describeCollection(collection.Type.Kinds, name)
}

func describeCollection(kinds ir.Kinds, name string) string {
	word := "collection"
	if kinds.Single() {
		word = kinds.String()
	}
	switch {
	case name != "":
		return "the " + word + " $" + name
	case kinds == ir.Ordered:
		return "an ordered"
	}
	return "a " + word
}

// remarks gives all that there is to say, in the order of the source.
func (l *layouts) remarks() []ir.Remark {
	remarks := slices.Concat(l.untyped, l.copying)
	for _, w := range l.all {
		switch subject := describeCollection(w.kinds, w.name); {
		case !w.isHot || w.site == nil:
		case w.boxed != nil:
			remarks = append(remarks, ir.Remark{Site: w.site, Subject: subject + " stays boxed", Cause: w.boxed})
		case w.form == listForm || w.form == tableForm:
			remarks = append(remarks, ir.Remark{Site: w.site, Subject: subject + " is held as " + w.held.Go})
		}
	}
	line := func(r ir.Remark) int {
		number, _ := r.Site.File.Position(r.Site.Span.Start)
		return number
	}
	remarks = slices.DeleteFunc(remarks, func(r ir.Remark) bool { return r.Site == nil })
	compare := func(a, b ir.Remark) int {
		return cmp.Or(cmp.Compare(a.Site.File.Name, b.Site.File.Name), line(a)-line(b), cmp.Compare(a.Subject, b.Subject))
	}
	slices.SortStableFunc(remarks, compare)
	return slices.CompactFunc(remarks, func(a, b ir.Remark) bool { return compare(a, b) == 0 })
}
