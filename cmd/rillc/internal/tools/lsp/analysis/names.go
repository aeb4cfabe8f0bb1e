package analysis

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rillc/rillc/cmd/rillc/internal/files"
	"github.com/rillc/rillc/parser"
	"github.com/rillc/rillc/runtime/rt"
)

var keywords = strings.Fields(`assert break catch defer destruct do errdefer error false guard handle must pass
	recover resume retry return slice timeout true try use while yield`)

// atoms gives those that the script and its hosts register, and then the built-in ones.
func (v *View) atoms(parser.Span) []Completion {
	var names []string
	for _, h := range v.hosts {
		names = append(names, h.Atoms...)
	}
	for _, script := range v.scripts {
		parser.Walk(script, func(n parser.Node) bool {
			if call, ok := n.(*parser.Call); ok && call.Name == "error_tags" {
				for _, argument := range call.Args {
					if name, ok := argument.(*parser.String); ok {
						names = append(names, name.Text[0])
					}
				}
			}
			return true
		})
	}
	slices.Sort(names)
	var all []Completion
	for _, name := range slices.Concat(slices.Compact(names), rt.BuiltinAtoms) {
		all = append(all, Completion{Text: "#" + name, Class: Atom})
	}
	return all
}

// moduleNames gives every path that use<module:…> can have.
func (v *View) moduleNames() (names []string) {
	if v.project == nil {
		return nil
	}
	for _, alias := range slices.Sorted(maps.Keys(v.project.Modules)) {
		root := v.project.Modules[alias]
		paths, _ := files.Scripts([]string{root})
		for _, path := range paths {
			below := strings.TrimSuffix(filepath.ToSlash(strings.TrimPrefix(path, root)), ".rill")
			if below == "/index" {
				below = ""
			}
			if subjectOf(path) == path {
				names = append(names, alias+strings.ReplaceAll(below, "/", "."))
			}
		}
	}
	return names
}
