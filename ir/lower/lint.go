package lower

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/parser"
	"github.com/rillc/rillc/runtime/rt"
)

// foreignNameHints maps the words of other languages, and of older rill, to what to write.
var foreignNameHints = map[string]string{
	"each":     "`each` is now seq: write `-> seq({ … })`",
	"map":      "`map` is now fan, or seq to keep to one item at a time: write `-> seq({ … })`",
	"reduce":   "write `-> fold(seed, { $@ + $ })`",
	"fn":       "write a closure as `|x: number| { … }`",
	"if":       "write `(condition) ? then ! otherwise`",
	"else":     "write `(condition) ? then ! otherwise`",
	"for":      "write `$items -> seq({ … })`, or `range(0, n) -> seq({ … })`",
	"null":     "rill has no null: use `??` for what is missing, or `nil` in an :optional function",
	"None":     "rill has no null: use `??` for what is missing, or `nil` in an :optional function",
	"True":     "write `true`",
	"False":    "write `false`",
	"print":    "write `log(value)`",
	"len":      "write `$value.len`",
	"str":      "write `$value -> string`",
	"throw":    "write `raise(\"why\")`, or `error \"why\"` to end the run",
	"try":      "write `guard { … }`, then test the result with `.!`",
	"catch":    "write `guard { … }`, then test the result with `.!`",
	"continue": "write `return` to end one step of seq",
	"and":      "write `&&`",
	"or":       "write `||`",
	"not":      "write `!`",
}

type fileLine struct {
	file *parser.File
	line int
}

// warnOfUnknownFunction is silent about the words that follow a foreign name, as in `for x in y`.
func (l *lowerer) warnOfUnknownFunction(n *parser.Call) {
	line, _ := l.file.Position(n.Start)
	if here := (fileLine{l.file, line}); l.warnOfNewerSyntax(n) {
		l.foreign[here] = true
	} else if !l.foreign[here] {
		l.foreign[here] = foreignNameHints[n.Name] != ""
		l.warn(n, "RILL-R006", "there is no function `"+n.Name+"`", l.unknownFunctionHint(n.Name))
	}
}

// warnOfNewerSyntax warns of a form of rill 0.24 that reads as a call today. A `map(` is that of 0.18.
func (l *lowerer) warnOfNewerSyntax(n *parser.Call) bool {
	after := l.file.Text[min(n.Start+len(n.Name), len(l.file.Text)):]
	message, hint, found := parser.NewerSyntax(n.Name, after[:min(1, len(after))])
	if !found || n.Name == "map" && n.Parens {
		return false
	}
	l.warn(parser.Span{Start: n.Start, End: n.Start + len(n.Name)}, "RILL-R006", message, hint)
	parser.Walk(n, func(part parser.Node) bool {
		if param, ok := part.(*parser.Call); ok {
			l.newerParams[param.Name] = true
		}
		return true
	})
	return true
}

// foreignModules is what other languages keep their functions in.
var foreignModules = map[string]bool{"Math": true, "math": true, "JSON": true, "Object": true, "Number": true, "Array": true, "np": true}

// checkForeignModule warns of Math.round(x) and its like, in place of the warning that Math is no function.
func (l *lowerer) checkForeignModule(n *parser.Member) {
	module, ok := n.Receiver.(*parser.Call)
	if !ok || module.Parens || len(l.candidates(module.Name)) > 0 {
		return
	}
	hint := rt.HintForName(n.Name)
	switch space := strings.ToLower(module.Name); {
	case l.builtinNamed(space+"::"+n.Name) != nil || l.hostNamed(module.Name).Func(n.Name) != nil:
		hint = "write " + space + "::" + n.Name + "(…)"
	case hint == "" && foreignModules[module.Name]:
		hint = "docs/library.md lists the functions, which need no module"
	}
	line, _ := l.file.Position(module.Start)
	if here := (fileLine{l.file, line}); hint != "" && !l.foreign[here] && !l.isKnownName(module.Name) {
		l.foreign[here] = true
		l.warn(module, "RILL-R006", "there is no function `"+module.Name+"."+n.Name+"`", hint)
	}
}

func (l *lowerer) isKnownName(name string) bool {
	return l.isFunctionName(name) || slices.Contains(specialFunctions, name)
}

func (l *lowerer) unknownFunctionHint(name string) string {
	if hint := foreignNameHints[name]; hint != "" {
		return hint
	}
	if len(l.candidates(name)) > 0 {
		return "a variable is written with its $: $" + name
	}
	if len(builtin.Methods(name)) > 0 {
		return "it is a method: write `-> ." + name + "`"
	}
	for _, host := range l.config.Hosts {
		if host.Func(name) != nil {
			return "did you mean " + host.Name + "::" + name + "?"
		}
	}
	if hint := rt.HintForName(name); hint != "" {
		return hint
	}
	names := slices.Clone(specialFunctions)
	for kind := range (ir.Valid &^ ir.Handle).Each() {
		names = append(names, kind.String())
	}
	for _, row := range builtin.Functions() {
		names = append(names, row.Name)
	}
	return didYouMean("", name, names, "a closure is called as $"+name+"(…), and a host function as host::"+name+"(…)")
}

