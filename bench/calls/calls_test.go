package calls

import (
	"context"
	"testing"

	"github.com/expr-lang/expr"
	"github.com/expr-lang/expr/vm"
	lua "github.com/yuin/gopher-lua"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// hostCalls is how many calls of Add one call of sum makes.
const hostCalls = 1000

// engine has the functions of rules.rill, in the quickest way that its API offers. A peer reuses
// one thread or VM, which unlike a loaded rill script is not safe for concurrent use.
type engine struct {
	price func(total float64, rush bool) (float64, error)
	sum   func() (float64, error)
}

var engines = []struct {
	name string
	load func(*testing.B) engine
}{
	{"rillc", func(b *testing.B) engine { return loadRill(context.Background(), b) }},
	{"rillc-cancellable", func(b *testing.B) engine { return loadRill(b.Context(), b) }},
	{"starlark-go", loadStarlark},
	{"gopher-lua", loadLua},
	{"expr", loadExpr},
}

func BenchmarkGoCallsScript(b *testing.B) {
	for _, e := range engines {
		b.Run(e.name, func(b *testing.B) {
			price := e.load(b).price
			b.ReportAllocs()
			for b.Loop() {
				if got, err := price(100, true); got != 155 {
					b.Fatal(got, err)
				}
			}
		})
	}
}

// BenchmarkScriptCallsGo counts a step of the script's loop as part of each call.
func BenchmarkScriptCallsGo(b *testing.B) {
	for _, e := range engines {
		b.Run(e.name, func(b *testing.B) {
			sum := e.load(b).sum
			for b.Loop() {
				if got, err := sum(); got != hostCalls*(hostCalls-1)/2 {
					b.Fatal(got, err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/hostCalls, "ns/call")
		})
	}
}

func check(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

func loadRill(ctx context.Context, b *testing.B) engine {
	rules, err := LoadRules(ctx)
	check(b, err)
	return engine{
		price: func(total float64, rush bool) (float64, error) { return rules.Price(ctx, total, rush) },
		sum:   func() (float64, error) { return rules.Sum(ctx, hostCalls) },
	}
}

func loadStarlark(b *testing.B) engine {
	const source = `
def price(total, rush):
    return total * 1.5 + 5 if rush else total

def sum(calls):
    total = 0.0
    for i in range(calls):
        total = add(total, i)
    return total
`
	add := starlark.NewBuiltin("add", func(_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
		x, _ := starlark.AsFloat(args[0])
		y, _ := starlark.AsFloat(args[1])
		return starlark.Float(Add(x, y)), nil
	})
	thread := new(starlark.Thread)
	globals, err := starlark.ExecFileOptions(&syntax.FileOptions{}, thread, "rules.star", source, starlark.StringDict{"add": add})
	check(b, err)
	call := func(fn starlark.Value, args ...starlark.Value) (float64, error) {
		result, err := starlark.Call(thread, fn, args, nil)
		number, _ := starlark.AsFloat(result)
		return number, err
	}
	price, sum := globals["price"], globals["sum"]
	return engine{
		price: func(total float64, rush bool) (float64, error) {
			return call(price, starlark.Float(total), starlark.Bool(rush))
		},
		sum: func() (float64, error) { return call(sum, starlark.MakeInt(hostCalls)) },
	}
}

func loadLua(b *testing.B) engine {
	const source = `
function price(total, rush)
  if rush then return total * 1.5 + 5 end
  return total
end

function sum(calls)
  local total, add = 0, add
  for i = 0, calls - 1 do total = add(total, i) end
  return total
end
`
	state := lua.NewState()
	b.Cleanup(state.Close)
	state.SetGlobal("add", state.NewFunction(func(s *lua.LState) int {
		s.Push(lua.LNumber(Add(float64(s.CheckNumber(1)), float64(s.CheckNumber(2)))))
		return 1
	}))
	check(b, state.DoString(source))
	call := func(fn lua.LValue, args ...lua.LValue) (float64, error) {
		if err := state.CallByParam(lua.P{Fn: fn, NRet: 1, Protect: true}, args...); err != nil {
			return 0, err
		}
		number := state.ToNumber(-1)
		state.Pop(1)
		return float64(number), nil
	}
	price, sum := state.GetGlobal("price"), state.GetGlobal("sum")
	return engine{
		price: func(total float64, rush bool) (float64, error) {
			return call(price, lua.LNumber(total), lua.LBool(rush))
		},
		sum: func() (float64, error) { return call(sum, lua.LNumber(hostCalls)) },
	}
}

func loadExpr(b *testing.B) engine {
	type env struct {
		Total float64
		Rush  bool
		Calls int
	}
	price, err := expr.Compile("Rush ? Total * 1.5 + 5 : Total", expr.Env(&env{}))
	check(b, err)
	add := expr.Function("add", func(args ...any) (any, error) { return Add(args[0].(float64), float64(args[1].(int))), nil })
	sum, err := expr.Compile("reduce(0..Calls-1, add(#acc, #), 0.0)", expr.Env(&env{}), add)
	check(b, err)
	machine, shared := new(vm.VM), &env{Calls: hostCalls}
	run := func(program *vm.Program) (float64, error) {
		result, err := machine.Run(program, shared)
		number, _ := result.(float64)
		return number, err
	}
	return engine{
		price: func(total float64, rush bool) (float64, error) {
			shared.Total, shared.Rush = total, rush
			return run(price)
		},
		sum: func() (float64, error) { return run(sum) },
	}
}
