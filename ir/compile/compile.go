// Package compile takes a parsed script through the phases of the compiler, up to package codegen.
package compile

import (
	"fmt"
	"os"
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/ir/lower"
	"github.com/rillc/rillc/ir/opt"
	"github.com/rillc/rillc/ir/prune"
	"github.com/rillc/rillc/ir/resolve"
	"github.com/rillc/rillc/ir/specialize"
	"github.com/rillc/rillc/ir/typecheck"
	"github.com/rillc/rillc/parser"
)

// Verifying has ir.Verify run after every pass, and a failure panic. The tests set it, or its variable.
var Verifying = os.Getenv("RILLC_VERIFY") == "1"

// Script checks a parsed script and compiles it. The Program is nil if a diagnostic is an error.
func Script(script *parser.Script, config ir.Config) (*ir.Program, []parser.Diagnostic) {
	script, config, refusals := withTypes(script, config)
	if refusals != nil {
		return nil, refusals
	}
	program, diagnostics := check(script, config, nil)
	if parser.HasErrors(diagnostics) {
		return nil, diagnostics
	}
	if config.Unoptimized || config.After != nil {
		waiting := opt.WaitingFans(program)
		program, _ = lower.Script(script, config, nil)
		program.WaitingFans = waiting
		finished(lowering, program, config)
		specialize.Program(program, modeOf(config), nil)
	}
	dropRepeatedWarnings(program, diagnostics)
	finished(specializing, program, config)
	for _, pass := range opt.Passes {
		if leftOut := config.Unoptimized || config.Evaluated && pass.CompiledOnly; pass.Needed || !leftOut {
			program.Progress(0)
			pass.Run(program)
		}
		finished(pass.Name, program, config)
	}
	return program, diagnostics
}

// Describe gives the definitions, uses and types of a script by position, and its diagnostics. The
// script may be what the parser has recovered from a file with errors.
func Describe(script *parser.Script, config ir.Config) (*resolve.Info, []parser.Diagnostic) {
	info := resolve.NewInfo()
	script, config, refusals := withTypes(script, config)
	_, diagnostics := check(script, config, info)
	return info, append(refusals, diagnostics...)
}

// check specialises for speed whatever the config says, so that the diagnostics are the same either way.
func check(script *parser.Script, config ir.Config, info *resolve.Info) (*ir.Program, []parser.Diagnostic) {
	program, diagnostics := lower.Script(script, config, info)
	if program == nil {
		return nil, diagnostics
	}
	finished(lowering, program, ir.Config{})
	outcome := specialize.Program(program, specialize.Optimized, info)
	diagnostics = slices.Concat(diagnostics, outcome.Diagnostics, lower.Oversized(program))
	if len(config.Hosts) > 0 || len(diagnostics) > 0 || outcome.Unvisited {
		// Only the types go to info, since it has the names already.
		var names *resolve.Info
		if info != nil {
			names = resolve.NewInfo()
		}
		audited, _ := lower.Script(script, config, names)
		diagnostics = append(diagnostics, specialize.Program(audited, specialize.Audit, info).Diagnostics...)
	}
	diagnostics = typecheck.Script(script, config, diagnostics)
	parser.SortDiagnostics(diagnostics)
	return program, slices.CompactFunc(diagnostics, repeats)
}

// dropRepeatedWarnings keeps a run from warning of a hidden key that the compiler has warned of.
func dropRepeatedWarnings(program *ir.Program, diagnostics []parser.Diagnostic) {
	told := map[ir.Site]bool{}
	for _, d := range diagnostics {
		if d.ID == "RILL-W013" {
			told[ir.Site{File: d.File, Span: d.Span}] = true
		}
	}
	repeats := func(e *ir.Expr) bool { return e.Calls(builtin.HiddenKey) && told[*e.Site] }
	for _, in := range program.Instances {
		if len(told) == 0 || !in.Body.Contains(repeats) {
			continue
		}
		in.Body = prune.Tree(ir.Rewrite(in.Body, func(e *ir.Expr) *ir.Expr {
			if repeats(e) {
				return ir.Seq(e.Args[0], ir.Nothing)
			}
			return e
		}), nil)
	}
}

func modeOf(config ir.Config) specialize.Mode {
	if config.Unoptimized {
		return specialize.Unoptimized
	}
	return specialize.Optimized
}

func finished(pass string, program *ir.Program, config ir.Config) {
	if config.After != nil {
		config.After(pass, program)
	}
	if Verifying {
		if err := ir.Verify(program); err != nil {
			panic(fmt.Sprintf("after the pass %s: %v", pass, err))
		}
	}
}

// repeats tells whether two diagnostics are about one place, or are the same warning on one line.
func repeats(a, b parser.Diagnostic) bool {
	if a.File != b.File || a.ID != b.ID {
		return false
	}
	lineA, _ := a.File.Position(a.Span.Start)
	lineB, _ := b.File.Position(b.Span.Start)
	return a.Span == b.Span || a.Warning && lineA == lineB && a.Message == b.Message
}
