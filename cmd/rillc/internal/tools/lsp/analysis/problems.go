package analysis

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rillc/rillc/cmd/rillc/internal/tools/lint"
	"github.com/rillc/rillc/parser"
)

// The diagnostics that follow from what is missing while a file is half typed, or hosts are not loaded.
const (
	idUndefined = "RILL-R005"
	idUnbound   = "RILL-X030"
	idAtom      = "RILL-W004"
)

// Problems gives the diagnostics of the file, with spans in Script.
func (v *View) Problems() []parser.Diagnostic {
	problems := slices.Clone(v.SyntaxErrors)
	if v.failure != nil {
		problems = append(problems, parser.Diagnostic{File: v.Script.File, Message: v.failure.Error()})
	}
	problems = append(problems, v.semanticProblems()...)
	parser.SortDiagnostics(problems)
	return problems
}

// semanticProblems gives those of the compiler's later phases and of the lint rules.
func (v *View) semanticProblems() []parser.Diagnostic {
	// What follows from brackets that were closed by a guess would mislead.
	if v.semantic != nil || v.tree != v.Script {
		return v.semantic
	}
	found := v.found
	if len(v.SyntaxErrors) == 0 {
		found = append(slices.Clip(found), lint.Check(v.compiled)...)
	}
	v.semantic = append([]parser.Diagnostic{}, v.carriedOver()...)
	for _, d := range found {
		missing := d.ID == idUnbound || d.ID == idAtom
		if (v.waiting || v.failure != nil) && missing || len(v.SyntaxErrors) > 0 && (missing || d.ID == idUndefined || d.Span.Start == d.Span.End) {
			continue
		}
		if d.File != v.Script.File {
			if d.Warning {
				continue
			}
			d = v.fromAnotherFile(d)
		}
		if d, on := v.setting.rules.Apply(d); on && (!v.Partial() || v.focus.Start <= d.Span.End && d.Span.Start <= v.focus.End) {
			v.semantic = append(v.semantic, d)
		}
	}
	return v.semantic
}

// fromAnotherFile shows a module's error at the use of that module, or else at the top.
func (v *View) fromAnotherFile(d parser.Diagnostic) parser.Diagnostic {
	module := d.File
	line, _ := module.Position(d.Span.Start)
	d.Message = fmt.Sprintf("%s:%d: %s", filepath.Base(module.Name), line, d.Message)
	d.File, d.Span, d.Hint = v.Script.File, parser.Span{}, ""
	parser.Walk(v.Script, func(n parser.Node) bool {
		if use, ok := n.(*parser.Use); ok && use.Scheme == "module" {
			if used := v.modules[strings.Join(use.Path, ".")]; used != nil && used.File == module {
				d.Span = use.Span
			}
		}
		return true
	})
	return d
}

// Fix is an edit that mends a problem. A certain one is what `rillc check --fix` would make.
type Fix struct {
	lint.Edit
	Title   string
	Certain bool
}

// Fix gives the fix of one of Problems.
func (v *View) Fix(d parser.Diagnostic) (Fix, bool) {
	if d.Span.Start == d.Span.End {
		return Fix{}, false
	}
	edit, certain := lint.Fix(v.Script, d)
	if !certain {
		var ok bool
		edit, ok = v.suggestion(d)
		if !ok {
			return Fix{}, false
		}
	}
	title := "Write `" + shortened(edit.Text) + "`"
	if strings.TrimSpace(edit.Text) == "" {
		title = "Replace `" + shortened(v.text(edit.Span)) + "` with a blank"
	}
	if edit.Text == "" {
		title = "Remove `" + shortened(v.text(edit.Span)) + "`"
	}
	return Fix{edit, title, certain}, true
}

// suggestion puts the name that a hint proposes in the place of the one that is nearest to it.
func (v *View) suggestion(d parser.Diagnostic) (lint.Edit, bool) {
	_, meant, proposed := strings.Cut(d.Hint, "did you mean ")
	meant, _, _ = strings.Cut(meant, "?")
	meant = strings.Trim(meant, "`")
	meant = meant[strings.LastIndexAny(meant, ".:$#")+1:]
	if !proposed || meant == "" {
		return lint.Edit{}, false
	}
	var names []string
	places := map[string]parser.Span{}
	for _, token := range v.tokens {
		if token.Start >= d.Span.Start && token.End <= d.Span.End && isWordPart(v.Script.File.Text[token.End-1]) && token.Kind != parser.TextToken {
			name := strings.TrimLeft(v.text(token.Span), "$#")
			if _, seen := places[name]; !seen && name != meant {
				names, places[name] = append(names, name), parser.Span{Start: token.End - len(name), End: token.End}
			}
		}
	}
	mistaken := parser.Suggest(meant, names)
	if len(names) == 1 {
		mistaken = names[0]
	}
	return lint.Edit{Span: places[mistaken], Text: meant}, mistaken != ""
}

// shortened fits text on a part of a line.
func shortened(text string) string {
	const longest = 40
	if runes := []rune(strings.Join(strings.Fields(text), " ")); len(runes) > longest {
		return string(runes[:longest-1]) + "…"
	} else if len(runes) > 0 {
		return string(runes)
	}
	return text
}
