package opt

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// If every key of a table is written as "{$n}" or "{$x},{$y}", with the same text around the numbers, the table
// holds the numbers. Package typed explains. This file finds such keys, and keeps their text from being made.

// templateKey is a variable whose only value is such a text.
type templateKey struct {
	// pieces is the text around the numbers, and numbers has a variable for each, written where the text was.
	pieces  []string
	numbers []*ir.Var
	// uses has the web of each table that it is a key of. Cheap counts its reads that need no text, or only in a halt.
	uses  []*web
	cheap int
	reads int
}

// noTemplate stands for keys that are not all written with one template.
var noTemplate = []string{}

// findTemplateKeys fills layouts.templateKeys for one instance.
func (l *layouts) findTemplateKeys(in *ir.Instance) {
	u := usageOf(in)
	in.Body.EachStatement(func(s *ir.Expr) {
		if v, call := soleTarget(s); v != nil && call.Calls(builtin.Interpolate) && u.writes[v] == 1 && !u.captured[v] {
			if key := templateKeyOf(argumentsOf(call)); key != nil {
				key.reads, l.templateKeys[v] = u.reads[v], key
			}
		}
	})
	in.Body.Walk(func(e *ir.Expr) bool {
		if e.Op != ir.OpThrow && !e.Calls(builtin.IsReserved) {
			return !e.Constant
		}
		e.Visit(func(part *ir.Expr) {
			if key := l.templateKeys[part.Var]; part.Op == ir.OpGet && key != nil {
				key.cheap++
			}
		})
		return false
	})
}

func templateKeyOf(parts []*ir.Expr) *templateKey {
	key := &templateKey{pieces: []string{""}}
	for _, part := range parts {
		if text, isLiteral := part.Text(); isLiteral {
			key.pieces[len(key.pieces)-1] += text
		} else if layout := part.Type.Layout(); layout == ir.Int || layout == ir.Float {
			key.pieces, key.numbers = append(key.pieces, ""), append(key.numbers, &ir.Var{Name: "key", Type: part.Type})
		} else {
			return nil
		}
	}
	// Two numbers can be told apart only if something that no number has stands between them.
	if len(key.numbers) == 1 || len(key.numbers) == 2 && strings.Trim(key.pieces[1], "0123456789+-.e") != "" {
		return key
	}
	return nil
}

// joinTemplates gives the template of the keys of both sides. Nil stands for no keys at all.
func joinTemplates(a, b []string) []string {
	switch {
	case a == nil:
		return b
	case b == nil || slices.Equal(a, b):
		return a
	}
	return noTemplate
}

// noteKey records a key that is used with the tables of a web.
func (f *flowFinder) noteKey(table *web, key *ir.Expr) {
	pieces := noTemplate
	if known := f.templateKeys[key.Variable()]; known != nil {
		pieces, known.uses = known.pieces, append(known.uses, table)
	}
	table.root().template = joinTemplates(table.root().template, pieces)
}

// usesNumbers tells whether some table holds the numbers of a key, and needsText whether anything needs its text.
func (key *templateKey) usesNumbers() bool { return slices.ContainsFunc(key.uses, (*web).hasTemplate) }

func (key *templateKey) needsText() bool {
	return key.cheap+len(key.uses) != key.reads || slices.ContainsFunc(key.uses, func(w *web) bool { return !w.hasTemplate() })
}

func (w *web) hasTemplate() bool { return w.root().held.Storage != nil && len(w.root().template) > 0 }

// arguments gives the template and the two numbers, as the runtime takes them.
func (key *templateKey) arguments() []*ir.Expr {
	var pieces []*ir.Expr
	for _, piece := range key.pieces {
		pieces = append(pieces, ir.Const(ir.TextOf(piece)))
	}
	args := []*ir.Expr{ir.Call(builtin.UniformList, nil, pieces...), ir.Get(key.numbers[0]), ir.NumberConst(0)}
	if len(key.numbers) > 1 {
		args[2] = ir.Get(key.numbers[1])
	}
	return args
}

// makeKey rewrites the statement that makes the text of a key. A text that nothing needs is made only where it might
// pass the limit on size.
func (r *rewriter) makeKey(s *ir.Expr, key *templateKey) {
	call, numbers := r.boxedForm(s.Args[0]), key.numbers
	args := slices.Clone(call.Args)
	for i, part := range args {
		if part.Type.Kinds == ir.Number {
			r.set(numbers[0], part)
			args[i], numbers = ir.Get(numbers[0]), numbers[1:]
		}
	}
	call = calling(call, call.Prim, args...)
	if key.needsText() {
		r.set(s.Vars[0], call)
		return
	}
	r.branch(ir.Call(builtin.KeyMayBeTooLarge, nil, args[0], ir.GoIntConst(len(strings.Join(key.pieces, "")))), func() { r.perform(call) }, nil)
}

// textless gives the key that v is, if its text is not made.
func (r *rewriter) textless(v *ir.Var) *templateKey {
	if key := r.templateKeys[v]; key != nil && key.usesNumbers() && !key.needsText() {
		return key
	}
	return nil
}
