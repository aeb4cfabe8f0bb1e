package suite

import (
	"github.com/rillc/rillc/parser"
	"github.com/rillc/rillc/runtime/testrun"
)

// probes puts a count before each statement of a tree. A nil one does nothing.
//
// A statement that only defines a closure has none, or a closure of one line would count as run
// without being called. A closure's body that is no block has one, and so has a branch.
type probes struct {
	list []testrun.Probe
	// numbers gives the same count to a statement in each tree that its file was parsed to.
	numbers map[probeKey]int
}

type probeKey struct {
	file   string
	offset int
}

func (p *probes) call(file *parser.File, n parser.Node) parser.Expr {
	start := n.Extent().Start
	key, at := probeKey{file.Name, start}, parser.Span{Start: start, End: start}
	number, known := p.numbers[key]
	if !known {
		number = len(p.list)
		line, column := file.Position(start)
		p.numbers[key], p.list = number, append(p.list, testrun.Probe{File: file.Name, Line: line, Column: column})
	}
	return runnerCall(at, "hit", &parser.Number{Span: at, Value: float64(number)})
}

// instrument changes the trees of the statements, and gives the list that replaces them.
func (p *probes) instrument(file *parser.File, statements []parser.Expr) []parser.Expr {
	if p == nil {
		return statements
	}
	top := &parser.Block{Statements: statements}
	var nodes []parser.Node
	parser.Walk(top, func(n parser.Node) bool {
		nodes = append(nodes, n)
		return true
	})
	for _, n := range nodes {
		switch n := n.(type) {
		case *parser.Block:
			n.Statements = p.counted(file, n.Statements)
		case *parser.Closure:
			if !isBlock(n.Body) {
				n.Body = &parser.Block{Span: n.Body.Extent(), Statements: p.counted(file, []parser.Expr{n.Body})}
			}
		case *parser.Conditional:
			n.Then, n.Else = p.branch(file, n.Then), p.branch(file, n.Else)
		}
	}
	return top.Statements
}

func (p *probes) counted(file *parser.File, statements []parser.Expr) (counted []parser.Expr) {
	for _, statement := range statements {
		if !definesClosure(statement) {
			counted = append(counted, p.call(file, statement))
		}
		counted = append(counted, statement)
	}
	return counted
}

// branch counts by a condition that always holds. A block around the branch would hide its $
// from a call that the conditional is an argument of.
func (p *probes) branch(file *parser.File, n parser.Expr) parser.Expr {
	if n == nil || isBlock(n) {
		return n
	}
	at := n.Extent()
	return &parser.Conditional{Span: at, Condition: p.call(file, n), Then: n, Else: &parser.Error{Span: at, Message: &parser.String{Span: at, Text: []string{"unreachable"}}}}
}

func isBlock(n parser.Expr) bool {
	_, is := n.(*parser.Block)
	return is
}

func definesClosure(statement parser.Expr) bool {
	chain, ok := unannotated(statement).(*parser.Chain)
	if !ok || len(chain.Stages) != 1 {
		return false
	}
	_, captured := chain.Stages[0].(*parser.Capture)
	_, isClosure := unannotated(chain.Head).(*parser.Closure)
	return captured && (isClosure || isBlock(unannotated(chain.Head)))
}

// resolver is an ir.Config.Module.
type resolver = func(path []string) (*parser.Script, []parser.Diagnostic, error)

func (p *probes) modules(resolve resolver) resolver {
	if p == nil || resolve == nil {
		return resolve
	}
	done := map[*parser.Script]bool{}
	return func(path []string) (*parser.Script, []parser.Diagnostic, error) {
		script, diagnostics, err := resolve(path)
		if script != nil && !done[script] {
			done[script], script.Statements = true, p.instrument(script.File, script.Statements)
		}
		return script, diagnostics, err
	}
}
