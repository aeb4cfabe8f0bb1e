package main

import "github.com/rillc/rillc/runtime/app/durable/runs"

func main() { runs.Main() }
