package lower

import (
	"strings"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/ir/resolve"
	"github.com/rillc/rillc/parser"
)

// lowerer turns the syntax of one script and its modules into Functions.
type lowerer struct {
	place
	config      ir.Config
	diagnostics []parser.Diagnostic
	clock       int
	functions   []*ir.Function
	// later holds closure bodies. They are lowered after the code around them, which may
	// declare variables that they use.
	later []func()
	// finally holds the checks that need the whole program.
	finally  []func()
	atoms    map[string]bool
	handled  map[parser.Node]bool // calls whose error something deals with
	sortKeys map[parser.Node]bool // what is written as the body of sort, which is not inlined
	foreign  map[fileLine]bool    // lines that are written in another language
	modules  map[*parser.Script]*module
	// newerParams holds the names in a `fn(…)`, which its body seems to use without defining.
	newerParams map[string]bool
	// fallbacks gives the ?? whose left side takes its value from a node.
	fallbacks map[parser.Node]*fallback
	// shapes lists, for each key, the sets of keys that the program's dict literals have it in.
	shapes   map[string][][]ir.Literal
	top      *ir.Frame
	features *ir.Features
	// info is nil unless a tool has asked for one.
	info *resolve.Info
	// scopes counts the scopes of each function.
	scopes map[*ir.Function]int
	// watches has the watch of what each capture of a variable was given; some are nil.
	watches map[*resolve.Binding][]*watch
	// spelled has the type that a variable is sure to hold.
	spelled map[*resolve.Binding]parser.TypeExpr
	// session is the top scope of a REPL's entry, or nil, and sessionStart is where that entry starts.
	session      *resolve.Scope
	sessionStart parser.Span
	// shared and hasDefers are for markShared.
	shared    map[*resolve.Binding]*sharing
	hasDefers bool
}

// place is where in the program lowering stands.
type place struct {
	file    *parser.File
	module  *module
	fn      *ir.Function
	frame   *ir.Frame
	scope   *resolve.Scope
	pipe    *pipe
	routine *routine
	loop    *target // what break leaves
	handler *target // what recover leaves
	escape  *escape // set inside a resume handler
	stream  *stream
	mayTry  bool
	missing *ir.Label // set on the left of ??, where it leads to the fallback
	watch   *watch
}

// pipe is a binding of $.
type pipe struct {
	value *ir.Expr
	// optional is set where $ may be unbound, and value then Unset.
	optional bool
	// written and read point at flags of the function whose own $ this is.
	written, read *bool
}

// lowered is syntax that stands for an expression which is already lowered.
type lowered struct {
	parser.Span
	value *ir.Expr
}

func (n *lowered) result() *ir.Expr { return n.value }

// within lowers body at a changed place.
func (l *lowerer) within(change func(*place), body func() *ir.Expr) *ir.Expr {
	saved := l.place
	change(&l.place)
	result := body()
	l.place = saved
	return result
}

func (l *lowerer) piping(value *ir.Expr, body func() *ir.Expr) *ir.Expr {
	return l.within(func(p *place) { p.pipe = &pipe{value: value} }, body)
}

func (l *lowerer) site(n parser.Node) *ir.Site { return &ir.Site{File: l.file, Span: n.Extent()} }

func (l *lowerer) siteValue(n parser.Node) *ir.Expr { return &ir.Expr{Op: ir.OpSite, Site: l.site(n)} }

// nameSite is where a name stands in the text of a node, after any annotations; or else the node.
func (l *lowerer) nameSite(n parser.Node, name string) ir.Site {
	site := *l.site(n)
	from := site.Span.Start
	if param, ok := n.(parser.Param); ok && len(param.Annotations) > 0 {
		from = param.Annotations[len(param.Annotations)-1].End
	}
	if at := strings.Index(l.file.Text[from:site.Span.End], name); at >= 0 {
		site.Span = parser.Span{Start: from + at, End: from + at + len(name)}
	}
	return site
}

// noteUses tells a tool all that a variable may mean. It may be in parentheses.
func (l *lowerer) noteUses(n parser.Expr) {
	switch n := n.(type) {
	case *parser.Group:
		l.noteUses(n.Inner)
	case *parser.Variable:
		if l.info != nil {
			for _, found := range l.candidates(n.Name) {
				l.info.Use(found.Binding, *l.site(n))
			}
		}
	}
}

// noted has the type of x recorded for a place, if a tool has asked for types.
func (l *lowerer) noted(at ir.Site, x *ir.Expr) *ir.Expr {
	if l.info == nil {
		return x
	}
	return &ir.Expr{Op: ir.OpNote, Site: &at, Args: []*ir.Expr{x}}
}

func (l *lowerer) call(p *ir.Prim, at parser.Node, args ...*ir.Expr) *ir.Expr {
	return &ir.Expr{Op: ir.OpPrim, Prim: p, Site: l.site(at), Args: args}
}

// implicitPipe is $, or Unset.
func (l *lowerer) implicitPipe() *ir.Expr {
	if l.pipe.read != nil {
		*l.pipe.read = true
	}
	return l.pipe.value
}

// pipeOrEmpty is the value of a construct that passes $ on: "" if there is none.
func (l *lowerer) pipeOrEmpty() *ir.Expr {
	if !l.pipe.optional {
		return l.pipe.value
	}
	return orEmpty(l.implicitPipe())
}

func orEmpty(x *ir.Expr) *ir.Expr {
	return let("value", x, func(v *ir.Expr) *ir.Expr { return cond(is(v, ir.Unset), text(""), v) })
}

// writtenPipe is a $ that the script asks for.
func (l *lowerer) writtenPipe(at parser.Node) *ir.Expr {
	if l.pipe.written != nil {
		*l.pipe.written = true
	}
	value := l.implicitPipe()
	if !l.pipe.optional {
		return value
	}
	return cond(is(value, ir.Unset), l.throw(at, builtin.Undefined, ir.GoStringConst("")), value)
}
