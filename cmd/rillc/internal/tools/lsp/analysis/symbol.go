package analysis

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

// symbol is a variable. It joins the compiler's definitions that share a place, as they do where a
// name may mean either of two.
type symbol struct {
	// captures has the parameter too, if it is one.
	captures, uses []ir.Site
}

// symbolAt gives the variable whose name stands exactly there, or nil.
func (v *View) symbolAt(site ir.Site) *symbol {
	if v.symbols == nil {
		v.indexSymbols()
	}
	return v.symbols[site]
}

func (v *View) indexSymbols() {
	v.symbols = map[ir.Site]*symbol{}
	for _, definition := range v.info.Definitions {
		if len(definition.Sites) == 0 {
			continue
		}
		s := &symbol{slices.Clone(definition.Sites), slices.Clone(definition.Uses)}
		joined := map[*symbol]bool{}
		for _, site := range s.sites() {
			if other := v.symbols[site]; other != nil && !joined[other] {
				joined[other] = true
				s.captures, s.uses = append(s.captures, other.captures...), append(s.uses, other.uses...)
			}
		}
		s.captures, s.uses = inOrder(s.captures), inOrder(s.uses)
		for _, site := range s.sites() {
			v.symbols[site] = s
		}
	}
}

func (s *symbol) sites() []ir.Site { return slices.Concat(s.captures, s.uses) }

func (s *symbol) isParam() bool { return !strings.HasPrefix(textOf(s.captures[0]), "$") }

// inOrder sorts sites and drops repeats, also of one file that was parsed twice.
func inOrder(sites []ir.Site) []ir.Site {
	slices.SortFunc(sites, compareSites)
	return slices.CompactFunc(sites, samePlace)
}

func compareSites(a, b ir.Site) int {
	return cmp.Or(cmp.Compare(a.File.Name, b.File.Name), cmp.Compare(a.Span.Start, b.Span.Start))
}

func samePlace(a, b ir.Site) bool { return compareSites(a, b) == 0 }

// written is a node, and the script that it is in. The zero value is nothing.
type written struct {
	script *parser.Script
	node   parser.Node
}

func (w written) with(n parser.Node) written { return written{w.script, n} }

func (w written) site() ir.Site { return ir.Site{File: w.script.File, Span: w.node.Extent()} }

// origin follows variables, modules and fields to where a value is written.
func (v *View) origin(of written) written {
	budget := 100 // values may be defined by each other
	var follow func(written) written
	follow = func(at written) written {
		budget--
		if at.node == nil || budget < 0 {
			return written{}
		}
		switch n := bare(at.node).(type) {
		case *parser.Chain:
			return follow(at.with(valueBefore(n, len(n.Stages))))
		case *parser.Variable:
			if s := v.symbolAt(at.with(n).site()); s != nil && len(s.captures) == 1 {
				return follow(v.captured(s.captures[0]))
			}
			return written{}
		case *parser.Use:
			if module := v.modules[strings.Join(n.Path, ".")]; n.Scheme == "module" && module != nil && len(module.Statements) > 0 {
				return follow(written{module, module.Statements[len(module.Statements)-1]})
			}
		case *parser.Member:
			if n.Parens {
				return written{}
			}
			return follow(field(follow(at.with(n.Receiver)), n.Name))
		}
		return at.with(bare(at.node))
	}
	return follow(of)
}

// field gives what a dict literal has under a name, or the part of an extension that has that name.
func field(of written, name string) written {
	if use, ok := of.node.(*parser.Use); ok && use.Scheme == "ext" {
		return of.with(&parser.Use{Span: use.Span, Scheme: use.Scheme, Path: append(slices.Clip(use.Path), name)})
	}
	entry, _ := entryOf(of.node, name)
	return of.with(entry.Value)
}

// entryOf finds the entry that counts for a name. A later one that is spread or computed may replace it.
func entryOf(n parser.Node, name string) (parser.Entry, bool) {
	if dict, ok := n.(*parser.Dict); ok {
		for _, entry := range slices.Backward(dict.Entries) {
			if key, isName := keyOf(entry); !isName {
				break
			} else if key == name {
				return entry, true
			}
		}
	}
	return parser.Entry{}, false
}

// captured gives the expression that the capture at a site is given.
func (v *View) captured(site ir.Site) written {
	script := v.scripts[site.File]
	if nodes := nodesAround(script, site.Span); len(nodes) >= 2 {
		if chain, ok := nodes[len(nodes)-2].(*parser.Chain); ok {
			if stage := slices.Index(chain.Stages, nodes[len(nodes)-1]); stage >= 0 {
				return written{script, valueBefore(chain, stage)}
			}
		}
	}
	return written{}
}

// docOf gives the description or the comment of the statement, parameter or entry that a name is in.
func (v *View) docOf(name ir.Site) string {
	script := v.scripts[name.File]
	doc, start := "", name.Span.Start
	for _, n := range slices.Backward(nodesAround(script, name.Span)) {
		switch n := n.(type) {
		case *parser.Closure:
			for _, param := range n.Params {
				if param.Start <= name.Span.Start && name.Span.End <= param.End {
					return description(param.Annotations)
				}
			}
		case *parser.Annotated:
			doc = cmp.Or(doc, description(n.Annotations))
		case *parser.Chain:
			if head, ok := n.Head.(*parser.Annotated); ok {
				doc = cmp.Or(doc, description(head.Annotations))
			}
		case *parser.Script, *parser.Block, *parser.Dict:
			return cmp.Or(doc, script.Doc(start))
		}
		start = n.Extent().Start
	}
	return doc
}
