package parser

// Node is any piece of syntax.
type Node interface{ Extent() Span }

// Expr is a node that has a value. A statement is an expression too.
type Expr = Node

// Script is a parsed file.
type Script struct {
	Span
	File *File
	// Frontmatter is the text between the leading --- lines.
	Frontmatter string
	Statements  []Expr
	// Comments are in source order. Each runs from its # to the end of its line, or of its interpolation.
	Comments []Span

	frontmatter Span // with its fences
	tokens      []token
}

// Bad stands where a syntax error was reported.
type Bad struct{ Span }

// Chain is a head followed by pipe targets and captures: `head -> a => $x -> b`.
// It has at least one stage.
type Chain struct {
	Span
	Head Expr
	// Stages are evaluated with $ bound to the value so far. Besides ordinary
	// expressions they may be Capture, Convert, Destruct, Slice, and Jump.
	Stages []Expr
}

// Capture is the stage `=> $name` or `=> $name:type`.
type Capture struct {
	Span
	Name string
	Type TypeExpr // may be nil
}

// Number is a number literal, its sign included.
type Number struct {
	Span
	Value float64
	// Digits is its sign and digits if it is written as an integer, which Value may round; otherwise "".
	Digits string
}

// Bool is `true` or `false`.
type Bool struct {
	Span
	Value bool
}

// String is a string literal. Text has one element more than Exprs: they alternate.
type String struct {
	Span
	Text  []string
	Exprs []Expr
}

// Atom is `#NAME`. The name may be malformed, as in `#Qq1`.
type Atom struct {
	Span
	Name string
}

// Variable is `$name`. Name is "$" for the pipe value and "@" for the accumulator.
// The receiver of a leading `.method`, and the operand of a piped `:type` or
// `? a ! b`, is an Implicit `$`.
type Variable struct {
	Span
	Name     string
	Implicit bool
}

// Sequence is a list or a tuple literal. An element may be a Spread.
type Sequence struct {
	Span
	Tuple    bool
	Elements []Expr
}

// Dict is a dict or an ordered literal.
type Dict struct {
	Span
	Ordered bool
	Entries []Entry
}

// Entry is `key: value`, or a Spread in Value with no Key.
type Entry struct {
	Span
	// Key is a String (for an identifier too), Number or Bool; a Variable or Group
	// for a computed key; or a Sequence for several keys.
	Key   Expr
	Value Expr
}

// Spread is `...value`. A bare `...` spreads an Implicit `$`.
type Spread struct {
	Span
	Value Expr
}

// Group is `( expression )`.
type Group struct {
	Span
	Inner Expr
}

// Block is `{ statements }`. As the body of a construct it is run; anywhere else it is a closure.
type Block struct {
	Span
	Statements []Expr
}

// Closure is `|params| body :returns`.
type Closure struct {
	Span
	// Params are named "$" and "@" in the forms `|number|` and `|number, string|`.
	Params  []Param
	Body    Expr
	Returns TypeExpr // may be nil
}

// Param is a closure's parameter, or an argument of a type.
type Param struct {
	Span
	Annotations []Annotation
	Name        string   // "" for a type's positional argument
	Type        TypeExpr // may be nil in a closure
	Default     Expr     // may be nil
}

// Annotated is `^(…) target`, on a statement or on a primary.
type Annotated struct {
	Span
	Annotations []Annotation
	Target      Expr
	// Overridden is from the earlier of several `^(…)` before a statement. It has no effect, and Walk leaves it out.
	Overridden []Annotation
}

// Annotation is `key: value`; a bare string has the key "description", a Spread none.
type Annotation struct {
	Span
	Key   string
	Value Expr
}

// Unary is `-x` or `!x`.
type Unary struct {
	Span
	Op      string
	Operand Expr
}

// Binary is an arithmetic, comparison or logical operation.
type Binary struct {
	Span
	Op          string
	Left, Right Expr
}

// Default is `value ?? fallback`.
type Default struct {
	Span
	Value, Fallback Expr
}

// Call is `name(args)` or `ns::name(args)`, or a bare name, which has no Parens.
type Call struct {
	Span
	Name   string
	Args   []Expr
	Parens bool
}

// Invoke is `callee(args)`, where the callee is a value: `$f(1)`, `$(1)`, `$l[0](1)`, `#A("why")`.
type Invoke struct {
	Span
	Callee Expr
	Args   []Expr
}

// Member is `receiver.name` or `receiver.name(args)`.
type Member struct {
	Span
	Receiver Expr
	Name     string
	NameSpan Span
	Args     []Expr
	Parens   bool
	// Property marks a member without parentheses in the access chain of a written
	// variable (`$d.a[0].b`). Elsewhere (`.a`, `$f().a`) a member is a method call.
	Property bool
}

// Index is `receiver[key]`.
type Index struct {
	Span
	Receiver, Key Expr
}

// Computed is `receiver.$key`, `receiver.(key)` or `receiver.{ key }`.
type Computed struct {
	Span
	Receiver, Key Expr
}

// Alternatives is `receiver.(a || b)`.
type Alternatives struct {
	Span
	Receiver Expr
	Names    []string
}

// Exists is `receiver.?key`, `receiver.?key&type`, or the bare `receiver.?`, which has no Key.
type Exists struct {
	Span
	Receiver Expr
	Key      Expr     // a String for a plain name
	Type     TypeExpr // may be nil
}

// Probe is `receiver.!` or `receiver.!field`.
type Probe struct {
	Span
	Receiver Expr
	Field    string
}

// Reflect is `receiver.^key`.
type Reflect struct {
	Span
	Receiver Expr
	Key      string
}

// TypeTest is the assertion `value:type`, or with Check set, `value:?type`.
type TypeTest struct {
	Span
	Value Expr
	Type  TypeExpr
	Check bool
}

// Convert is the stage `-> type`.
type Convert struct {
	Span
	Type TypeExpr
}

// Destruct is the stage `destruct<patterns>`.
type Destruct struct {
	Span
	Patterns []Pattern
}

// Pattern is one part of a Destruct. With neither Capture nor Nested it is `_`.
type Pattern struct {
	Span
	Key     string // "" for a positional pattern
	Capture *Capture
	Nested  *Destruct
}

// Slice is the stage `slice<start:stop:step>`. Each bound may be nil.
type Slice struct {
	Span
	Start, Stop, Step Expr
}

// Use is `use<scheme:a.b>`; `use<$name>` and `use<(expression)>` set Computed instead.
type Use struct {
	Span
	Scheme   string
	Path     []string
	Computed Expr
	Type     TypeExpr // may be nil; a Signature for `:|a: number|`
}
