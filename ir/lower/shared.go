package lower

import (
	"cmp"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/ir/resolve"
	"github.com/rillc/rillc/parser"
)

// A task that is interrupted shows how far it had come by the calls that it has deferred, and by the variables that it shares
// with deferred calls and async work. A journal places an interruption by marks, so under Config.Journaled each `defer` gets one,
// and so does each use of such a variable that can race. They are put in here because every build lowers alike.

// sharing is what is known of the uses of one variable.
type sharing struct {
	// reads are those from other functions and tasks.
	reads, writes []sharedUse
	// early is set if such a read may come before the first capture.
	early bool
}

type sharedUse struct {
	site *ir.Site
	expr *ir.Expr
}

func (l *lowerer) sharingOf(b *resolve.Binding) *sharing {
	if l.shared[b] == nil {
		l.shared[b] = new(sharing)
	}
	return l.shared[b]
}

// noteRead notes a read of a variable, if it is made at another time than its scope's own statements.
func (l *lowerer) noteRead(c resolve.Candidate, read *ir.Expr) {
	if l.config.Journaled && (c.Scope.Func != l.fn || !l.runsInOrderWith(c.Scope)) {
		s := l.sharingOf(c.Binding)
		s.reads, s.early = append(s.reads, sharedUse{expr: read}), s.early || !c.Certain
	}
}

// noteWrite notes a capture, and returns it.
func (l *lowerer) noteWrite(n *parser.Capture, b *resolve.Binding, write *ir.Expr) *ir.Expr {
	if l.config.Journaled {
		s := l.sharingOf(b)
		s.writes = append(s.writes, sharedUse{site: l.site(n), expr: write})
	}
	return write
}

// markShared puts the marks in, once all uses are known. Only async work can be between two reads while the variable changes.
func (l *lowerer) markShared() {
	for b, s := range l.shared {
		changes := b.Captures > 1
		if len(s.reads) == 0 || len(s.writes) == 0 || !l.features.Async && !l.hasDefers || !changes && !s.early {
			continue
		}
		uses := s.writes
		if l.features.Async && changes {
			uses = append(uses, s.reads...)
		}
		for _, use := range uses {
			// A read has no place of its own here, so a halt at its mark names the capture.
			plain, site := *use.expr, cmp.Or(use.site, s.writes[0].site)
			*use.expr = *seq(&ir.Expr{Op: ir.OpPrim, Prim: builtin.PassShared, Site: site}, &plain)
		}
	}
}
