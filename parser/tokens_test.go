package parser

import (
	"slices"
	"testing"
)

func TestCommentsAreKept(t *testing.T) {
	for source, want := range map[string][]string{
		"#!/bin/rillc\n1 # one\n#\n#OK": {"#!/bin/rillc", "# one", "#"},
		`"# text {1 # inner}" # outer`:  {"# inner", "# outer"},
		"1 + ) # broken\n# next":        {"# broken", "# next"},
		"\"{1 # unclosed\n# next":       {"# next"},
	} {
		script, _ := Parse("a.rill", []byte(source))
		var got []string
		for _, comment := range script.Comments {
			got = append(got, source[comment.Start:comment.End])
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q has the comments %q, want %q", source, got, want)
		}
	}
}

func TestTokens(t *testing.T) {
	const source = "---\na: 1\n---\nf(\"x{$}\") # c"
	script, _ := Parse("a.rill", []byte(source))
	tokens := script.Tokens()
	var got []string
	for _, token := range tokens {
		got = append(got, source[token.Start:token.End])
	}
	if want := []string{"---\na: 1\n---", "f", "(", `"`, "x", "{", "$", "}", `"`, ")"}; !slices.Equal(got, want) {
		t.Fatalf("got %q, want %q", got, want)
	}
	if tokens[2].Partner != 9 || tokens[9].Partner != 2 || tokens[1].Partner != -1 {
		t.Errorf("the partners are wrong in %v", tokens)
	}
}

func TestDoc(t *testing.T) {
	for source, want := range map[string]string{
		"# far\n\n# One.\n  #  Two.\n1": "One.\n Two.",
		"0 # trailing\n1":               "",
		"#!/bin/rillc\n1":               "",
	} {
		script, _ := Parse("a.rill", []byte(source))
		if got := script.Doc(len(source) - 1); got != want {
			t.Errorf("%q has the doc %q, want %q", source, got, want)
		}
	}
}
