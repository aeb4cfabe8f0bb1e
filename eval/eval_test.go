package eval_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rillc/rillc/eval"
	"github.com/rillc/rillc/runtime/rill"
)

type order struct {
	ID    string   `json:"id"`
	Cents int64    `json:"cents"`
	Tags  []string `json:"tags"`
	Next  *order   `json:"next,omitempty"`
}

var shop = []eval.Option{
	eval.Func("shop::orders", func(context.Context) ([]order, error) {
		return []order{{ID: "a", Cents: 250}, {ID: "b", Cents: 900}}, nil
	}, "Lists the orders."),
	eval.Func("shop::echo", func(o order) order { return o }),
	eval.Func("shop::find", func(string) *order { return nil }, "Finds an order.", "id"),
	eval.Func("shop::total", func(first int8, rest ...float64) float64 { return float64(first) + rest[0] + rest[1] }),
	eval.Func("shop::stock", func(counts map[string]uint) bool { return counts["a"] == 1 }),
	eval.Func("shop::wait", func(d time.Duration, at time.Time) time.Time { return at.Add(d) }),
	eval.Func("shop::gone", func() error { return fs.ErrNotExist }),
	eval.Func("shop::crash", func() { panic("oh") }),
	eval.Func("shop::apply", func(ctx context.Context, f rill.Value) (rill.Value, error) { return f.Call(ctx, rill.Int(20)) }),
}

func compile(t testing.TB, source string, options ...eval.Option) *eval.Program {
	t.Helper()
	program, err := eval.Compile(t.Context(), source, append(options, shop...)...)
	if err != nil {
		t.Fatalf("%s: %v", source, err)
	}
	return program
}

func outcome(v rill.Value, err error) string {
	if halt, ok := errors.AsType[*rill.Error](err); ok {
		return "#" + halt.Code + " " + halt.Message
	}
	return v.String()
}

func TestGrantedFunctions(t *testing.T) {
	for source, want := range map[string]string{
		`shop::orders() -> max({ $.cents }) -> .id`:                                      "b",
		`shop::orders() -> fan({ shop::echo($).cents }) -> sum`:                          "1150",
		`shop::echo(dict[id: "a", cents: 1, next: dict[id: "b", cents: 2]]).next.cents`:  "2",
		`shop::echo(dict[id: "a", cents: 9007199254740993]).cents`:                       "9007199254740993",
		`shop::echo(dict[id: "a", cents: 1.5])`:                                          `#RILL_R001 shop::echo: parameter arg1: key "cents"`,
		`shop::find("a") ?? "none"`:                                                      "none",
		`shop::total(1, 2, 0.5)`:                                                         "3.5",
		`shop::total(300, 2, 0.5)`:                                                       "#RILL_R001 shop::total: parameter arg1",
		`shop::stock(dict[a: 1])`:                                                        "true",
		`shop::wait(duration(...dict[hours: 1]), datetime("2026-01-01T00:00:00Z")).hour`: "1",
		`shop::gone()`:                "#NOT_FOUND",
		`shop::crash()`:               "#R999",
		`shop::apply(|n| { $n + 1 })`: "21",
		`"x" -> .repeat(1000000) -> .repeat(268) -> .len`: "#RILL_X021",
	} {
		if got := outcome(compile(t, source).Run(t.Context(), nil)); !strings.HasPrefix(got, want) {
			t.Errorf("%s gives %s, want %s", source, got, want)
		}
	}
}

func TestCallsHasWhatAScriptReachesThroughAValue(t *testing.T) {
	for _, source := range []string{"use<ext:shop> => $s\n$s.gone()", "use<ext:shop.gone> => $f\n$f()", "|| { shop::gone() } => $f\n1"} {
		if calls := compile(t, source).Calls(); !slices.Contains(calls, "shop::gone") {
			t.Errorf("%s can call only %v", source, calls)
		}
	}
}

func TestRefusals(t *testing.T) {
	for source, want := range map[string]string{
		"shop::gone()\nshop::orders() -> sum({ $.cnts })": "script:2:",
		"shop::find(7)":    "RILL-X031",
		"shop::fnid(\"\")": "shop::find",
		"fs::read(\"a\")":  "granted only shop::",
		"list[1,":          "RILL-P",
		strings.Repeat("1\n", eval.MaxSourceSize): "the limit is 65536",
	} {
		_, err := eval.Compile(t.Context(), source, append(shop, eval.Strict())...)
		if _, refused := errors.AsType[*eval.CompileError](err); !refused || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want a refusal with %q", source, err, want)
		}
	}
}

