// Pricing is the example service as release 0.1 had it, with the Go that the release generated.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"log"
	"net/http"
	"time"

	"github.com/rillc/rillc/runtime/rill"
)

func main() {
	address := flag.String("listen", "localhost:8080", "the `address` to serve on")
	flag.Parse()
	rules, err := LoadPricing(context.Background(), shelf{"pen": {Price: 2.5, Stock: 100}, "lamp": {Price: 40, Stock: 2}})
	if err != nil {
		log.Fatal(err)
	}
	server := &http.Server{Addr: *address, Handler: routes(rules), ReadTimeout: 5 * time.Second}
	log.Fatal(server.ListenAndServe())
}

var statuses = map[string]int{
	"INVALID_INPUT": http.StatusBadRequest,
	"NOT_FOUND":     http.StatusNotFound,
	"OUT_OF_STOCK":  http.StatusConflict,
	"TIMEOUT":       http.StatusGatewayTimeout,
}

func routes(rules *PricingScript) http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("POST /quote", func(w http.ResponseWriter, r *http.Request) {
		var order PriceOrderOrder
		if err := json.NewDecoder(http.MaxBytesReader(w, r.Body, 1<<16)).Decode(&order); err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		ctx, cancel := context.WithTimeout(r.Context(), 2*time.Second)
		defer cancel()
		quote, err := rules.PriceOrder(ctx, order, r.URL.Query().Get("rush") == "true")
		if err != nil {
			fail(w, err)
			return
		}
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(quote) // a client that has gone needs no answer
	})
	return mux
}

// fail tells the client only of the failures that the rules mean it to see.
func fail(w http.ResponseWriter, err error) {
	if failure, ok := errors.AsType[*rill.Error](err); ok && statuses[failure.Code] != 0 {
		http.Error(w, failure.Message, statuses[failure.Code])
		return
	}
	log.Print(err)
	http.Error(w, "the order could not be priced", http.StatusInternalServerError)
}
