package suite

import (
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
	"github.com/rillc/rillc/runtime/rt/goname"
)

const (
	libraryName = "test"
	// runnerName is the host of what only joined and probed trees call. No script can spell it.
	runnerName = "(runner)"
	// goPrefix and the name of a function of package testrun make its name in the binary.
	goPrefix = "testrun_"
)

// Library describes the functions of test::.
func Library() *ir.Host {
	const runs = ir.Waits | ir.Calls
	run := row("run", runs, ir.Anything, param("args", ir.List|ir.Unset))
	run.Fallible = true
	return &ir.Host{Name: libraryName, Funcs: []*ir.HostFunc{
		row("calls", 0, ir.List, param("name", ir.String)),
		row("clock", 0, ir.Bool, param("now", ir.Datetime)),
		row("context", 0, ir.Bool, param("key", ir.String), param("value", ir.Valid)),
		row("equal", 0, ir.Bool, param("got", ir.Anything), param("want", ir.Anything)),
		row("fake", runs, ir.Bool, param("name", ir.String), param("closure", ir.Closure)),
		row("halts", runs, ir.Invalid, param("body", ir.Closure)),
		row("logs", 0, ir.List),
		run,
		row("sleep", ir.Waits, ir.Bool, param("length", ir.Duration)),
	}}
}

func runner() *ir.Host {
	return &ir.Host{Name: runnerName, Funcs: []*ir.HostFunc{
		row("case", ir.Waits|ir.Calls, ir.Bool, param("name", ir.String), param("test", ir.Anything)),
		row("hit", 0, ir.Bool, param("probe", ir.Number)),
	}}
}

func runnerCall(at parser.Span, name string, args ...parser.Expr) parser.Expr {
	return &parser.Call{Span: at, Name: runnerName + "::" + name, Args: args, Parens: true}
}

func row(name string, effects ir.Effects, result ir.Kinds, params ...ir.BuiltinParam) *ir.HostFunc {
	return &ir.HostFunc{Builtin: ir.Builtin{
		Name: name, Go: goPrefix + goname.Exported(name), Params: params, Result: ir.Result{Kinds: result},
		Effects: ir.Threaded | ir.Halts | ir.Observable | effects,
	}}
}

func param(name string, kinds ir.Kinds) ir.BuiltinParam {
	return ir.BuiltinParam{Name: name, Kinds: kinds}
}
