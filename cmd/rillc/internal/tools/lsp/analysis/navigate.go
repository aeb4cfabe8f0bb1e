package analysis

import (
	"bytes"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rillc/rillc/cmd/rillc/internal/files"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/suite"
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

// Definition gives where the name at an offset is declared, which may be in a module or in Go.
func (v *View) Definition(offset int) (ir.Site, bool) {
	token, ok := v.nameAt(offset)
	if !ok {
		return ir.Site{}, false
	}
	v = v.mended(token.End)
	if s := v.symbolAt(v.site(token)); s != nil {
		return s.captures[0], true
	}
	n := innermost(v.tree, token.Span)
	if c := v.callee(n); c != nil && c.goFunc != nil {
		return c.goDeclaration()
	}
	switch n := n.(type) {
	case *parser.Use:
		if module := v.modules[strings.Join(n.Path, ".")]; n.Scheme == "module" && module != nil {
			return ir.Site{File: module.File}, true
		}
	case *parser.Member:
		// A module lists its closures at its end, and the reader is after the closure.
		value := field(v.origin(written{v.tree, n.Receiver}), n.Name)
		if value.node != nil && value.script != v.tree {
			if s := v.symbolAt(value.site()); s != nil {
				return s.captures[0], true
			}
		}
		return v.keyOfMember(written{v.tree, n})
	}
	return ir.Site{}, false
}

// keyOfMember gives the key in a dict literal that a member reads.
func (v *View) keyOfMember(member written) (ir.Site, bool) {
	n := member.node.(*parser.Member)
	receiver := v.origin(member.with(n.Receiver))
	if entry, ok := entryOf(receiver.node, n.Name); ok {
		return receiver.with(entry.Key).site(), true
	}
	return ir.Site{}, false
}

func (c *Callable) goDeclaration() (ir.Site, bool) {
	pkg, name := c.binding.Package, c.goFunc.Name
	object := pkg.Types.Scope().Lookup(name)
	if c.binding.Receiver != nil && !c.goFunc.Constant {
		object, _, _ = types.LookupFieldOrMethod(c.binding.Receiver, true, pkg.Types, name)
	}
	if object == nil {
		return ir.Site{}, false
	}
	position := pkg.Fset.PositionFor(object.Pos(), false)
	// A method from another package has only a line, and a file that is named by its import path.
	path := position.Filename
	if module := pkg.Module; module != nil && !filepath.IsAbs(path) {
		path = filepath.Join(module.Dir, strings.TrimPrefix(strings.TrimPrefix(path, module.Path), "@"+module.Version))
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return ir.Site{}, false
	}
	file, start := parser.NewFile(path, string(data)), 0
	for range position.Line - 1 {
		start += strings.IndexByte(file.Text[start:], '\n') + 1
	}
	start = min(start+max(position.Column-1, 0), len(file.Text))
	line, _, _ := strings.Cut(file.Text[start:], "\n")
	if at := strings.Index(line, name); at >= 0 {
		return ir.Site{File: file, Span: parser.Span{Start: start + at, End: start + at + len(name)}}, true
	}
	return ir.Site{File: file, Span: parser.Span{Start: start, End: start}}, true
}

// References gives where the name at an offset is declared and where it is used. With everywhere,
// that includes the other scripts of its project, and its tests.
func (v *View) References(offset int, everywhere bool) (declarations, uses []ir.Site) {
	token, ok := v.nameAt(offset)
	if !ok {
		return nil, nil
	}
	views := []*View{v}
	if s := v.symbolAt(v.site(token)); s != nil {
		if everywhere {
			views = v.withTests()
		}
		whole := across(views, s)
		return whole.captures, whole.uses
	}
	if everywhere {
		views = v.withProject(v.text(token.Span))
	}
	n := innermost(v.tree, token.Span)
	key, isField := ir.Site{}, false
	if member, ok := n.(*parser.Member); ok {
		key, isField = v.keyOfMember(written{v.tree, member})
	} else if word, ok := n.(*parser.String); ok && word.Span == token.Span {
		key, isField = v.site(word), true
	}
	if isField {
		return []ir.Site{key}, usesIn(views, func(view *View, n parser.Node) bool {
			member, ok := n.(*parser.Member)
			if !ok || member.Name != v.text(token.Span) {
				return false
			}
			found, ok := view.keyOfMember(written{view.tree, member})
			return ok && samePlace(found, key)
		})
	}
	wanted := v.callee(n)
	if wanted == nil {
		return nil, nil
	}
	short := wanted.Name[strings.LastIndexAny(wanted.Name, ".:")+1:]
	return nil, usesIn(views, func(view *View, n parser.Node) bool {
		if name, ok := lastName(n); !ok || view.text(name) != short {
			return false
		}
		found := view.callee(n)
		return found != nil && found.Name == wanted.Name
	})
}

// lastName gives the place of the name of a member, or of a function without its host.
func lastName(n parser.Node) (parser.Span, bool) {
	switch n := n.(type) {
	case *parser.Member:
		return n.NameSpan, true
	case *parser.Call:
		return parser.Span{Start: n.Start + strings.LastIndexByte(n.Name, ':') + 1, End: n.Start + len(n.Name)}, true
	}
	return parser.Span{}, false
}

func usesIn(views []*View, wanted func(*View, parser.Node) bool) (sites []ir.Site) {
	for _, view := range views {
		parser.Walk(view.tree, func(n parser.Node) bool {
			if name, ok := lastName(n); ok && wanted(view, n) {
				sites = append(sites, view.site(name))
			}
			return true
		})
	}
	return inOrder(sites)
}

// across joins what several views know of one variable.
func across(views []*View, s *symbol) *symbol {
	whole := &symbol{}
	for _, view := range views {
		for file := range view.scripts {
			if file.Name != s.captures[0].File.Name {
				continue
			}
			if same := view.symbolAt(ir.Site{File: file, Span: s.captures[0].Span}); same != nil {
				whole.captures, whole.uses = append(whole.captures, same.captures...), append(whole.uses, same.uses...)
			}
		}
	}
	return &symbol{inOrder(whole.captures), inOrder(whole.uses)}
}

// withTests gives the views that share variables: those of a script and of its tests.
func (v *View) withTests() []*View {
	other := subjectOf(v.path)
	if other == v.path {
		other = strings.TrimSuffix(v.path, ".rill") + suite.Suffix
	}
	if _, err := v.workspace.Read(other); err != nil {
		return []*View{v}
	}
	return []*View{v, v.workspace.FullView(other)}
}

// withProject gives this view, and those of the project's scripts that have a word in them.
func (v *View) withProject(word string) []*View {
	if v.setting.config == "" {
		return v.withTests()
	}
	views := []*View{v}
	paths, _ := files.Scripts([]string{filepath.Dir(v.setting.config)})
	for _, path := range slices.DeleteFunc(paths, func(path string) bool { return path == v.path }) {
		if data, _ := v.workspace.Read(path); bytes.Contains(data, []byte(word)) {
			views = append(views, v.workspace.FullView(path))
		}
	}
	return views
}
