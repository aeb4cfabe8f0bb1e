package opt

import (
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
)

// holdRunes is the pass `runes`. It gives each variable that only ever holds a string of one character a twin that
// holds the rune, and has comparisons use the twins. For the script
//
//	"a,b" -> fold(0, { ($ == ",") ? ($@ + 1) ! $@ })
//
// it turns
//
//	each <item> "a,b"
//	  value = (Text(item) == `,`)
//
// into
//
//	each <item> "a,b"
//	  value = (item == ',')
//
// The string itself goes on being made only if something else needs it, and is then never made from the rune. So no
// script gets slower, though making a string of a rune that is not ASCII would allocate.
func holdRunes(in *ir.Instance) {
	r := &runeHolder{twins: findCharacters(in)}
	if len(r.twins) == 0 {
		return
	}
	in.Body = rewriteStatements(in.Body, r.statement)
	removeDeadCode(in)
	// A loop whose character is needed only as a rune ranges over the runes.
	u := usageOf(in)
	in.Body = rewriteStatements(in.Body, func(s *ir.Expr) *ir.Expr {
		if s.Op != ir.OpEach || r.twins[s.Var] == nil || u.reads[s.Var] != 1 || u.reads[r.twins[s.Var]] == 0 {
			return s
		}
		s = ir.Statement(s, s.Args[0], ir.Block(s.Last().Args[1:]...))
		s.Var = r.twins[s.Var]
		return s
	})
}

// runeOf gives the character of a string literal that has exactly one.
func runeOf(e *ir.Expr) (r rune, ok bool) {
	text, isText := e.Bare().Text()
	r, size := utf8.DecodeRuneInString(text)
	return r, isText && size == len(text) && size > 0
}

// givesCharacter tells whether a call gives a string of one character.
func givesCharacter(call *ir.Expr) bool {
	return call.Calls(builtin.ByteAt, builtin.CharAtIndex) ||
		(call.CallsBuiltin("head") || call.CallsBuiltin("tail")) && call.Prim.Builtin.On == ir.String
}

// findCharacters makes a twin for each local variable that is only given characters, or other such variables.
func findCharacters(in *ir.Instance) map[*ir.Var]*ir.Var {
	values, u := map[*ir.Var][]*ir.Expr{}, usageOf(in)
	in.Body.EachStatement(func(s *ir.Expr) {
		for i, v := range writtenInOrder(s) {
			switch {
			case v == nil || v.Type.Kinds != ir.String:
			case s.Op == ir.OpEach:
				values[v] = append(values[v], ir.Const(ir.TextOf("c")))
			case s.Op == ir.OpAssign && len(s.Args) == len(s.Vars) && s.Args[0].Op != ir.OpLambda:
				values[v] = append(values[v], s.Args[i].Bare())
			default:
				values[v] = append(values[v], ir.Nothing)
			}
		}
	})
	for count := -1; count != len(values); {
		count = len(values)
		for v, given := range values {
			if u.captured[v] || slices.Contains(in.Params, v) || slices.ContainsFunc(given, func(value *ir.Expr) bool {
				_, isLiteral := runeOf(value)
				return !isLiteral && !givesCharacter(value) && values[value.Variable()] == nil
			}) {
				delete(values, v)
			}
		}
	}
	twins := map[*ir.Var]*ir.Var{}
	for v := range values {
		twins[v] = &ir.Var{Name: v.Name, Named: v.Named, Mutable: v.Mutable, Type: ir.RuneType}
	}
	return twins
}

type runeHolder struct{ twins map[*ir.Var]*ir.Var }

// asRune gives a string that is known to have one character as a rune, and otherwise nil.
func (r *runeHolder) asRune(e *ir.Expr) *ir.Expr {
	if literal, ok := runeOf(e); ok {
		return ir.RuneConst(literal)
	}
	if twin := r.twins[e.Variable()]; twin != nil {
		return ir.Get(twin)
	}
	if e.Bare().Calls(builtin.ByteAt) {
		return ir.Call(builtin.RuneAt, nil, e.Bare().Args...)
	}
	return nil
}