func TestAFunctionThatCannotBeGrantedIsNamed(t *testing.T) {
	for want, option := range map[string]eval.Option{
		"parameter arg1: chan int": eval.Func("a::b", func(chan int) {}),
		"result: sync.Mutex":       eval.Func("a::b", func() *sync.Mutex { return nil }),
		"host::function":           eval.Func("b", func() {}),
		"not a function":           eval.Func("a::b", nil),
		"granted twice":            shop[0],
	} {
		if _, err := eval.Compile(t.Context(), "1", shop[0], option); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// endsAfter is a context that ends once it has been asked a number of times.
type endsAfter struct {
	context.Context
	left int
}

func (c *endsAfter) Err() error {
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCompilingStopsWhereverItsContextEnds(t *testing.T) {
	source, stops := strings.Repeat("list[1, 2] -> seq({ $ * 2 }) -> log\n", 5), 0
	for ; ; stops++ {
		_, err := eval.Compile(&endsAfter{t.Context(), stops}, source)
		if err == nil {
			break
		}
		if !errors.Is(err, context.Canceled) {
			t.Fatal(err)
		}
	}
	if stops < 20 {
		t.Errorf("the context was asked only %d times", stops)
	}
}

func TestAnEndlessRunObeysItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	program := compile(t, "app::stop()\n0 -> while (true) do { $ + 1 }", eval.Func("app::stop", func() { go cancel() }))
	if _, err := program.Run(ctx, nil, rill.WithMaxIterations(math.MaxInt)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestLoadedClosuresRunInManyGoroutines(t *testing.T) {
	program := compile(t, "$ => $base\n|n: number| { ($n < 2) ? ($n + $base) ! ($fib($n - 1) + $fib($n - 2)) } => $fib")
	script, err := program.Load(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			if got := outcome(script.Call(t.Context(), "fib", 15)); got != "1597" {
				t.Errorf("got %s", got)
			}
		})
	}
	group.Wait()
	mistyped, missing := outcome(script.Call(t.Context(), "fib", "a")), outcome(script.Call(t.Context(), "base"))
	_ = script.Close()
	if closed := outcome(script.Call(t.Context(), "fib", 1)); !strings.HasPrefix(mistyped, "#RILL_R001") ||
		!strings.HasPrefix(missing, "#NOT_FOUND") || !strings.HasPrefix(closed, "#DISPOSED") {
		t.Errorf("got %s, %s and %s", mistyped, missing, closed)
	}
}

func ExampleCompile() {
	greet := eval.Func("app::greet", func(name string) string { return "Hello, " + name }, "Greets a person.", "name")
	fmt.Print(eval.Describe(greet))
	program, err := eval.Compile(context.Background(), "$ -> app::greet -> .upper", greet, eval.Strict())
	if err != nil {
		fmt.Println(err)
		return
	}
	result, err := program.Run(context.Background(), "world")
	fmt.Println(program.Calls(), result, err)
	// Output:
	// # Greets a person.
	// app::greet(name: string): string
	// [app::greet] HELLO, WORLD <nil>
}

func FuzzCompileAndRun(f *testing.F) {
	isBug := regexp.MustCompile("internal error|runtime error|machine: ")
	f.Add("shop::orders() -> fan({ $.cents * 2 }) -> sum")
	f.Add("|n| { $n < 1 ? 0 ! $f($n - 1) } => $f\nguard { $f(9) } ?? \"{1}\"")
	f.Fuzz(func(t *testing.T, source string) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		program, err := eval.Compile(ctx, source, shop...)
		if err == nil {
			_, err = program.Run(ctx, nil, rill.WithLog(nil), rill.WithAsyncErrors(nil), rill.WithMaxAllocation(8<<20))
		}
		if err != nil && isBug.MatchString(err.Error()) && !isBug.MatchString(source) {
			t.Fatal(err)
		}
	})
}

func BenchmarkSourceToResult(b *testing.B) {
	for name, source := range map[string]string{
		"sum": "1 + 2",
		"fifty lines": strings.Repeat("shop::orders() -> filter({ $.cents > 300 }) => $large\n$large -> sum({ $.cents }) => $total\n"+
			"($total > 500) ? \"high\" ! \"low\" => $level\n\"{$level}: {$total}\" => $line\n$line -> .upper\n", 10),
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := compile(b, source).Run(b.Context(), nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkWorkloads gives the time of one round of each of the benchmarks' workloads.
func BenchmarkWorkloads(b *testing.B) {
	paths, _ := filepath.Glob("../bench/workloads/*.rill")
	for _, path := range paths {
		b.Run(strings.TrimSuffix(filepath.Base(path), ".rill"), func(b *testing.B) {
			source, err := os.ReadFile(path)
			if err != nil {
				b.Fatal(err)
			}
			program := compile(b, string(source))
			b.ResetTimer()
			if _, err := program.Run(b.Context(), []int{b.N}, rill.WithMaxAllocation(0)); err != nil {
				b.Fatal(err)
			}
		})
	}
}
