package parser

// Diagnostic is an error or a warning about a span of a file.
type Diagnostic struct {
	File    *File
	Span    Span
	Warning bool
	ID      string // such as RILL-P004
	Message string
	Hint    string
}
