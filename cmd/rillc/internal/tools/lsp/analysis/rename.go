package analysis

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

// Edit replaces a part of a file.
type Edit struct {
	ir.Site
	Text string
}

// Renamable gives the place of the name at an offset, without its $.
func (v *View) Renamable(offset int) (parser.Span, error) {
	token, ok := v.nameAt(offset)
	if ok && isBad(innermost(v.tree, token.Span)) {
		return parser.Span{}, errors.New("this statement has a syntax error; fix that first")
	}
	if !ok || v.symbolAt(v.site(token)) == nil {
		return parser.Span{}, errors.New("only a variable or a parameter can be renamed")
	}
	return withoutSigil(v.site(token)).Span, nil
}

func withoutSigil(name ir.Site) ir.Site {
	if strings.HasPrefix(textOf(name), "$") {
		name.Span.Start++
	}
	return name
}

// Rename gives the edits that rename the variable at an offset, in its script, its tests and its
// project's config. It refuses any name that would change what a script means.
func (v *View) Rename(offset int, name string) ([]Edit, error) {
	span, err := v.Renamable(offset)
	if err != nil {
		return nil, err
	}
	old, name := v.text(span), strings.TrimPrefix(name, "$")
	if !regexp.MustCompile(`^[A-Za-z_]\w*$`).MatchString(name) {
		return nil, fmt.Errorf("%q is not a name: use letters, digits and _, and do not start with a digit", name)
	}
	token, _ := v.nameAt(offset)
	views := v.withTests()
	s := across(views, v.symbolAt(v.site(token)))
	sites := s.sites()
	for _, view := range views {
		if err := view.hidesUses(old); err != nil {
			return nil, err
		}
	}
	if s.isParam() {
		keys, err := v.namedArguments(s.captures[0], old)
		if err != nil {
			return nil, err
		}
		sites = append(sites, keys...)
	}
	var edits []Edit
	for _, site := range inOrder(sites) {
		edits = append(edits, Edit{withoutSigil(site), name})
	}
	edited := apply(edits)
	for _, before := range views {
		after := v.workspace.analyze(before.path, edited, nil)
		if len(after.SyntaxErrors) > len(before.SyntaxErrors) {
			return nil, fmt.Errorf("`%s` cannot be used here: %s", name, after.SyntaxErrors[0].Message)
		}
		if !slices.Equal(before.bindingPattern(), after.bindingPattern()) || len(after.info.Clashes) > len(before.info.Clashes) {
			return nil, fmt.Errorf("$%s would clash with another use of that name in %s", name, filepath.Base(before.path))
		}
	}
	return append(edits, v.renameHandler(s, old, name)...), nil
}

// hidesUses tells of a place that may name the variable, but that an error has kept the compiler from.
func (v *View) hidesUses(name string) error {
	for _, token := range v.tokens {
		text, site := v.text(token.Span), v.site(token)
		_, undefined := v.info.Visible[site]
		unseen := token.Kind == parser.VariableToken && text == "$"+name && v.symbolAt(site) == nil && !undefined
		if unseen || token.Kind == parser.IllegalToken && strings.Contains(text, "$"+name) {
			line, _ := v.tree.File.Position(token.Start)
			return fmt.Errorf("%s:%d has $%s in code that does not compile; fix that first", filepath.Base(v.path), line, name)
		}
	}
	if len(v.tree.Statements) == 0 && len(v.SyntaxErrors) > 0 {
		return fmt.Errorf("%s cannot be read: %s", filepath.Base(v.path), v.SyntaxErrors[0].Message)
	}
	return nil
}

// bindingPattern numbers the variables as they first appear, and gives the number of each mention.
// Two texts that differ only in names mean the same if these are equal.
func (v *View) bindingPattern() []int {
	numbers := map[*symbol]int{nil: 0}
	var pattern []int
	for _, token := range v.tokens {
		s := v.symbolAt(v.site(token))
		if _, seen := numbers[s]; !seen {
			numbers[s] = len(numbers)
		}
		pattern = append(pattern, numbers[s])
	}
	return pattern
}

// namedArguments finds the keys that name a parameter, as in `$f(...dict[name: 1])`.
func (v *View) namedArguments(param ir.Site, name string) (keys []ir.Site, err error) {
	for _, view := range v.withProject("...") {
		parser.Walk(view.tree, func(n parser.Node) bool {
			call, ok := n.(*parser.Invoke)
			if !ok {
				return true
			}
			at := slices.IndexFunc(call.Args, isSpread)
			if at < 0 || !declares(view.origin(written{view.tree, call.Callee}), param) {
				return true
			}
			switch given := call.Args[at].(*parser.Spread).Value.(type) {
			case *parser.Sequence:
				return true
			case *parser.Dict:
				if entry, named := entryOf(given, name); named && view.text(entry.Key.Extent()) == name {
					keys = append(keys, view.site(entry.Key))
					return true
				} else if !named && !slices.ContainsFunc(given.Entries, func(e parser.Entry) bool { _, isName := keyOf(e); return !isName }) {
					return true
				}
			}
			line, _ := view.tree.File.Position(call.Start)
			err = fmt.Errorf("%s:%d may give `%s` by name, through a spread", filepath.Base(view.path), line, name)
			return false
		})
	}
	return keys, err
}

func isSpread(n parser.Node) bool {
	_, ok := n.(*parser.Spread)
	return ok
}

func declares(closure written, param ir.Site) bool {
	n, ok := closure.node.(*parser.Closure)
	return ok && closure.script.File.Name == param.File.Name && n.Start < param.Span.Start && param.Span.End <= n.Body.Extent().Start
}

// renameHandler follows the closure that the project's "main" names.
func (v *View) renameHandler(s *symbol, old, name string) []Edit {
	first := s.captures[0]
	if v.project == nil || v.project.Handler != old || v.project.Main != first.File.Name || s.isParam() {
		return nil
	}
	for file, script := range v.scripts {
		if file.Name == first.File.Name && slices.ContainsFunc(nodesAround(script, first.Span), func(n parser.Node) bool {
			_, block := n.(*parser.Block)
			_, group := n.(*parser.Group)
			return block || group
		}) {
			return nil
		}
	}
	config := v.workspace.File(v.project.File)
	span, found := v.project.HandlerSpan(config.Text)
	if !found {
		return nil
	}
	return []Edit{{ir.Site{File: config, Span: span}, name}}
}

// apply gives the new text of each file, for edits that are in order.
func apply(edits []Edit) map[string]string {
	texts := map[string]string{}
	for _, edit := range slices.Backward(edits) {
		text, begun := texts[edit.File.Name]
		if !begun {
			text = edit.File.Text
		}
		texts[edit.File.Name] = text[:edit.Span.Start] + edit.Text + text[edit.Span.End:]
	}
	return texts
}
