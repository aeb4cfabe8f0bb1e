package host

import (
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/rillc/rillc/runtime/rill"
)

// Apply calls back, and is told of a halt.
func (*App) Apply(f func(int) (int, error), n int) (int, error) { return f(n) }

// Negation gives a func, which is a handle to a script.
func (*App) Negation() func(int) (int, error) { return func(n int) (int, error) { return -n, nil } }

// Visit calls back with several arguments, and wants no answer.
func (*App) Visit(f func(...string)) { f("a", "b") }

// Ask calls back a func that may find nothing.
func (*App) Ask(ctx context.Context, f func(context.Context, int) (string, bool)) []bool {
	_, first := f(ctx, 1)
	_, second := f(ctx, 2)
	return []bool{first, second}
}

// Letters gives a stream.
func (*App) Letters() iter.Seq[string] { return slices.Values([]string{"a", "b", "c"}) }

// Breaking gives a stream that fails.
func (*App) Breaking() iter.Seq2[int, error] {
	return func(yield func(int, error) bool) { _ = yield(1, nil) && yield(0, errors.New("cut off")) }
}

// Queue gives a channel.
func (*App) Queue() <-chan int {
	queue := make(chan int, 1)
	queue <- 7
	close(queue)
	return queue
}

// Counted gives a stream with a resolution.
func (*App) Counted() rill.Stream {
	return func(_ context.Context, yield func(rill.Value) bool) (rill.Value, error) {
		yield(rill.Number(1))
		return rill.String("counted"), nil
	}
}

// Feed has a stream inside it.
type Feed struct{ Items iter.Seq[string] }

// Subscribe gives a Feed.
func (a *App) Subscribe() Feed { return Feed{a.Letters()} }

// Drain takes a stream in each form.
func (*App) Drain(plain iter.Seq[float64], fallible iter.Seq2[float64, error], queue <-chan float64) ([]float64, error) {
	all := slices.Collect(plain)
	for x, err := range fallible {
		if err != nil {
			return nil, err
		}
		all = append(all, x)
	}
	for x := range queue {
		all = append(all, x)
	}
	return all, nil
}

// Generated Go cannot spell this type.
type berth struct{ Number int }

// Berths gives a map of a type that is not exported.
//
//nolint:revive // That is the case which it is here for.
func (*App) Berths() map[string]berth { return map[string]berth{"north": {1}, "south": {2}} }

// Arrivals gives a stream of a type that is not exported.
func (*App) Arrivals() iter.Seq[berth] { return slices.Values([]berth{{3}, {4}}) }
