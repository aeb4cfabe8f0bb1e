package parser

// Walk calls visit on n and then, unless visit gives false, walks each child in source order.
// Param, Annotation, Entry, Pattern and Clause are not visited themselves, but all that they hold is.
func Walk(n Node, visit func(Node) bool) {
	var walk func(Node)
	walk = func(n Node) {
		if n != nil && visit(n) {
			eachChild(n, walk)
		}
	}
	walk(n)
}

// childVisitor is given each child that is present.
type childVisitor func(Node)

func (v childVisitor) nodes(nodes ...Node) {
	for _, n := range nodes {
		if n != nil {
			v(n)
		}
	}
}

func (v childVisitor) annotations(annotations []Annotation) {
	for _, a := range annotations {
		v(a.Value)
	}
}

func (v childVisitor) params(params []Param) {
	for _, p := range params {
		v.annotations(p.Annotations)
		v.nodes(p.Type, p.Default)
	}
}

func (v childVisitor) atoms(atoms []*Atom) {
	for _, a := range atoms {
		v(a)
	}
}

func (v childVisitor) clauses(clauses ...Clause) {
	for _, c := range clauses {
		v.atoms(c.On)
		v(c.Body)
	}
}

func eachChild(n Node, v childVisitor) {
	switch n := n.(type) {
	case *Script:
		v.nodes(n.Statements...)
	case *Chain:
		v(n.Head)
		v.nodes(n.Stages...)
	case *Capture:
		v.nodes(n.Type)
	case *String:
		v.nodes(n.Exprs...)
	case *Sequence:
		v.nodes(n.Elements...)
	case *Dict:
		for _, e := range n.Entries {
			v.nodes(e.Key, e.Value)
		}
	case *Spread:
		v(n.Value)
	case *Group:
		v(n.Inner)
	case *Block:
		v.nodes(n.Statements...)
	case *Closure:
		v.params(n.Params)
		v.nodes(n.Body, n.Returns)
	case *Annotated:
		v.annotations(n.Annotations)
		v(n.Target)
	case *Unary:
		v(n.Operand)
	case *Binary:
		v.nodes(n.Left, n.Right)
	case *Default:
		v.nodes(n.Value, n.Fallback)
	case *Call:
		v.nodes(n.Args...)
	case *Invoke:
		v(n.Callee)
		v.nodes(n.Args...)
	case *Member:
		v(n.Receiver)
		v.nodes(n.Args...)
	case *Index:
		v.nodes(n.Receiver, n.Key)
	case *Computed:
		v.nodes(n.Receiver, n.Key)
	case *Alternatives:
		v(n.Receiver)
	case *Exists:
		v.nodes(n.Receiver, n.Key, n.Type)
	case *Probe:
		v(n.Receiver)
	case *Reflect:
		v(n.Receiver)
	case *TypeTest:
		v.nodes(n.Value, n.Type)
	case *Convert:
		v(n.Type)
	case *Destruct:
		for _, p := range n.Patterns {
			if p.Capture != nil {
				v(p.Capture)
			} else if p.Nested != nil {
				v(p.Nested)
			}
		}
	case *Slice:
		v.nodes(n.Start, n.Stop, n.Step)
	case *Use:
		v.nodes(n.Computed, n.Type)
	case *TypeName:
		v.params(n.Args)
		v.nodes(n.Resolves)
	case *Union:
		v.nodes(n.Members...)
	case *Signature:
		v.params(n.Params)
		v.nodes(n.Returns)
	default:
		eachControlChild(n, v)
	}
}

func eachControlChild(n Node, v childVisitor) {
	switch n := n.(type) {
	case *Conditional:
		v.nodes(n.Condition, n.Then, n.Else)
	case *Loop:
		if n.BodyFirst {
			v.nodes(n.Limit, n.Body, n.Condition)
		} else {
			v.nodes(n.Condition, n.Limit, n.Body)
		}
	case *Assert:
		v.nodes(n.Condition, n.Message)
	case *Error:
		v.nodes(n.Message)
	case *Pass:
		if n.Body != nil {
			v(n.Body)
		}
	case *Guard:
		v.atoms(n.On)
		v(n.Body)
	case *Retry:
		v.atoms(n.On)
		v.nodes(n.Backoff, n.Body)
	case *Timeout:
		v.nodes(n.Duration, n.Body)
	case *Defer:
		v(n.Call)
	case *Try:
		v(n.Call)
	case *Catch:
		v(n.Call)
		v.clauses(n.Clause)
	case *Handle:
		v(n.Body)
		v.clauses(n.Clauses...)
	}
}
