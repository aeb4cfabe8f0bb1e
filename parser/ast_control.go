package parser

// Conditional is `condition ? then ! else`. In `-> ? then ! else` the condition is an Implicit `$`.
type Conditional struct {
	Span
	Condition, Then Expr
	Else            Expr // may be nil
}

// Loop is `while (condition) do body`, or with BodyFirst, `do body while (condition)`.
type Loop struct {
	Span
	Condition, Body Expr
	BodyFirst       bool
	Limit           Expr // may be nil
}

// Jump is `break`, `return`, `yield` or `recover`. Its operand is $.
type Jump struct {
	Span
	Keyword string
}

// Assert is `assert condition "message"`.
type Assert struct {
	Span
	Condition Expr
	Message   Expr // may be nil
}

// Error is `error "message"`, or the stage `-> error`, which has no Message.
type Error struct {
	Span
	Message Expr
}

// Pass is `pass`, which has no Body, `pass { }`, or `pass<options> { }`.
type Pass struct {
	Span
	Body          *Block
	Ignore, Async bool
}

// Guard is `guard<on: …> { }`.
type Guard struct {
	Span
	On   []*Atom // nil takes every catchable halt
	Body *Block
}

// Retry is `retry<limit: N, on: …, backoff: …> { }`.
type Retry struct {
	Span
	Limit   int
	On      []*Atom
	Backoff Expr // may be nil
	Body    *Block
}

// Timeout is `timeout<total: duration> { }` or `timeout<idle: duration> { }`.
type Timeout struct {
	Span
	Idle     bool
	Duration Expr
	Body     *Block
}

// Defer is `defer call`, or with OnError, `errdefer call`.
// The parser takes any operand; that it is a call is a static rule.
type Defer struct {
	Span
	OnError bool
	Call    Expr
}

// Try is `try call`, or with Must, `must call`.
type Try struct {
	Span
	Must bool
	Call Expr
}

// Catch is `call catch handler`.
type Catch struct {
	Span
	Call   Expr
	Clause Clause
}

// Handle is `handle { body }` with its clauses.
type Handle struct {
	Span
	Body    *Block
	Clauses []Clause
}

// Clause is `catch<on: …> handler` or `resume<on: …> handler`.
type Clause struct {
	Span
	Resume bool
	On     []*Atom
	Name   string // the e of `|e|`, or ""
	Body   Expr   // a Block must end in recover, return or a halt
}
