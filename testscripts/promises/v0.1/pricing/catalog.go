package main

import (
	"context"
	"fmt"
	"io/fs"
)

//rill:atom OUT_OF_STOCK

// Catalog is all that the rules can do. They call its method as catalog::product.
type Catalog interface {
	// Product fails with fs.ErrNotExist, which is #NOT_FOUND to a script, for an unknown SKU.
	Product(ctx context.Context, sku string) (Product, error)
}

// Product is dict(price: number, stock: number) to a script.
type Product struct {
	Price float64
	Stock int
}

// shelf is a Catalog in memory.
type shelf map[string]Product

func (s shelf) Product(_ context.Context, sku string) (Product, error) {
	product, ok := s[sku]
	if !ok {
		return Product{}, fmt.Errorf("product %q: %w", sku, fs.ErrNotExist)
	}
	return product, nil
}