func (r *runeHolder) statement(s *ir.Expr) *ir.Expr {
	s = rewriteOperands(s, r.comparison)
	result, call := soleTarget(s)
	switch {
	case s.Op == ir.OpEach && r.twins[s.Var] != nil:
		return ir.Statement(s, s.Args[0], ir.Block(setAt(s, r.twins[s.Var], ir.Call(builtin.RuneOf, nil, ir.Get(s.Var))), s.Last()))
	case isPlainAssign(s):
		vars, values := slices.Clone(s.Vars), slices.Clone(s.Args)
		for i, v := range s.Vars {
			if r.twins[v] != nil {
				vars, values = append(vars, r.twins[v]), append(values, r.asRune(s.Args[i]))
			}
		}
		return assignAt(s, vars, values...)
	case r.twins[result] != nil:
		char := &ir.Var{Name: result.Name, Type: result.Type}
		return ir.Block(setAt(s, char, call), assignAt(s, []*ir.Var{result, r.twins[result]}, ir.Get(char), ir.Call(builtin.RuneOf, nil, ir.Get(char))))
	case result != nil && call.Calls(builtin.ToNumber) && r.twins[call.Args[0].Variable()] != nil:
		char := r.asRune(call.Args[0])
		return ifAt(s, isIn("0123456789", char), setAt(s, result, ir.Call(builtin.GoDigit, nil, char)),
			setAt(s, result, calling(call, call.Prim, ir.Call(builtin.CharOf, nil, char))))
	}
	return s
}

// comparison gives a node that compares characters as one that compares their runes.
func (r *runeHolder) comparison(e *ir.Expr) *ir.Expr {
	var a, b *ir.Expr
	op := e.Operator
	switch {
	case e.Calls(builtin.SameText):
		a, op, b = r.asRune(e.Args[0]), "==", r.asRune(e.Args[1])
	case e.CallsBuiltin("contains") && e.Args[0].Op == ir.OpConst && isASCII(e.Args[0].Literal.Text) && r.twins[e.Args[1].Variable()] != nil:
		return isIn(e.Args[0].Literal.Text, r.asRune(e.Args[1]))
	case e.Calls(builtin.HelperFind) && r.twins[e.Args[0].Variable()] != nil:
		return ir.Retyped(e, e.Type, r.asRune(e.Args[0]), e.Args[1])
	case e.Op != ir.OpOperator || !op.Compares():
	case e.Args[0].Calls(builtin.Text):
		a, b = r.asRune(e.Args[0].Args[0]), r.asRune(e.Args[1])
	case e.Args[0].Calls(builtin.CompareText) && e.Args[1].Literal == ir.NumberOf(0):
		a, b = r.asRune(e.Args[0].Args[0]), r.asRune(e.Args[0].Args[1])
	case e.Args[0].Calls(builtin.CompareByte) && e.Args[1].Literal == ir.NumberOf(0):
		a, b = r.asRune(e.Args[0].Args[0]), ir.RuneConst(rune(e.Args[0].Args[1].Literal.Number))
	}
	if a == nil || b == nil || a.Constant && b.Constant {
		return e
	}
	return ir.Binary(a, op, b)
}

func isASCII(text string) bool { return utf8.RuneCountInString(text) == len(text) }

// isIn tests a rune for being one of some ASCII characters.
func isIn(characters string, char *ir.Expr) *ir.Expr {
	var halves [2]uint64
	for _, c := range characters {
		halves[c/64] |= 1 << (c % 64)
	}
	mask := func(half uint64) *ir.Expr {
		return ir.Const(ir.Literal{Kind: ir.GoMask, Text: "0x" + strconv.FormatUint(half, 16)})
	}
	return ir.Call(builtin.InSet, nil, char, mask(halves[0]), mask(halves[1]))
}
