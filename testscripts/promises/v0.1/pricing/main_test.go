package main

import (
	"context"
	"errors"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

// fakeCatalog is a shelf with two products that misbehave.
type fakeCatalog struct{ shelf }

func (f fakeCatalog) Product(ctx context.Context, sku string) (Product, error) {
	switch sku {
	case "slow":
		return Product{}, context.DeadlineExceeded
	case "broken":
		panic(errors.New("a secret of the database"))
	}
	return f.shelf.Product(ctx, sku)
}

func TestQuote(t *testing.T) {
	rules, err := LoadPricing(t.Context(), fakeCatalog{shelf{"pen": {2.5, 100}, "lamp": {40, 2}}})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		name, query, order string
		status             int
		answer             string
	}{
		{"coupon and rush", "?rush=true", `{"lines": [{"sku": "pen", "quantity": 4}], "coupon": "WELCOME"}`,
			200, `{"subtotal":10,"discount":1,"shipping":15,"total":24}`},
		{"free delivery", "", `{"lines": [{"sku": "pen", "quantity": 4}, {"sku": "lamp", "quantity": 1}]}`,
			200, `{"subtotal":50,"discount":0,"shipping":0,"total":50}`},
		{"out of stock", "", `{"lines": [{"sku": "lamp", "quantity": 3}]}`, 409, "only 2 of lamp left"},
		{"unknown product", "", `{"lines": [{"sku": "ink", "quantity": 1}]}`, 404, `product "ink": file does not exist`},
		{"no lines", "", `{}`, 400, "the order has no lines"},
		{"half a pen", "", `{"lines": [{"sku": "pen", "quantity": 1.5}]}`, 400, "a quantity is a whole number from 1"},
		{"slow catalog", "", `{"lines": [{"sku": "slow", "quantity": 1}]}`, 504, "context deadline exceeded"},
		{"catalog panics", "", `{"lines": [{"sku": "broken", "quantity": 1}]}`, 500, "the order could not be priced"},
	} {
		t.Run(c.name, func(t *testing.T) {
			response := httptest.NewRecorder()
			routes(rules).ServeHTTP(response, httptest.NewRequest(http.MethodPost, "/quote"+c.query, strings.NewReader(c.order)))
			if answer := strings.TrimSpace(response.Body.String()); response.Code != c.status || answer != c.answer {
				t.Errorf("got %d %s, want %d %s", response.Code, answer, c.status, c.answer)
			}
		})
	}
}
