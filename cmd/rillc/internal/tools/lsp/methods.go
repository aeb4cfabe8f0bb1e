package lsp

import (
	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/rillc/rillc/runtime/release"
)

// handler answers a request, or takes a notification.
type handler func(params []byte) (any, error)

func (s *server) methods() map[string]handler {
	saved := func([]byte) (any, error) {
		s.workspace.Saved()
		s.markDue()
		return nil, nil
	}
	return map[string]handler{
		protocol.MethodInitialize: func([]byte) (any, error) {
			s.initialized = true
			server := protocol.ServerInfo{Name: "rillc", Version: protocol.NewOptional(release.Version)}
			return &protocol.InitializeResult{Capabilities: capabilities(), ServerInfo: server}, nil
		},
		protocol.MethodShutdown: func([]byte) (any, error) {
			s.shutDown, s.due = true, nil
			return nil, nil
		},
		protocol.MethodTextDocumentDidOpen:            s.didOpen,
		protocol.MethodTextDocumentDidChange:          refusing(s.didChange),
		protocol.MethodTextDocumentDidClose:           refusing(s.didClose),
		protocol.MethodTextDocumentDidSave:            saved,
		protocol.MethodWorkspaceDidChangeWatchedFiles: saved,

		protocol.MethodTextDocumentCodeAction:         answering(s.codeActions),
		protocol.MethodTextDocumentCompletion:         answering(s.completion),
		protocol.MethodTextDocumentDefinition:         answering(s.definition),
		protocol.MethodTextDocumentDocumentHighlight:  answering(s.highlights),
		protocol.MethodTextDocumentDocumentSymbol:     answering(s.outline),
		protocol.MethodTextDocumentFormatting:         refusing(s.formatting),
		protocol.MethodTextDocumentHover:              answering(s.hover),
		protocol.MethodTextDocumentInlayHint:          answering(s.inlayHints),
		protocol.MethodTextDocumentPrepareRename:      refusing(s.prepareRename),
		protocol.MethodTextDocumentReferences:         answering(s.references),
		protocol.MethodTextDocumentRename:             refusing(s.rename),
		protocol.MethodTextDocumentSemanticTokensFull: answering(s.semanticTokens),
		protocol.MethodTextDocumentSignatureHelp:      answering(s.signatureHelp),
	}
}

func capabilities() protocol.ServerCapabilities {
	const yes = protocol.Boolean(true)
	return protocol.ServerCapabilities{
		TextDocumentSync: &protocol.TextDocumentSyncOptions{
			OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: yes,
		},
		CodeActionProvider:         yes,
		CompletionProvider:         &protocol.CompletionOptions{TriggerCharacters: []string{"$", ".", ":"}},
		DefinitionProvider:         yes,
		DocumentFormattingProvider: yes,
		DocumentHighlightProvider:  yes,
		DocumentSymbolProvider:     yes,
		HoverProvider:              yes,
		InlayHintProvider:          yes,
		ReferencesProvider:         yes,
		RenameProvider:             &protocol.RenameOptions{PrepareProvider: new(true)},
		SemanticTokensProvider:     &protocol.SemanticTokensOptions{Legend: legend(), Full: yes},
		SignatureHelpProvider:      &protocol.SignatureHelpOptions{TriggerCharacters: []string{"(", ","}},
	}
}

// refusing makes a handler of a method whose error is for the user to read.
func refusing[P any](method func(*P) (any, error)) handler {
	return func(data []byte) (any, error) {
		params := new(P)
		if err := protocol.Unmarshal(data, params); err != nil {
			return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, err.Error())
		}
		result, err := method(params)
		if err != nil {
			return nil, jsonrpc2.NewError(codeRequestFailed, err.Error())
		}
		return result, nil
	}
}

// answering makes a handler of a method that cannot fail.
func answering[P any](method func(*P) any) handler {
	return refusing(func(params *P) (any, error) { return method(params), nil })
}
