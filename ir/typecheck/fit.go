package typecheck

import (
	"slices"
	"strconv"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/lower"
	"github.com/rillc/rillc/parser"
)

// use is what a value is held to a type for.
type use struct {
	// what names the place that takes the value.
	what string
	// refines is set for a check that a script may make to learn more of a dict, and probes for one
	// that it may also make to catch the halt.
	refines, probes bool
	// mayFail is set where an atom stands for a failure.
	mayFail bool
	// converts is set for a conversion, which takes values of other kinds.
	converts bool
}

// demand warns of each way in which the value that some syntax gives cannot fit a type.
func (c *checker) demand(q question, from parser.Node, got, want *ir.Schema, u use) {
	if want == nil {
		return
	}
	f := &fitting{checker: c, use: u, at: from, seen: map[[2]*ir.Schema]bool{}}
	if !c.expected && (!u.probes || !c.caught) {
		f.eachOutcome(from, got, want)
	}
	c.judge(q, f.faults...)
}

type fitting struct {
	*checker
	use
	at     parser.Node
	seen   map[[2]*ir.Schema]bool
	faults []fault
}

// eachOutcome holds each branch of a conditional to the type, as their join would hide a key that one lacks.
func (f *fitting) eachOutcome(from parser.Node, got, want *ir.Schema) {
	switch n := from.(type) {
	case *parser.Group:
		f.eachOutcome(n.Inner, got, want)
		return
	case *parser.Block:
		if len(n.Statements) > 0 && !is(got, ir.Closure) {
			f.eachOutcome(n.Statements[len(n.Statements)-1], got, want)
			return
		}
	case *parser.Conditional:
		if n.Else != nil {
			f.eachOutcome(n.Then, f.branches[n.Then], want)
			f.eachOutcome(n.Else, f.branches[n.Else], want)
			return
		}
	}
	f.at = from
	if !f.mayFail || got == nil || got.Kinds&ir.Atom == 0 {
		f.value(got, want, "", nil)
	}
}

// report places a fault at the key that a literal has for the value, if there is one in what is being checked.
func (f *fitting) report(key *ir.Site, message, hint string) *fault {
	found := f.fault(f.at, idMisfit, message, hint)
	if span := f.at.Extent(); key != nil && key.File == f.file && span.Start <= key.Span.Start && key.Span.End <= span.End {
		found.Span = key.Span
	}
	f.faults = append(f.faults, found)
	return &f.faults[len(f.faults)-1]
}

// named words a place within the value.
func (f *fitting) named(path string) string {
	if path == "" {
		return f.what
	}
	return "`" + path + "` in " + f.what
}

func (f *fitting) value(got, want *ir.Schema, path string, key *ir.Site) {
	const mostFaults = 5
	pair := [2]*ir.Schema{got, want}
	if got == nil || want == nil || got.Kinds == 0 || got == want || f.seen[pair] || len(f.faults) >= mostFaults {
		return
	}
	f.seen[pair] = true
	shared := got.Kinds & want.Kinds
	switch {
	case f.converts && got.Kinds&ir.Keyed != 0 && want.Kinds&ir.Keyed != 0:
		f.dict(got, want, path, key)
	case shared == 0 && !f.converts && (got.Kinds&(ir.Iterator|ir.Stream) == 0 || want.Kinds&(ir.Dict|ir.Closure) == 0):
		f.report(key, f.named(path)+" must be "+lower.WithArticle(want.Kinds&^ir.Handle)+", not "+lower.WithArticle(got.Kinds), lower.ConversionHint(got.Kinds, want.Kinds))
	case want.Ambiguous || !got.Kinds.Single():
	case shared&sequences != 0:
		f.sequence(got, want, path, key)
	case shared&ir.Keyed != 0:
		f.dict(got, want, path, key)
	case shared == ir.Closure && (want.Params != nil || want.Result != nil):
		f.callback(got, want, path)
	}
}

