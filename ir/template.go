package ir

import "github.com/rillc/rillc/parser"

// Template is text with placeholders, which is written out at each call in place of a Go function.
type Template struct {
	// Params have types that are names or unions, and defaults that are strings, numbers or bools.
	// Their spans are of no script.
	Params []parser.Param
	// Messages has one without a role if the template gives a string, and not a list.
	Messages []Message
	// Annotations are those of the closure that stands for it.
	Annotations map[string]string
}

// Message is one part of a Template. Text has one element more than Args, and they alternate.
type Message struct {
	Role string
	Text []string
	// Args are positions in the template's Params.
	Args []int
}

// GivesList tells whether a call gives a list of roles and contents.
func (t *Template) GivesList() bool { return t.Messages[0].Role != "" }
