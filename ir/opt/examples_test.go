package opt_test

import (
	"go/doc/comment"
	"go/parser"
	"go/token"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rillc/rillc/ir/compile"
	"github.com/rillc/rillc/ir/irtest"
	"github.com/rillc/rillc/ir/opt"
)

func TestTheExampleOfEachPassIsTrue(t *testing.T) {
	names := compile.Passes()
	for _, pass := range opt.Passes {
		t.Run(pass.Name, func(t *testing.T) {
			script, before, after := exampleIn(t, pass.Name+".go")
			_, dumps := irtest.Compile(t, "example.rill", script, configFor(pass.Name))
			given, made := dumps[names[slices.Index(names, pass.Name)-1]], dumps[pass.Name]
			if !isExcerpt(before, given) {
				t.Errorf("the IR before the pass is\n%s", given)
			}
			if !isExcerpt(after, made) {
				t.Errorf("the IR after the pass is\n%s", made)
			}
			if isExcerpt(before, made) && isExcerpt(after, given) {
				t.Error("the example shows no change")
			}
		})
	}
}

// exampleIn finds the comment of a file that has three blocks of code, and gives them.
func exampleIn(t *testing.T, path string) (script, before, after string) {
	t.Helper()
	file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ParseComments)
	if err != nil {
		t.Fatal(err)
	}
	for _, group := range file.Comments {
		var blocks []string
		for _, block := range new(comment.Parser).Parse(group.Text()).Content {
			if code, ok := block.(*comment.Code); ok {
				blocks = append(blocks, code.Text)
			}
		}
		if len(blocks) == 3 {
			return blocks[0], blocks[1], blocks[2]
		}
	}
	t.Fatalf("no comment in %s shows a script, and its IR before and after the pass", path)
	return "", "", ""
}

var tokenPattern = regexp.MustCompile(`[\w.$]+|\S`)

// isExcerpt tells whether leaving out lines of the dump, and tokens of the other lines, can give the excerpt.
func isExcerpt(excerpt, dump string) bool {
	lines := func(text string) []string { return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' }) }
	return isSubsequence(lines(excerpt), lines(dump), func(short, full string) bool {
		return isSubsequence(tokenPattern.FindAllString(short, -1), tokenPattern.FindAllString(full, -1), func(a, b string) bool { return a == b })
	})
}

func isSubsequence(some, all []string, matches func(a, b string) bool) bool {
	for _, next := range all {
		if len(some) > 0 && matches(some[0], next) {
			some = some[1:]
		}
	}
	return len(some) == 0
}
