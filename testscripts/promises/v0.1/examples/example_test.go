package examples_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"time"

	"github.com/rillc/rillc/runtime/rill"
)

func ExampleValue() {
	order := rill.Dict(map[string]rill.Value{
		"id":    rill.String("a1"),
		"items": rill.List(rill.Number(2.5), rill.Number(4)),
	})
	fmt.Println(order)
	if items, ok := order.Get("items"); ok {
		fmt.Println(items.Kind(), items.Items()[0].Number())
	}
	// Output:
	// dict[id: "a1", items: list[2.5, 4]]
	// list 2.5
}

func ExampleValueOf() {
	type item struct {
		UnitPrice float64
		Name      string `json:"title"`
	}
	v, err := rill.ValueOf([]item{{2.5, "pen"}})
	fmt.Println(v, err)
	fmt.Println(v.Interface())

	_, err = rill.ValueOf(make(chan int))
	fmt.Println(err)
	// Output:
	// list[dict[title: "pen", unit_price: 2.5]] <nil>
	// [map[title:pen unit_price:2.5]]
	// RILL-R001: a Go chan int has no counterpart in rill
}

func ExampleValue_Type() {
	v, _ := rill.ValueOf(map[string]any{"name": "Ann", "scores": []int{1, 2}})
	for _, field := range v.Type().Fields {
		fmt.Println(field.Name, field.Type.Kind)
	}
	fmt.Println(v.Type().Fields[1].Type.Elem.Kind)
	// Output:
	// name string
	// scores list
	// number
}

// A script sees this error as #RATE_LIMIT, and `retry` waits for its retry_after.
func ExampleErrorf() {
	var err error = rill.Errorf("RATE_LIMIT", "slow down: %w", fs.ErrPermission).With("retry_after", rill.Duration(2*time.Second))

	if failure, ok := errors.AsType[*rill.Error](err); ok {
		fmt.Println(failure.Code, failure.Message, failure.Payload["retry_after"].Duration())
	}
	fmt.Println(errors.Is(err, fs.ErrPermission))
	// Output:
	// RATE_LIMIT slow down: permission denied 2s
	// true
}

func ExampleValue_Err() {
	fmt.Println(rill.Number(1).Err())
	fmt.Println(rill.Nil().Err())
	// Output:
	// <nil>
	// #NIL: expected value, got nil
}

// A host function gives a Stream, and the script pulls it as this example does.
func ExampleStream() {
	countdown := func(from int) rill.Stream {
		return func(ctx context.Context, yield func(rill.Value) bool) (rill.Value, error) {
			for n := from; n > 0; n-- {
				if !yield(rill.Number(float64(n))) {
					break
				}
			}
			return rill.String("lift-off"), ctx.Err()
		}
	}
	fmt.Println(countdown(2)(context.Background(), func(chunk rill.Value) bool {
		fmt.Println(chunk)
		return true
	}))
	// Output:
	// 2
	// 1
	// lift-off <nil>
}
