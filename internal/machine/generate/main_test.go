package main

import (
	"bytes"
	"os"
	"testing"
)

func TestTheTableIsNotStale(t *testing.T) {
	want, err := table()
	if err != nil {
		t.Fatal(err)
	}
	got, err := os.ReadFile("../primitives.go")
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(got, want) {
		t.Error("primitives.go is stale; run: go generate ./internal/machine")
	}
}
