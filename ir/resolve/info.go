package resolve

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

// Info is what tools need to know of a script and its modules, by position. compile.Describe gives one.
type Info struct {
	// Definitions is the script's variables, and the built-ins and host functions that it names.
	Definitions []*Definition
	// Types has the type of each variable, access and call that is written, where a run can reach it.
	// For a closure that is never called, it is what holds for any arguments.
	Types map[ir.Site]*ir.Type
	// Visible has, for each variable that is not defined, those that are in scope there, innermost first.
	Visible map[ir.Site][]*Definition
	// Clashes is the captures of a name that an outer scope may have given a value, which halt if it has.
	Clashes []ir.Site

	functions map[*ir.Builtin]*Definition
}

// Definition is something that a script names.
type Definition struct {
	Name string
	// Sites is where a variable is captured or is a parameter, first to last.
	Sites []ir.Site
	// Uses is where it is read or called.
	Uses []ir.Site
	// Builtin is the row of a function or a method, and Host is set too if that is a host's.
	Builtin *ir.Builtin
	Host    *ir.HostFunc
}

// NewInfo gives an empty Info.
func NewInfo() *Info {
	return &Info{Types: map[ir.Site]*ir.Type{}, Visible: map[ir.Site][]*Definition{}, functions: map[*ir.Builtin]*Definition{}}
}

// Define notes a capture or a parameter. Like the other methods that note, it does nothing on a nil Info.
func (info *Info) Define(b *Binding, name string, at ir.Site) {
	if info == nil {
		return
	}
	if b.Definition == nil {
		b.Definition = &Definition{Name: name}
		info.Definitions = append(info.Definitions, b.Definition)
	}
	b.Definition.Sites = with(b.Definition.Sites, at)
}

// Use notes a read of a variable.
func (info *Info) Use(b *Binding, at ir.Site) {
	if info != nil && b.Definition != nil {
		b.Definition.Uses = with(b.Definition.Uses, at)
	}
}

// maxMisses bounds Visible, which would grow with the square of a script that is all undefined names.
const maxMisses = 1000

// Miss notes a variable that is not defined.
func (info *Info) Miss(scope *Scope, at ir.Site) {
	if info == nil || len(info.Visible) >= maxMisses {
		return
	}
	var visible []*Definition
	for ; scope != nil; scope = scope.Parent {
		for _, b := range slices.Backward(scope.Bindings) {
			if b.Definition != nil {
				visible = append(visible, b.Definition)
			}
		}
	}
	info.Visible[at] = visible
}

// Clash notes one of Clashes.
func (info *Info) Clash(at ir.Site) {
	if info != nil {
		info.Clashes = with(info.Clashes, at)
	}
}

// ReceiverOf gives the key in Types of what a field or method is taken from, by the place of its name.
func ReceiverOf(name ir.Site) ir.Site {
	name.Span.End = name.Span.Start
	return name
}

// Call notes the name of a built-in or of a host function.
func (info *Info) Call(row *ir.Builtin, host *ir.HostFunc, at ir.Site) {
	if info == nil {
		return
	}
	if info.functions[row] == nil {
		info.functions[row] = &Definition{Name: row.Name, Builtin: row, Host: host}
		info.Definitions = append(info.Definitions, info.functions[row])
	}
	info.functions[row].Uses = with(info.functions[row].Uses, at)
}

// with adds a site, unless it is the last already, as when lowering goes over one node twice.
func with(sites []ir.Site, site ir.Site) []ir.Site {
	if len(sites) > 0 && sites[len(sites)-1] == site {
		return sites
	}
	return append(sites, site)
}

// innermost keeps the shortest site that it is shown around an offset.
type innermost struct {
	file   *parser.File
	offset int
	site   ir.Site
}

func (n *innermost) takes(site ir.Site) bool {
	span, best := site.Span, n.site.Span
	if site.File != n.file || n.offset < span.Start || n.offset >= span.End {
		return false
	}
	if n.site.File != nil && (span.End-span.Start > best.End-best.Start || span.End-span.Start == best.End-best.Start && span.Start <= best.Start) {
		return false
	}
	n.site = site
	return true
}

// DefinitionAt gives what the name at an offset stands for, or nil, and the place of that name.
func (info *Info) DefinitionAt(file *parser.File, offset int) (found *Definition, at ir.Site) {
	best := innermost{file: file, offset: offset}
	for _, d := range info.Definitions {
		for _, sites := range [][]ir.Site{d.Sites, d.Uses} {
			for _, site := range sites {
				if best.takes(site) {
					found = d
				}
			}
		}
	}
	return found, best.site
}

// TypeAt gives the type of the innermost expression around an offset, or nil, and its place.
func (info *Info) TypeAt(file *parser.File, offset int) (*ir.Type, ir.Site) {
	best := innermost{file: file, offset: offset}
	for site := range info.Types {
		best.takes(site)
	}
	return info.Types[best.site], best.site
}
