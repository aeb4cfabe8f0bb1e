package main

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/rillc/rillc/runtime/rill"
)

func ExampleLoadPricing() {
	ctx := context.Background()
	rules, err := LoadPricing(ctx, shelf{"lamp": {Price: 40, Stock: 2}}, rill.WithMaxIterations(100))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rules.Shipping(ctx, 20, false))

	_, err = rules.PriceOrder(ctx, PriceOrderOrder{Lines: []PriceOrderOrderLines{{SKU: "lamp", Quantity: 3}}}, false)
	if failure, ok := errors.AsType[*rill.Error](err); ok {
		fmt.Println(failure.Code, failure.Message, failure.Trace[0].File)
	}
	// Output:
	// 4.9 <nil>
	// OUT_OF_STOCK only 2 of lamp left pricing.rill
}
