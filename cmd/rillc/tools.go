package main

import (
	"github.com/rillc/rillc/cmd/rillc/internal/tools/format"
)

// These commands serve the writing of scripts. `rillc init` copies neither this file nor their packages.
func init() {
	tools = append(tools,
		format.Command,
	)
}
