package lsp

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/rillc/rillc/cmd/rillc/internal/tools/lsp/analysis"
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

// document is a file that the editor has open.
type document struct {
	// uri is spelled as the editor did, since some compare it as text.
	uri     uri.URI
	version int32
	text    string
	// published is set once the editor has had diagnostics for it, and partial while those are from a part of it.
	published, partial bool
}

// pathOf gives the workspace's name for a document, which for one that is in no file is its URI.
func pathOf(u uri.URI) string {
	if u.IsFile() {
		return u.FsPath()
	}
	return u.String()
}

func (s *server) uriOf(path string) uri.URI {
	if d := s.documents[path]; d != nil {
		return d.uri
	}
	return uri.File(path)
}

func (s *server) didOpen(data []byte) (any, error) {
	var spelled struct{ TextDocument struct{ URI string } }
	_ = json.Unmarshal(data, &spelled)
	return answering(func(params *protocol.DidOpenTextDocumentParams) any {
		item := params.TextDocument
		s.documents[pathOf(item.URI)] = &document{uri: uri.URI(spelled.TextDocument.URI), version: item.Version, text: item.Text}
		s.changed(pathOf(item.URI))
		return nil
	})(data)
}

func (s *server) didChange(params *protocol.DidChangeTextDocumentParams) (any, error) {
	path := pathOf(params.TextDocument.URI)
	d := s.documents[path]
	if d == nil {
		return nil, fmt.Errorf("%s was changed, but is not open", path)
	}
	for _, change := range params.ContentChanges {
		switch change := change.(type) {
		case *protocol.TextDocumentContentChangeWholeDocument:
			d.text = change.Text
		case *protocol.TextDocumentContentChangePartial:
			span := newRuler(d.text).spanOf(change.Range)
			d.text = d.text[:span.Start] + change.Text + d.text[span.End:]
		}
	}
	d.version = params.TextDocument.Version
	s.changed(path)
	return nil, nil
}

func (s *server) didClose(params *protocol.DidCloseTextDocumentParams) (any, error) {
	path := pathOf(params.TextDocument.URI)
	cleared := &protocol.PublishDiagnosticsParams{URI: s.uriOf(path), Diagnostics: []protocol.Diagnostic{}}
	delete(s.documents, path)
	s.workspace.Unset(path)
	s.markDue()
	return nil, s.notify(protocol.MethodTextDocumentPublishDiagnostics, cleared)
}

func (s *server) changed(path string) {
	text := s.documents[path].text
	// The parser would drop a byte-order mark, where the editor counts it as a column.
	if rest, marked := strings.CutPrefix(text, "\uFEFF"); marked {
		text = " " + rest
	}
	s.workspace.Set(path, text)
	s.due = slices.Insert(slices.DeleteFunc(s.due, func(other string) bool { return other == path }), 0, path)
	s.markDue()
}

// markDue lists the documents that have lost their analysis.
func (s *server) markDue() {
	for path := range s.documents {
		if !s.workspace.Has(path) && !slices.Contains(s.due, path) && !s.shutDown {
			s.due = append(s.due, path)
		}
	}
}

// place is the document and the offset that a request is about.
type place struct {
	*analysis.View
	*ruler
	cursor int
}

// at is for a question that the statements around the cursor can answer.
func (s *server) at(params protocol.TextDocumentPositionParams) place {
	path := pathOf(params.TextDocument.URI)
	r := newRuler(s.workspace.File(path).Text)
	cursor := r.offset(params.Position)
	return place{s.workspace.ViewAt(path, cursor), r, cursor}
}

// allOver is for a question that needs the whole file.
func (s *server) allOver(params protocol.TextDocumentPositionParams) place {
	p := whole(s.workspace.FullView(pathOf(params.TextDocument.URI)))
	p.cursor = p.offset(params.Position)
	return p
}

// in does not wait for the hosts, for the requests that an editor makes by itself.
func (s *server) in(id protocol.TextDocumentIdentifier) place {
	return whole(s.workspace.View(pathOf(id.URI)))
}

func whole(view *analysis.View) place {
	return place{View: view, ruler: newRuler(view.Script.File.Text)}
}

// locate gives the protocol's locations of some sites.
func (s *server) locate(sites ...ir.Site) []protocol.Location {
	rulers := map[*parser.File]*ruler{}
	locations := make([]protocol.Location, len(sites))
	for i, site := range sites {
		if rulers[site.File] == nil {
			rulers[site.File] = newRuler(site.File.Text)
		}
		locations[i] = protocol.Location{URI: s.uriOf(site.File.Name), Range: rulers[site.File].rangeOf(site.Span)}
	}
	return locations
}
