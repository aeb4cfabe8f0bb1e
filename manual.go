package rillc

import "embed"

// Manual holds the pages of docs/, from which the language server quotes. This file is not in Source.
//
//go:embed docs/*.md
var Manual embed.FS
