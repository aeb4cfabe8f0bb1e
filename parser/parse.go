package parser

// Parse reads a script from the bytes of a file. The Script and its File are never nil. The
// diagnostics are all errors, in source order; a statement that has one is a Bad in the tree.
func Parse(name string, data []byte) (*Script, []Diagnostic) {
	file, diagnostics := Decode(name, data)
	script := &Script{Span: Span{0, len(file.Text)}, File: file}
	if len(diagnostics) > 0 {
		return script, diagnostics
	}
	r := &reporter{file: file}
	r.untilAbandoned(func() {
		l := lex(r)
		script.Frontmatter, script.frontmatter = l.frontmatter, l.fenced
		script.Comments, script.tokens = l.comments, l.tokens
		p := &parser{reporter: r, source: file.Text, tokens: l.tokens, illegal: l.illegal}
		statements := p.statements()
		checkTree(r, statements)
		script.Statements = statements
	})
	SortDiagnostics(r.diagnostics)
	return script, r.diagnostics
}

// problem is a diagnostic that has no place yet.
type problem struct{ id, message, hint string }

func (p problem) at(file *File, span Span) Diagnostic {
	return Diagnostic{File: file, Span: span, ID: p.id, Message: p.message, Hint: p.hint}
}

// reporter collects the errors of the lexer and the parser.
type reporter struct {
	file        *File
	diagnostics []Diagnostic
}

// abandonFile is the panic that ends parsing once a limit is passed.
type abandonFile struct{}

func (r *reporter) report(span Span, p problem) {
	r.diagnostics = append(r.diagnostics, p.at(r.file, span))
	if len(r.diagnostics) == MaxErrors {
		panic(abandonFile{})
	}
}

func (r *reporter) untilAbandoned(work func()) {
	defer func() {
		if cause := recover(); cause != nil && cause != (abandonFile{}) {
			panic(cause)
		}
	}()
	work()
}

// checkTree applies the rules that need a whole tree: its height, and where yield may stand,
// which a closure only declares after its body.
func checkTree(r *reporter, statements []Expr) {
	depth, inStream := 0, false
	var check func(Node)
	check = func(n Node) {
		depth++
		if depth > MaxDepth {
			r.report(n.Extent(), tooDeep)
			panic(abandonFile{})
		}
		outer := inStream
		switch n := n.(type) {
		case *Closure:
			returns, named := n.Returns.(*TypeName)
			inStream = named && returns.Name == "stream"
		case *Jump:
			if n.Keyword == "yield" && !inStream {
				r.report(n.Span, problem{idWrongContext, "`yield` is outside a stream closure",
					"give the nearest closure a stream type, as in `|| { 1 -> yield }:stream(number)`"})
			}
		}
		eachChild(n, check)
		inStream = outer
		depth--
	}
	for _, statement := range statements {
		check(statement)
	}
}
