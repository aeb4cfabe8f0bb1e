package parser

// TypeExpr is a written type: a TypeName, Union or Signature, or a Variable that holds a type.
// All of them are expressions too.
type TypeExpr = Node

// TypeName is `number`, `list(string)`, `dict(a: number = 1)`, `stream(number):string`,
// `result(T)` or `optional(T)`.
type TypeName struct {
	Span
	Name   string
	Args   []Param
	Parens bool
	// Resolves is the R of `stream(T):R`, or nil.
	Resolves TypeExpr
}

// Union is `A|B`.
type Union struct {
	Span
	Members []TypeExpr
}

// Signature is the closure type `|a: number|: string`.
type Signature struct {
	Span
	Params  []Param
	Returns TypeExpr // may be nil
}
