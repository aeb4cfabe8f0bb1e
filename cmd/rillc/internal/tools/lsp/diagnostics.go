package lsp

import (
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/rillc/rillc/parser"
)

// pauseLength is how long typing must rest before a long file is compiled whole.
const pauseLength = 250 * time.Millisecond

// completeViews replaces the diagnostics that came from a part of a file.
func (s *server) completeViews() error {
	for path, d := range s.documents {
		if d.partial && !s.shutDown {
			s.workspace.View(path)
			s.due = append(s.due, path)
		}
	}
	return nil
}

// publishNext sends the diagnostics of the first document that is due.
func (s *server) publishNext() error {
	path := s.due[0]
	s.due = s.due[1:]
	d := s.documents[path]
	if d == nil {
		return nil
	}
	p := whole(s.workspace.ViewOfChange(path))
	d.partial = p.Partial()
	if d.partial {
		s.pause.Reset(pauseLength)
	}
	problems := p.Problems()
	// An empty list would say that all is well, before the hosts have been seen. Their loading brings another turn.
	if p.Waiting() && len(p.SyntaxErrors) == 0 && !d.published {
		return nil
	}
	d.published = true
	params := &protocol.PublishDiagnosticsParams{URI: d.uri, Version: protocol.NewOptional(d.version), Diagnostics: []protocol.Diagnostic{}}
	for _, problem := range problems {
		params.Diagnostics = append(params.Diagnostics, p.diagnostic(problem))
	}
	return s.notify(protocol.MethodTextDocumentPublishDiagnostics, params)
}

func (p place) diagnostic(d parser.Diagnostic) protocol.Diagnostic {
	out := protocol.Diagnostic{
		Range: p.rangeOf(d.Span), Severity: protocol.DiagnosticSeverityError, Source: protocol.NewOptional("rillc"), Message: protocol.String(d.Message),
	}
	if d.ID != "" {
		out.Code = protocol.String(d.ID)
	}
	if d.Hint != "" {
		out.Message = protocol.String(d.Message + "\nhint: " + d.Hint)
	}
	if d.Info {
		out.Severity = protocol.DiagnosticSeverityInformation
	} else if d.Warning {
		out.Severity = protocol.DiagnosticSeverityWarning
	}
	return out
}

// codeActions gives the fixes of the problems on the lines that are asked about.
func (s *server) codeActions(params *protocol.CodeActionParams) any {
	p := whole(s.workspace.ViewOfChange(pathOf(params.TextDocument.URI)))
	actions := []protocol.CodeAction{}
	for _, problem := range p.Problems() {
		if at := p.rangeOf(problem.Span); at.End.Line < params.Range.Start.Line || at.Start.Line > params.Range.End.Line {
			continue
		}
		if fix, ok := p.Fix(problem); ok {
			actions = append(actions, protocol.CodeAction{
				Title: fix.Title, Kind: new(protocol.CodeActionKindQuickFix), IsPreferred: new(fix.Certain),
				Diagnostics: []protocol.Diagnostic{p.diagnostic(problem)},
				Edit: &protocol.WorkspaceEdit{Changes: map[uri.URI][]protocol.TextEdit{
					s.uriOf(p.Script.File.Name): {{Range: p.rangeOf(fix.Span), NewText: fix.Text}},
				}},
			})
		}
	}
	return actions
}
