package analysis

import (
	"strings"

	"github.com/rillc/rillc/parser"
)

// Item is a variable, a closure or a dict's key in the outline of a script.
type Item struct {
	Name  string
	Class Class
	// Whole is all that gives it its value, and NameSpan is inside that.
	Whole, NameSpan parser.Span
	Children        []Item
}

// Outline gives the captures and the keys of the file, nested as they are written.
func (v *View) Outline() []Item { return outline(v.tree.Statements) }

func outline(nodes []parser.Node) (items []Item) {
	for _, root := range nodes {
		parser.Walk(root, func(n parser.Node) bool {
			switch n := n.(type) {
			case *parser.Chain:
				items = append(items, chainItems(n)...)
			case *parser.Dict:
				items = append(items, entryItems(n)...)
			case *parser.Capture:
				items = append(items, Item{"$" + n.Name, Variable, n.Span, nameSpan(n), nil})
			default:
				return true
			}
			return false
		})
	}
	return items
}

// chainItems puts under each capture what is written between the capture before and it.
func chainItems(chain *parser.Chain) (items []Item) {
	start, inside := chain.Start, outline([]parser.Node{chain.Head})
	for i, stage := range chain.Stages {
		switch stage := stage.(type) {
		case *parser.Capture:
			item := Item{"$" + stage.Name, Variable, parser.Span{Start: start, End: stage.End}, nameSpan(stage), inside}
			if isClosure(valueBefore(chain, i)) {
				item.Class = Function
			}
			items, inside, start = append(items, item), nil, stage.End
		case *parser.Destruct:
			items, inside, start = append(append(items, inside...), outline([]parser.Node{stage})...), nil, stage.End
		default:
			inside = append(inside, outline([]parser.Node{stage})...)
		}
	}
	return append(items, inside...)
}

func entryItems(dict *parser.Dict) (items []Item) {
	for _, entry := range dict.Entries {
		inside := outline([]parser.Node{entry.Value})
		if name, _ := keyOf(entry); strings.TrimSpace(name) == "" {
			items = append(items, inside...)
		} else if isClosure(entry.Value) {
			items = append(items, Item{name, Method, entry.Span, entry.Key.Extent(), inside})
		} else {
			items = append(items, Item{name, Property, entry.Span, entry.Key.Extent(), inside})
		}
	}
	return items
}
