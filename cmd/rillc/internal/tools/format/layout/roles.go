package layout

import "github.com/rillc/rillc/parser"

// markRoles notes on the pieces all that only the tree can tell.
func (all pieces) markRoles(script *parser.Script) {
	// A node that is in here continues the lines of its parent, and does not indent them further.
	flat := map[parser.Node]int{}
	var open []extent
	next := 0
	// Nodes come in the order of their starts, so the pieces before one have all their owners by then.
	ownUpTo := func(end int) {
		for ; next <= end && next < len(all); next++ {
			for len(open) > 0 && open[len(open)-1].end <= next {
				open = open[:len(open)-1]
			}
			if len(open) > 0 {
				all[next].owner = open[len(open)-1].owner
			}
		}
	}
	var visit func(parser.Node) bool
	visit = func(n parser.Node) bool {
		first := all.first(n)
		ownUpTo(first)
		owner, isFlat := flat[n]
		if !isFlat {
			owner = first
		}
		open = append(open, extent{owner, all.after(n)})
		for _, child := range continuations(n) {
			flat[child] = owner
		}
		all.mark(n)
		if annotated, ok := n.(*parser.Annotated); ok {
			for _, annotation := range annotated.Overridden {
				parser.Walk(annotation.Value, visit)
			}
		}
		_, isString := n.(*parser.String)
		return !isString
	}
	all.markStatements(script.Statements)
	for _, statement := range script.Statements {
		parser.Walk(statement, visit)
	}
	ownUpTo(len(all))
}

// extent is a node's owner, and the piece after the node.
type extent struct{ owner, end int }

// continuations gives the children that read as more of the same: an else-if, and fallbacks.
func continuations(n parser.Node) []parser.Node {
	switch n := n.(type) {
	case *parser.Conditional:
		if _, elseIf := n.Else.(*parser.Conditional); elseIf {
			return []parser.Node{n.Else}
		}
	case *parser.Default:
		switch n.Fallback.(type) {
		case *parser.Default, *parser.Chain:
			return []parser.Node{n.Fallback}
		}
	case *parser.Chain:
		if last, ok := n.Stages[len(n.Stages)-1].(*parser.Default); ok {
			return []parser.Node{last}
		}
	}
	return nil
}

func (all pieces) mark(n parser.Node) {
	switch n := n.(type) {
	case *parser.Block:
		all.markStatements(n.Statements)
	case *parser.Binary:
		all[all.after(n.Left)].role = infix
	case *parser.Conditional:
		if n.Else != nil {
			all[all.after(n.Then)].role = infix
		}
	case *parser.Chain:
		// `-> f().a` is two stages.
		for _, stage := range n.Stages {
			if first := all.first(stage); all[first-1].text != "->" && all[first-1].text != "=>" {
				all[first].before = noSpace
			}
		}
	case *parser.Sequence, *parser.Dict:
		if first := all.first(n); all[first].text != "[" {
			all[first+1].before = noSpace
		}
	case *parser.Call:
		all.markArguments(n, n.Parens)
	case *parser.Closure:
		all.markParams(all.first(n))
		all.join(n.Returns)
	case *parser.Catch:
		all.markClauses(n.Clause)
	case *parser.Handle:
		all.markClauses(n.Clauses...)
	case *parser.Slice:
		all.join(n.Start, n.Stop, n.Step)
	default:
		all.markType(n)
		all.markSuffix(n)
	}
}

func (all pieces) markType(n parser.Node) {
	switch n := n.(type) {
	case *parser.Signature:
		all.markParams(all.first(n))
	case *parser.Union:
		for _, member := range n.Members[1:] {
			all[all.first(member)-1].role = joinsUnion
		}
	case *parser.TypeName:
		if n.Parens {
			all[all.first(n)+1].before = noSpace
		}
		all.join(n.Resolves)
	case *parser.Capture:
		all.join(n.Type)
	case *parser.Use:
		for i := all.first(n) + 1; n.Scheme != "" && all[i].text != ">"; i++ {
			all[i].before = noSpace
		}
		all.join(n.Type)
	}
}

func (all pieces) markSuffix(n parser.Node) {
	var receiver parser.Node
	switch n := n.(type) {
	case *parser.Member:
		receiver = n.Receiver
		all.markArguments(n, n.Parens)
	case *parser.Invoke:
		receiver = n.Callee
	case *parser.Index:
		receiver = n.Receiver
	case *parser.Computed:
		receiver = n.Receiver
	case *parser.Alternatives:
		receiver = n.Receiver
	case *parser.Reflect:
		receiver = n.Receiver
	case *parser.Exists:
		receiver = n.Receiver
		all.join(n.Key)
	case *parser.Probe:
		receiver = n.Receiver
		if n.Field != "" {
			all[all.after(n)-1].before = noSpace
		}
	case *parser.TypeTest:
		receiver = n.Value
		all.join(n.Type)
		if n.Check {
			all[all.first(n.Type)-1].before = noSpace
		}
	}
	if receiver == nil || receiver.Extent().Start == receiver.Extent().End {
		return
	}
	suffix := &all[all.after(receiver)]
	if suffix.touches || suffix.text[0] != '.' || !endsInBranch(receiver) {
		suffix.before = noSpace
	}
}

// endsInBranch tells whether a member that touched the node would belong to a branch inside it.
func endsInBranch(n parser.Node) (found bool) {
	end := n.Extent().End
	parser.Walk(n, func(inner parser.Node) bool {
		if inner.Extent().End != end {
			return false
		}
		_, conditional := inner.(*parser.Conditional)
		found = found || conditional
		_, member := inner.(*parser.Member)
		return !found && !member
	})
	return found
}

// join puts no space before those of the nodes that are there.
func (all pieces) join(nodes ...parser.Node) {
	for _, n := range nodes {
		if n != nil {
			all[all.first(n)].before = noSpace
		}
	}
}

func (all pieces) markArguments(call parser.Node, parens bool) {
	if parens {
		all[all[all.after(call)-1].partner].before = noSpace
	}
}

func (all pieces) markParams(first int) {
	if all[first].text == "|" {
		all[first].role = opensParams
	}
}

func (all pieces) markClauses(clauses ...parser.Clause) {
	for _, clause := range clauses {
		if clause.Name != "" {
			all.markParams(all.first(clause.Body) - 3) // back over `|e|`
		}
	}
}

func (all pieces) markStatements(statements []parser.Expr) {
	for _, statement := range statements {
		first := &all[all.first(statement)]
		first.startsStatement, first.before = true, oneSpace
	}
}
