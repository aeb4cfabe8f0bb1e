package main

import (
	"github.com/rillc/rillc/cmd/rillc/internal/check"
	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/create"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/describe"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/format"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/lint"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/lsp"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/repl"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/runs"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/serve"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/signature"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/test"
)

// These commands serve the writing of scripts. `rillc init` copies neither this file nor their packages.
func init() {
	tools = append(tools,
		create.Command,
		describe.Command,
		format.Command,
		lsp.Command,
		repl.Command,
		test.Command,
		serve.Command,
		runs.Command,
	)
	check.Extend = lint.Extend
	driver.DocOf = signature.Doc
}