// checkDefault warns of a capture that ?? swallows, and words the warning for a left side that
// inference shows to be a number or a bool.
func (l *lowerer) checkDefault(n *parser.Default) func(*ir.Type) (id, message, hint string) {
	fallback := n.Fallback
	if chain, ok := fallback.(*parser.Chain); ok {
		if capture, ok := chain.Stages[len(chain.Stages)-1].(*parser.Capture); ok {
			l.warn(capture, "RILL-W001", "this capture is part of the fallback, so it runs only when the left side is vacant",
				"write `(value ?? fallback) => $"+capture.Name+"`")
		}
		fallback = chain.Head
	}
	if l.config.KeepZero {
		return nil
	}
	const hint = "?? replaces 0, false and \"\" too; test with .?field, or .! for a failure"
	if literal, ok := fallback.(*parser.Bool); ok && literal.Value {
		if _, isAccess := n.Value.(*parser.Member); isAccess && l.fallbacks[n.Value].spare == nil {
			l.warn(n, "RILL-W002", "`?? true` replaces false as well, so the result is never false", hint)
			return nil
		}
	}
	if _, isAccess := n.Value.(*parser.Member); magnitude(fallback) == 0 || !isAccess && !isNamedVariable(n.Value) {
		return nil
	}
	if literal, ok := fallback.(*parser.Bool); ok && !literal.Value {
		return nil
	}
	return func(got *ir.Type) (string, string, string) {
		zero := map[ir.Kinds]string{ir.Number: "0", ir.Bool: "false"}[got.Kinds]
		return "RILL-W002", "the left side is always " + WithArticle(got.Kinds) + ", so ?? can only replace a legitimate " + zero, hint
	}
}

// checkInterpolation warns of a regular expression's {3}.
func (l *lowerer) checkInterpolation(n *parser.String) {
	for i, part := range n.Exprs {
		l.checkRemoteCall(part, "the text gets a closure")
		before := n.Text[i]
		afterClass := len(before) >= 2 && before[len(before)-2] == '\\' || strings.HasSuffix(before, "]") || strings.HasSuffix(before, ")")
		if _, ok := part.(*parser.Number); ok && afterClass {
			count := l.file.Text[part.Extent().Start:part.Extent().End]
			l.warn(part, "RILL-W003", "{"+count+"} is an interpolation here, not a repeat count", "double the braces: {{"+count+"}}")
		}
	}
}

// checkCallOnNewLine warns of a variable on its own, with what look like its arguments on the next line.
func (l *lowerer) checkCallOnNewLine(n *parser.Variable) {
	next := strings.TrimLeft(l.file.Text[n.End:], " \t\r\n")
	if start := len(l.file.Text) - len(next); strings.HasPrefix(next, "(") && isNamedVariable(n) {
		l.warn(parser.Span{Start: start, End: start + 1}, "RILL-W005",
			"this ( reads like a call of $"+n.Name+", but starts a statement, so the line before does nothing",
			"put the ( on that line if a call is meant, or else remove that line")
	}
}

// checkStatement warns of a guard or a variable whose value is never looked at, and of a next
// statement that reads as part of this one.
func (l *lowerer) checkStatement(n, next parser.Expr) {
	const message, hint = "the result of this guard is never looked at, so a failure goes unnoticed",
		"test it with .! or give it a fallback with ??; to ignore failures, write pass<on_error: #IGNORE> { … }"
	if start := next.Extent().Start; start == n.Extent().End && start > 0 {
		l.warn(next, "RILL-W015", "this starts a new statement, though it touches the one before",
			"end the line here. A capture takes a plain name, and a program's arguments are $[0], $[1] and so on")
	}
	l.checkRemoteCall(n, "it does nothing")
	switch n := n.(type) {
	case *parser.Variable:
		l.checkCallOnNewLine(n)
	case *parser.Guard:
		l.warn(keywordOf(n), "RILL-W006", message, hint)
	case *parser.Chain:
		capture, captured := n.Stages[0].(*parser.Capture)
		if guard, ok := n.Head.(*parser.Guard); ok && captured && len(n.Stages) == 1 {
			l.atEnd(func() {
				if !l.scope.Own(capture.Name).Read {
					l.warn(keywordOf(guard), "RILL-W006", message, hint)
				}
			})
		}
	}
}

func keywordOf(n *parser.Guard) parser.Span {
	return parser.Span{Start: n.Start, End: n.Start + len("guard")}
}
