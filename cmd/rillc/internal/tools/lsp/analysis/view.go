package analysis

import (
	"bytes"
	"slices"
	"strings"

	"github.com/rillc/rillc/cmd/rillc/internal/tools/suite"
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/compile"
	"github.com/rillc/rillc/ir/resolve"
	"github.com/rillc/rillc/parser"
)

// View is what is known of one file at one time.
type View struct {
	// Script is the file as it is written.
	Script *parser.Script
	// SyntaxErrors are those of Script.
	SyntaxErrors []parser.Diagnostic

	// tree is Script, or Script with its open brackets closed.
	tree   *parser.Script
	tokens []parser.Token
	info   *resolve.Info
	found  []parser.Diagnostic
	// modules is by the path in use<module:…>, and scripts has every tree that info speaks of.
	modules map[string]*parser.Script
	scripts map[*parser.File]*parser.Script
	subject *parser.Script // of a test file; may be nil
	symbols map[ir.Site]*symbol

	// compiled is tree, or only what its focus needs. Earlier is then the latest whole view, or nil.
	compiled *parser.Script
	focus    parser.Span
	earlier  *View
	// semantic keeps what semanticProblems gives.
	semantic []parser.Diagnostic

	workspace   *Workspace
	path        string
	reads       map[string]bool
	setting     *setting
	environment *environment
	*surroundings
	hosts   []*ir.Host
	waiting bool
}

// Waiting tells whether the hosts were still being loaded.
func (v *View) Waiting() bool { return v.waiting }

// Partial tells whether only a part of the file was compiled.
func (v *View) Partial() bool { return v.compiled != v.tree }

// analyze compiles a file. Edited has the text that some files are to have in place of their own.
// With a focus, a long file is compiled only around that.
func (w *Workspace) analyze(path string, edited map[string]string, focus *parser.Span) *View {
	v := &View{
		workspace: w, path: path, reads: map[string]bool{},
		modules: map[string]*parser.Script{}, scripts: map[*parser.File]*parser.Script{},
	}
	read := func(path string) ([]byte, error) {
		v.reads[path] = true
		if text, ok := edited[path]; ok {
			return []byte(text), nil
		}
		return w.Read(path)
	}
	data, _ := read(path)
	v.Script, v.SyntaxErrors = w.parse(path, string(data))
	v.tree, v.tokens = v.Script, v.Script.Tokens()
	if closing := closersBefore(v.Script, v.tokens, len(v.Script.File.Text)); closing != "" {
		v.tree, _ = parser.Parse(path, []byte(v.Script.File.Text+"\n"+closing))
	}
	v.scripts[v.tree.File], v.compiled = v.tree, v.tree
	if focus != nil && len(data) > 2*focusBudget {
		v.compiled, v.focus = focusOn(v.tree, *focus)
	}

	stdio := bytes.Contains(data, []byte("stdio"))
	if subject := subjectOf(path); subject != path {
		if data, err := read(subject); err == nil {
			v.subject, _ = parser.Parse(subject, data)
			v.scripts[v.subject.File] = v.subject
			stdio = stdio || bytes.Contains(data, []byte("stdio"))
		}
	}
	var fresh bool
	v.setting, fresh = w.settingOf(path)
	v.environment = w.environmentOf(v.setting, fresh, stdio)
	v.surroundings, v.waiting = v.environment.earlier, !v.environment.isDone()
	if !v.waiting {
		v.surroundings = v.environment.loaded
	}
	config := v.configure(read)
	v.hosts = config.Hosts
	info, found := compile.Describe(v.compiled, config)
	v.info, v.found = info, append(v.found, found...)
	return v
}

func (v *View) configure(read func(string) ([]byte, error)) ir.Config {
	config := v.config
	if v.project == nil || v.project.Main != v.path {
		config.Handler = ""
	}
	if v.project != nil {
		find := v.project.Resolver(read)
		config.Module = func(path []string) (*parser.Script, []parser.Diagnostic, error) {
			script, diagnostics, err := find(path)
			if script != nil {
				v.modules[strings.Join(path, ".")], v.scripts[script.File] = script, script
			}
			return script, diagnostics, err
		}
	}
	if subjectOf(v.path) != v.path {
		config.Hosts, config.Export = append(slices.Clip(config.Hosts), suite.Library()), false
		config.Prelude, v.found = suite.Prelude(v.tree, v.subject)
	}
	return config
}

func (v *View) text(span parser.Span) string { return v.Script.File.Text[span.Start:span.End] }

func (v *View) site(n parser.Node) ir.Site { return ir.Site{File: v.tree.File, Span: n.Extent()} }

func textOf(site ir.Site) string { return site.File.Text[site.Span.Start:site.Span.End] }

// typeText shows a type without what no script can see.
func typeText(t *ir.Type) string {
	return strings.NewReplacer("|unset", "", "any|invalid", "any").Replace(t.String())
}
