package lsp

import (
	"strings"

	"go.lsp.dev/protocol"

	"github.com/rillc/rillc/cmd/rillc/internal/tools/format/layout"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/lsp/analysis"
	"github.com/rillc/rillc/parser"
)

// This file has the requests about a whole file.

// classes gives the protocol's words for each class.
var classes = [...]struct {
	token      string
	completion protocol.CompletionItemKind
	symbol     protocol.SymbolKind
}{
	analysis.Variable:  {"variable", protocol.CompletionItemKindVariable, protocol.SymbolKindVariable},
	analysis.Parameter: {token: "parameter"},
	analysis.Function:  {"function", protocol.CompletionItemKindFunction, protocol.SymbolKindFunction},
	analysis.Method:    {"method", protocol.CompletionItemKindMethod, protocol.SymbolKindMethod},
	analysis.Property:  {"property", protocol.CompletionItemKindField, protocol.SymbolKindField},
	analysis.Namespace: {token: "namespace", completion: protocol.CompletionItemKindModule},
	analysis.Type:      {token: "type", completion: protocol.CompletionItemKindClass},
	analysis.Atom:      {token: "enumMember", completion: protocol.CompletionItemKindEnumMember},
	analysis.Keyword:   {token: "keyword", completion: protocol.CompletionItemKindKeyword},
	analysis.Comment:   {token: "comment"},
	analysis.String:    {token: "string"},
	analysis.Number:    {token: "number"},
	analysis.Operator:  {token: "operator"},
}

func legend() protocol.SemanticTokensLegend {
	l := protocol.SemanticTokensLegend{TokenModifiers: []string{}}
	for _, class := range classes {
		l.TokenTypes = append(l.TokenTypes, class.token)
	}
	return l
}

func (s *server) semanticTokens(params *protocol.SemanticTokensParams) any {
	p := s.in(params.TextDocument)
	tokens := &protocol.SemanticTokens{Data: []uint32{}}
	var previous protocol.Position
	for _, piece := range p.Classify() {
		// Few editors take a token of several lines.
		for start, end := piece.Start, 0; start < piece.End; start = end + 1 {
			end = start + strings.IndexAny(p.text[start:piece.End]+"\n", "\r\n")
			if end == start {
				continue
			}
			at := p.rangeOf(parser.Span{Start: start, End: end})
			if at.Start.Line != previous.Line {
				previous.Character = 0
			}
			tokens.Data = append(tokens.Data,
				at.Start.Line-previous.Line, at.Start.Character-previous.Character, at.End.Character-at.Start.Character, uint32(piece.Class), 0)
			previous = at.Start
		}
	}
	return tokens
}

func (s *server) outline(params *protocol.DocumentSymbolParams) any {
	p := s.in(params.TextDocument)
	return p.symbols(p.Outline())
}

func (p place) symbols(items []analysis.Item) []protocol.DocumentSymbol {
	symbols := make([]protocol.DocumentSymbol, len(items))
	for i, item := range items {
		symbols[i] = protocol.DocumentSymbol{
			Name: item.Name, Kind: classes[item.Class].symbol,
			Range: p.rangeOf(item.Whole), SelectionRange: p.rangeOf(item.NameSpan), Children: p.symbols(item.Children),
		}
	}
	return symbols
}

func (s *server) inlayHints(params *protocol.InlayHintParams) any {
	p := whole(s.workspace.FullView(pathOf(params.TextDocument.URI)))
	hints := []protocol.InlayHint{}
	for _, hint := range p.Hints(p.spanOf(params.Range)) {
		out := protocol.InlayHint{Position: p.position(hint.Offset), Label: protocol.String(hint.Text), Kind: protocol.InlayHintKindType}
		if !hint.IsType {
			out.Kind, out.PaddingRight = protocol.InlayHintKindParameter, new(true)
		}
		hints = append(hints, out)
	}
	return hints
}

// formatting leaves a file with a syntax error as it is, without complaint, since editors format on each save.
func (s *server) formatting(params *protocol.DocumentFormattingParams) (any, error) {
	p := s.in(params.TextDocument)
	if len(p.SyntaxErrors) > 0 {
		return nil, nil
	}
	formatted, err := layout.Format(p.Script)
	if err != nil {
		return nil, err
	}
	edits := p.blankEdits(formatted)
	// The parser's text has LF for every line end, and the editor's may not.
	if d := s.documents[pathOf(params.TextDocument.URI)]; d != nil {
		lineEnd := lineEndOf(d.text)
		for i := range edits {
			edits[i].NewText = strings.ReplaceAll(edits[i].NewText, "\n", lineEnd)
		}
	}
	return edits, nil
}

// lineEndOf gives the end of a text's first line, which is what an editor takes the whole file to use.
func lineEndOf(text string) string {
	first, _, hasLF := strings.Cut(text, "\n")
	switch {
	case hasLF && strings.HasSuffix(first, "\r"):
		return "\r\n"
	case !hasLF && strings.Contains(first, "\r"):
		return "\r"
	}
	return "\n"
}

// blankEdits gives the edits toward a text that differs only in its blanks. Small edits keep the cursor in its place.
func (p place) blankEdits(want string) []protocol.TextEdit {
	blanksAt := func(text string, from int) string {
		return text[from : len(text)-len(strings.TrimLeft(text[from:], " \t\r\n"))]
	}
	edits := []protocol.TextEdit{}
	for i, j := 0, 0; i <= len(p.text) && j <= len(want); i, j = i+1, j+1 {
		old, fresh := blanksAt(p.text, i), blanksAt(want, j)
		same := 0
		for same < min(len(old), len(fresh)) && old[same] == fresh[same] {
			same++
		}
		if old != fresh {
			edits = append(edits, protocol.TextEdit{Range: p.rangeOf(parser.Span{Start: i + same, End: i + len(old)}), NewText: fresh[same:]})
		}
		i, j = i+len(old), j+len(fresh)
	}
	return edits
}
