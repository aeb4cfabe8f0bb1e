package compile_test

import (
	"strings"
	"testing"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/compile"
	"github.com/rillc/rillc/ir/irtest"
	"github.com/rillc/rillc/parser"
)

func TestLower(t *testing.T)      { irtest.Pass(t, "lower", ir.Config{}) }
func TestSpecialize(t *testing.T) { irtest.Pass(t, "specialize", ir.Config{}) }

func TestEveryReleasedNameOfAPassIsStillTaken(t *testing.T) {
	const released = `lower specialize fans counts entries enumerate repeats fuse parts shapes statements jumps copies
		inline split splices delay ownership fast rooms steps unused temporaries arithmetic`
	for name := range strings.FieldsSeq(released) {
		if _, ok := compile.PassNamed(name); !ok {
			t.Errorf("%s stands for no pass; give it a row in formerPasses", name)
		}
	}
	for _, name := range compile.Passes() {
		if pass, _ := compile.PassNamed(name); pass != name {
			t.Errorf("the pass %s is hidden by a former name, which stands for %s", name, pass)
		}
	}
}

func TestDescribeGivesNamesAndTypesDespiteErrors(t *testing.T) {
	const source = `list[1, 2] => $sizes
$sizes -> seq(|size| { "{$size}" }) => $labels
(1 + ) => $broken
|unused: string| { $unused.len } => $never_called
$labels.join(",") -> nope::call`
	script, syntaxErrors := parser.Parse("a.rill", []byte(source))
	info, diagnostics := compile.Describe(script, ir.Config{})
	if !parser.HasErrors(syntaxErrors) || !parser.HasErrors(diagnostics) {
		t.Fatalf("the errors are %v and %v", syntaxErrors, diagnostics)
	}
	for _, c := range []struct{ use, definedAt, typ string }{
		{"$sizes ->", "$sizes\n", "list(number)"},
		{"$size}", "size|", "number"},
		{"$labels.join", "$labels\n", "list(string)"},
		{"$unused.len", "unused:", "string"},
	} {
		at := strings.Index(source, c.use)
		definition, _ := info.DefinitionAt(script.File, at)
		if definition == nil || definition.Sites[0].Span.Start != strings.Index(source, c.definedAt) || len(definition.Uses) != 1 {
			t.Errorf("the definition of %s is %+v", c.use, definition)
		}
		if typ, _ := info.TypeAt(script.File, at); typ == nil || typ.String() != c.typ {
			t.Errorf("the type of %s is %v, want %s", c.use, typ, c.typ)
		}
	}
	if method, _ := info.DefinitionAt(script.File, strings.Index(source, "join")); method == nil || method.Builtin.Name != "join" {
		t.Errorf("the definition of .join is %+v", method)
	}
}

func TestVerifyFindsBrokenRules(t *testing.T) {
	for rule, damage := range map[string]func(body *ir.Expr) *ir.Expr{
		"is read before anything writes it": func(body *ir.Expr) *ir.Expr { return ir.Block(body.Args[1:]...) },
		"can run off its end":               func(body *ir.Expr) *ir.Expr { return ir.Block(body.Args[:len(body.Args)-1]...) },
		"leaves a label that it is not in": func(*ir.Expr) *ir.Expr {
			return ir.Block(ir.Statement(&ir.Expr{Op: ir.OpJump, Label: &ir.Label{}}))
		},
		"is too narrow for its value": func(body *ir.Expr) *ir.Expr {
			return ir.Block(ir.Assign(&ir.Var{Type: ir.CountType}, ir.NumberConst(0.5)), body)
		},
		"does not belong in this form": func(body *ir.Expr) *ir.Expr {
			return ir.Block(ir.Set(&ir.Var{Type: ir.AnyType}, ir.NumberConst(1)), body)
		},
	} {
		program, _ := irtest.Compile(t, "a.rill", "json(1).upper", ir.Config{})
		program.Main.Body = damage(program.Main.Body)
		if err := ir.Verify(program); err == nil || !strings.Contains(err.Error(), rule) {
			t.Errorf("want %q, got %v", rule, err)
		}
	}
}
