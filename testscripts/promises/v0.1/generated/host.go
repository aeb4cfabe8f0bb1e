// Package generated holds scripts, and the Go that release 0.1 generated from them with
//
//	rillc gen --host app=.App typed.rill values.rill control.rill
//
// That Go is never generated again.
package generated

import (
	"context"
	"io/fs"
	"iter"
	"slices"
	"time"

	"github.com/rillc/rillc/runtime/rill"
)

// App is a host with a method for each way of passing a value.
type App struct{}

// Item has a field of each sort.
type Item struct {
	ID    int64
	Name  string   `json:"title"`
	Note  *string  `json:"note,omitempty"`
	Tags  []string `json:"tags"`
	Sizes [2]uint8
	Ready bool
	Rates map[string]float32
}

// Renew takes and gives a struct.
func (App) Renew(item Item) *Item {
	item.ID++
	return &item
}

// Sum is variadic.
func (App) Sum(numbers ...int) (sum int) {
	for _, n := range numbers {
		sum += n
	}
	return sum
}

// LargeID gives an integer that a float64 would round.
func (App) LargeID() int64 { return 1<<53 + 1 }

// Later takes and gives times.
func (App) Later(at time.Time, wait time.Duration) time.Time { return at.Add(wait) }

// Embed takes a string and gives a vector.
func (App) Embed(text string) []float32 { return []float32{float32(len(text)), 4} }

// Echo takes and gives anything.
func (App) Echo(x any) any { return x }

// Kind takes an invalid value too.
func (App) Kind(v rill.Value) string { return string(v.Kind()) }

// Load fails in three ways.
func (App) Load(_ context.Context, key string) (string, error) {
	switch key {
	case "missing":
		return "", fs.ErrNotExist
	case "busy":
		return "", rill.Errorf("RATE_LIMIT", "slow down").With("retry_after", rill.Duration(time.Millisecond))
	case "broken":
		panic("broken")
	}
	return key, nil
}

// Apply calls back.
func (App) Apply(f func(int) (int, error), n int) (int, error) { return f(n) }

// Letters gives a stream.
func (App) Letters() iter.Seq[string] { return slices.Values([]string{"a", "b"}) }

// Queue gives a channel.
func (App) Queue() <-chan int {
	queue := make(chan int, 1)
	queue <- 7
	close(queue)
	return queue
}

// Counted gives a stream with a resolution.
func (App) Counted() rill.Stream {
	return func(_ context.Context, yield func(rill.Value) bool) (rill.Value, error) {
		yield(rill.Number(1))
		return rill.String("counted"), nil
	}
}

// Drain takes a stream.
func (App) Drain(items iter.Seq[float64]) []float64 { return slices.Collect(items) }
