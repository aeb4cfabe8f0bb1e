// Package typecheck holds a script to the types that it and its Go hosts declare. It gives only warnings.
//
// It walks the syntax tree as a run would, with an ir.Schema in place of each value, and goes
// into a closure at each call that gives it other arguments. What it cannot tell is nil, and draws
// no warning. It is apart from package specialize, whose types must be sound and are cut off at a
// few levels, and which has no use for a dict that may have more keys than it declares.
package typecheck

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

// The ids of the warnings.
const (
	idNoMethod     = "RILL-R007"
	idNoKey        = "RILL-R009"
	idNeverEqual   = "RILL-W009"
	idUndeclared   = "RILL-W010"
	idHiddenByName = "RILL-W013"
	idMisfit       = "RILL-W016"
	idNamingRuns   = "RILL-W020"
	idNoSchema     = "RILL-W018"
)

// These bound the nodes that are visited. Past that, no loop or closure is visited again, and so
// a fault in a branch, which another pass might have cleared, does not count.
const (
	baseEffort    = 200_000
	effortPerByte = 10
)

type checker struct {
	place
	config   ir.Config
	effort   int
	verdicts map[asking]*verdict
	// asked has the verdicts in order, so that the warnings do not depend on a map's.
	asked []*verdict
	// tested holds the keys that the script tests for anywhere.
	tested  map[string]bool
	modules map[*parser.Script]*ir.Schema
	// unvisited has the closures in order of making, and visits what has become of each literal.
	unvisited []*closure
	visits    map[parser.Node]visit
	// branches has the latest value of each branch of a conditional.
	branches map[parser.Node]*ir.Schema
	// named has the host function that each `.name` without brackets runs, as of the latest pass.
	named map[parser.Node]hostFunction
}

// place is where the walk stands.
type place struct {
	file    *parser.File
	scope   *scope
	pipe    *variable
	routine *routine
	// broken and recovered gather the values of break and of recover.
	broken, recovered *variable
	// branched is set where a run that got to the start of the script need not come.
	branched bool
	// optional is set on the left of ??, caught wherever a halt is caught, and expected inside test::halts.
	optional, caught, expected bool
}

// question is one thing that is judged each time that the walk passes it.
type question struct {
	node parser.Node
	part int
}

// asking is a question with its file, since a bare span may stand for a node.
type asking struct {
	question
	file *parser.File
}

type verdict struct {
	faults []fault
	// sure is set once a pass that a run cannot avoid has found the faults, and acquitted once any has found none.
	sure, acquitted bool
}

type fault struct {
	parser.Diagnostic
	// unlessTested is a key. A script that tests for it is taken to know that only some dicts have it.
	unlessTested string
}

// Script adds its warnings to the diagnostics of the other phases, so that no mistake is told twice.
// The script must have been lowered, since config.Module gives a module's errors only once.
func Script(script *parser.Script, config ir.Config, others []parser.Diagnostic) []parser.Diagnostic {
	c := &checker{
		config: config, effort: baseEffort, verdicts: map[asking]*verdict{}, tested: map[string]bool{},
		modules: map[*parser.Script]*ir.Schema{}, visits: map[parser.Node]visit{}, branches: map[parser.Node]*ir.Schema{},
		named: map[parser.Node]hostFunction{},
	}
	var outer *scope
	if config.Prelude != nil {
		_, outer = c.topLevel(config.Prelude, nil)
	}
	_, top := c.topLevel(script, outer)
	c.checkServed(top)
	c.visitTheRest()
	return merged(others, c.warnings())
}

func (c *checker) topLevel(script *parser.Script, outer *scope) (*ir.Schema, *scope) {
	defer c.restore(c.place)
	c.effort += effortPerByte * len(script.File.Text)
	c.place = place{file: script.File, scope: &scope{parent: outer, body: script}, pipe: &variable{}, routine: &routine{returned: never}}
	last := c.statements(script.Statements)
	return join(c.routine.returned, last), c.scope
}

func (c *checker) module(path []string) *ir.Schema {
	if c.config.Module == nil {
		return nil
	}
	script, _, err := c.config.Module(path)
	if err != nil {
		return nil
	}
	if _, begun := c.modules[script]; !begun {
		c.modules[script] = nil
		c.modules[script], _ = c.topLevel(script, nil)
	}
	return c.modules[script]
}

func (c *checker) restore(saved place) { c.place = saved }

func (c *checker) fault(at parser.Node, id, message, hint string) fault {
	return fault{Diagnostic: parser.Diagnostic{File: c.file, Span: at.Extent(), ID: id, Message: message, Hint: hint, Warning: true}}
}

// judge records what one pass has found. In a branch, faults count only if every pass finds some,
// since a closure may tell its arguments apart.
func (c *checker) judge(q question, faults ...fault) {
	v := c.verdicts[asking{q, c.file}]
	if v == nil {
		v = &verdict{}
		c.verdicts[asking{q, c.file}], c.asked = v, append(c.asked, v)
	}
	switch {
	case len(faults) == 0:
		v.acquitted = true
	case !v.sure && (!c.branched || v.faults == nil):
		v.faults, v.sure = faults, !c.branched
	}
}

func (c *checker) warnings() (found []parser.Diagnostic) {
	for _, v := range c.asked {
		for _, f := range v.faults {
			if (v.sure || !v.acquitted && c.effort >= 0) && (f.unlessTested == "" || !c.tested[f.unlessTested]) {
				found = append(found, f.Diagnostic)
			}
		}
	}
	return found
}

type fileLine struct {
	file *parser.File
	line int
}

func lineOf(d parser.Diagnostic) fileLine {
	line, _ := d.File.Position(d.Span.Start)
	return fileLine{d.File, line}
}

// merged leaves out a warning about a name that has one already, and a warning about a type on a
// line where a type is wrong already. That a declared type lacks a field says more than that a value does.
func merged(others, own []parser.Diagnostic) []parser.Diagnostic {
	declared, told, mistyped := map[ir.Site]bool{}, map[ir.Site]bool{}, map[fileLine]bool{}
	for _, d := range own {
		if strings.HasPrefix(d.Message, undeclaredMessage) {
			declared[ir.Site{File: d.File, Span: d.Span}] = true
		}
	}
	all := slices.DeleteFunc(others, func(d parser.Diagnostic) bool {
		return declared[ir.Site{File: d.File, Span: d.Span}] && (d.ID == idNoKey || d.ID == idNoMethod)
	})
	for _, d := range all {
		told[ir.Site{File: d.File, Span: d.Span}] = true
		if !strings.HasPrefix(d.ID, "RILL-W") || d.ID == idNeverEqual || d.ID == "RILL-W008" {
			mistyped[lineOf(d)] = true
		}
	}
	for _, d := range own {
		aboutType := d.ID == idMisfit || d.ID == idNeverEqual
		if !told[ir.Site{File: d.File, Span: d.Span}] && (!aboutType || !mistyped[lineOf(d)]) {
			all = append(all, d)
		}
	}
	return all
}