func (f *fitting) sequence(got, want *ir.Schema, path string, key *ir.Site) {
	if got.Elements == nil {
		f.value(got.Item, want.Item, path+"[…]", key)
	}
	for i, element := range got.Elements {
		if got.Kinds == ir.Tuple {
			f.value(element, elementOf(want, i), path+"["+strconv.Itoa(i)+"]", key)
		} else {
			f.value(element, want.Item, path+"[…]", key)
		}
	}
}

// callback calls a closure as what takes it will.
func (f *fitting) callback(got, want *ir.Schema, path string) {
	code, ok := got.Code.(*closure)
	if !ok {
		return
	}
	args := make([]*ir.Schema, min(len(want.Params), len(code.params)))
	for i := range args {
		args[i] = want.Params[i].Schema
	}
	defer func(what string) { f.what = what }(f.what)
	f.what = "the result of " + f.named(path)
	f.value(f.run(code, args), want.Result, "", nil)
}

func (f *fitting) dict(got, want *ir.Schema, path string, key *ir.Site) {
	if want.Keys == ir.AnyKeys && got.Keys == ir.AnyKeys {
		f.value(got.Entry, want.Entry, path+"[…]", key)
	}
	absent := slices.DeleteFunc(want.FieldNames(), func(name string) bool { _, has := got.Field(name); return has })
	for _, given := range got.Fields {
		wanted, known := want.Field(given.Name)
		switch {
		case known:
			f.value(given.Schema, wanted.Schema, within(path, given.Name), given.Written)
		case want.Keys == ir.AnyKeys:
			f.value(given.Schema, want.Entry, within(path, given.Name), given.Written)
		default:
			meant := f.extraKey(given, want, absent, path)
			absent = slices.DeleteFunc(absent, func(name string) bool { return name == meant })
		}
	}
	// A dict of a declared type may have more keys, which a branch may have made sure of.
	if got.Keys == ir.AnyKeys || got.Keys == ir.DeclaredKeys && (f.refines || f.branched && want.Struct == "") {
		return
	}
	for _, name := range absent {
		wanted, _ := want.Field(name)
		switch {
		case wanted.Optional:
		case got.Keys == ir.DeclaredKeys:
			f.report(key, f.named(path)+" needs the key `"+name+"`, which the declared type of this dict lacks", "add it to that type, or to the dict").unlessTested = name
		case want.Struct != "":
			f.report(key, f.named(path)+" lacks the key `"+name+"`, which the Go struct "+want.Struct+" needs", "add it, or make the Go field a pointer or omitempty")
		default:
			f.report(key, f.named(path)+" lacks the key `"+name+"`, which its declared type has", "add it, or give it a default in the type")
		}
	}
}

// extraKey warns of a key that a Go struct would drop, or that is a slip for one that a declared
// type lacks. It gives the key that was meant, or "". Go's own keys may well go to a smaller struct.
func (f *fitting) extraKey(given ir.SchemaField, want *ir.Schema, absent []string, path string) string {
	meant, hint := parser.Suggest(given.Name, absent), listing(want.FieldNames())
	message := "the Go struct " + want.Struct + " has no field `" + given.Name + "`, so " + f.named(path) + " loses this key"
	if want.Struct == "" {
		if wanted, _ := want.Field(meant); wanted.Optional {
			meant = slipFor(given.Name, absent)
		}
		message = "the declared type of " + f.named(path) + " has no field `" + given.Name + "`"
	}
	if given.Incidental || want.Struct == "" && (meant == "" || given.Written == nil) {
		return ""
	}
	if meant != "" {
		hint = "did you mean " + meant + "?"
	}
	// The key is what is to be mended, wherever it is written.
	if found := f.report(nil, message, hint); given.Written != nil {
		found.File, found.Span = given.Written.File, given.Written.Span
	}
	return meant
}

func within(path, name string) string {
	if path == "" {
		return name
	}
	return path + "." + name
}
