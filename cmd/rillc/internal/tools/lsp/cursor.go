package lsp

import (
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

// This file has the requests about the name at the cursor.

func markdown(text string) *protocol.MarkupContent {
	return &protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: text}
}

func (s *server) hover(params *protocol.HoverParams) any {
	p := s.at(params.TextDocumentPositionParams)
	h, ok := p.Hover(p.cursor)
	if !ok {
		return nil
	}
	return &protocol.Hover{Contents: markdown(strings.TrimSpace("```rill\n" + h.Code + "\n```\n\n" + h.Doc)), Range: new(p.rangeOf(h.Span))}
}

func (s *server) completion(params *protocol.CompletionParams) any {
	path := pathOf(params.TextDocument.URI)
	file := s.workspace.File(path)
	r := newRuler(file.Text)
	cursor := r.offset(params.Position)
	list := &protocol.CompletionList{Items: []protocol.CompletionItem{}}
	// The colon of a dict's entry is no reason for a menu.
	if params.Context.TriggerKind == protocol.CompletionTriggerKindTriggerCharacter && opensNoName(file.Text[:cursor]) {
		return list
	}
	span, completions := s.workspace.Complete(path, cursor)
	for i, c := range completions {
		item := protocol.CompletionItem{
			Label: c.Text, Kind: classes[c.Class].completion, SortText: protocol.NewOptional(fmt.Sprintf("%05d", i)),
			TextEdit: &protocol.TextEdit{Range: r.rangeOf(span), NewText: c.Text},
		}
		if c.Detail != "" {
			item.Detail = protocol.NewOptional(c.Detail)
		}
		if c.Doc != "" {
			item.Documentation = markdown(c.Doc)
		}
		list.Items = append(list.Items, item)
	}
	return list
}

func opensNoName(head string) bool {
	return strings.HasSuffix(head, ":") && !slices.ContainsFunc([]string{"::", "<ext:", "<module:", "<context:"}, func(opener string) bool {
		return strings.HasSuffix(head, opener)
	})
}

func (s *server) signatureHelp(params *protocol.SignatureHelpParams) any {
	p := s.at(params.TextDocumentPositionParams)
	c, active := p.Signature(p.cursor)
	if c == nil {
		return nil
	}
	signature := protocol.SignatureInformation{Label: c.String()}
	if c.Doc != "" {
		signature.Documentation = markdown(c.Doc)
	}
	label, start := newRuler(signature.Label), len(c.Name+"(")
	for _, param := range c.Params {
		at := label.rangeOf(parser.Span{Start: start, End: start + len(param)})
		signature.Parameters = append(signature.Parameters, protocol.ParameterInformation{
			Label: protocol.ParameterInformationLabelTuple{at.Start.Character, at.End.Character},
		})
		start += len(param + ", ")
	}
	return &protocol.SignatureHelp{
		Signatures: []protocol.SignatureInformation{signature}, ActiveSignature: new(uint32(0)), ActiveParameter: protocol.NewNullable(uint32(active)),
	}
}

func (s *server) definition(params *protocol.DefinitionParams) any {
	p := s.at(params.TextDocumentPositionParams)
	if site, ok := p.Definition(p.cursor); ok {
		return s.locate(site)
	}
	return nil
}

func (s *server) references(params *protocol.ReferenceParams) any {
	p := s.allOver(params.TextDocumentPositionParams)
	declarations, uses := p.References(p.cursor, true)
	if !params.Context.IncludeDeclaration {
		declarations = nil
	}
	return s.locate(slices.Concat(declarations, uses)...)
}

func (s *server) highlights(params *protocol.DocumentHighlightParams) any {
	p := s.in(params.TextDocument)
	highlights := []protocol.DocumentHighlight{}
	add := func(sites []ir.Site, kind protocol.DocumentHighlightKind) {
		for _, site := range sites {
			if site.File.Name == p.Script.File.Name {
				highlights = append(highlights, protocol.DocumentHighlight{Range: p.rangeOf(site.Span), Kind: kind})
			}
		}
	}
	declarations, uses := p.References(p.offset(params.Position), false)
	add(declarations, protocol.DocumentHighlightKindWrite)
	add(uses, protocol.DocumentHighlightKindRead)
	return highlights
}

func (s *server) prepareRename(params *protocol.PrepareRenameParams) (any, error) {
	p := s.at(params.TextDocumentPositionParams)
	name, err := p.Renamable(p.cursor)
	// An editor wants the cursor inside the range, and it may be on the $.
	name.Start = min(name.Start, p.cursor)
	return new(p.rangeOf(name)), err
}

func (s *server) rename(params *protocol.RenameParams) (any, error) {
	p := s.allOver(params.TextDocumentPositionParams)
	edits, err := p.Rename(p.cursor, params.NewName)
	sites := make([]ir.Site, len(edits))
	for i, edit := range edits {
		sites[i] = edit.Site
	}
	changes := map[uri.URI][]protocol.TextEdit{}
	for i, at := range s.locate(sites...) {
		changes[at.URI] = append(changes[at.URI], protocol.TextEdit{Range: at.Range, NewText: edits[i].Text})
	}
	return &protocol.WorkspaceEdit{Changes: changes}, err
}
