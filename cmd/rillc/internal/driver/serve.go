package driver

import (
	"errors"
	"fmt"
	"slices"

	"github.com/rillc/rillc/codegen"
	"github.com/rillc/rillc/ir/compile"
	"github.com/rillc/rillc/parser"
)

// compileServer follows a compilation without errors. Where no handler is named, it compiles the
// script again with one more statement, which gives the closures to serve. So the binary's
// ordinary run is as it would be without --serve.
func (c *Compilation) compileServer(name string) error {
	if len(c.scripts) > 1 {
		return errors.New("--serve takes one script or one project; put the closures to serve in one file")
	}
	if c.programs[0] == nil {
		return nil
	}
	c.server = &codegen.BinaryServer{Name: name}
	if c.project != nil {
		c.server.Version = c.project.Version
		if c.project.Handler != "" {
			return nil
		}
	}
	source := c.scripts[0]
	script, _ := parser.Parse(source.Name, source.Data)
	offer := &parser.Dict{Span: parser.Span{Start: script.End, End: script.End}, Ordered: true}
	for _, capture := range servedCaptures(script) {
		offer.Entries = append(offer.Entries, parser.Entry{
			Span:  capture.Span,
			Key:   &parser.String{Span: capture.Span, Text: []string{capture.Name}},
			Value: &parser.Variable{Span: capture.Span, Name: capture.Name},
		})
	}
	if len(offer.Entries) == 0 {
		return fmt.Errorf("%s has nothing to serve. Give a top-level closure a description and a type for each parameter, as in "+
			"`^(\"Greets\") |name: string| { … } => $greet`; or name a handler in rill-config.json, as in \"main\": \"main.rill:greet\"", source.Name)
	}
	script.Statements = append(script.Statements, offer)
	return Protect(func() error {
		var diagnostics []parser.Diagnostic
		c.server.Handlers, diagnostics = compile.Script(script, c.config())
		if c.server.Handlers == nil {
			c.Diagnostics = diagnostics
		}
		return nil
	})
}

// servedNames gives the handler's name, or else those of the closures that a script offers.
func servedNames(source Source, handler string) (names []string) {
	if handler != "" {
		return []string{handler}
	}
	script, faults := parser.Parse(source.Name, source.Data)
	if len(faults) > 0 {
		return nil
	}
	for _, capture := range servedCaptures(script) {
		names = append(names, capture.Name)
	}
	return names
}

// servedCaptures gives the top-level names whose last capture is of a closure that is written
// there with a description and typed parameters. A module's or a host's closure is never served unasked.
func servedCaptures(script *parser.Script) (served []*parser.Capture) {
	for _, statement := range script.Statements {
		statement, described := withoutAnnotations(statement)
		chain, isChain := statement.(*parser.Chain)
		if !isChain {
			continue
		}
		head, headDescribed := withoutAnnotations(chain.Head)
		closure, fits := head.(*parser.Closure)
		fits = fits && (described || headDescribed) && !slices.ContainsFunc(closure.Params, func(p parser.Param) bool {
			return p.Type == nil && p.Default == nil || p.Name == "$"
		})
		for i, stage := range chain.Stages {
			if capture, ok := stage.(*parser.Capture); ok {
				served = slices.DeleteFunc(served, func(earlier *parser.Capture) bool { return earlier.Name == capture.Name })
				if fits && i == 0 {
					served = append(served, capture)
				}
			}
		}
	}
	return served
}

func withoutAnnotations(n parser.Expr) (target parser.Expr, described bool) {
	annotated, ok := n.(*parser.Annotated)
	if !ok {
		return n, false
	}
	return annotated.Target, slices.ContainsFunc(annotated.Annotations, func(a parser.Annotation) bool { return a.Key == "description" })
}
