package parser

import "fmt"

// A script past one of these limits is refused with RILL-X020. Within them, a later phase may
// recurse over the tree without counting.
const (
	// MaxSourceSize is the size of a file in bytes.
	MaxSourceSize = 8 << 20
	// MaxNesting is how many brackets, braces, parentheses and interpolations may be open at once.
	MaxNesting = 500
	// MaxDepth is the height of the syntax tree. Each operator of `a + b + c`, each member of
	// `$a.b.c` and each arm of an else-if adds one level. The stages of a pipe and the items of a
	// literal add none.
	MaxDepth = 5000
)

// MaxErrors is how many syntax errors of one file are reported.
const MaxErrors = 100

var (
	tooLarge = problem{idLimit,
		fmt.Sprintf("the script is larger than the limit of %d MiB", MaxSourceSize>>20),
		"split it into modules, or have the host supply the data"}
	tooNested = problem{idLimit,
		fmt.Sprintf("nesting is deeper than the limit of %d levels", MaxNesting),
		"capture inner parts in variables or closures first, as in `(…) => $part`"}
	tooDeep = problem{idLimit,
		fmt.Sprintf("this expression is deeper than the limit of %d operations", MaxDepth),
		"split it into statements; a long else-if chain can be a dict, as in `$key -> dict[a: 1, b: 2]`"}
)

// descend bounds the parser's own stack, on the paths that recurse without opening a bracket.
// No level of the tree takes more than two descents, so checkTree is what enforces MaxDepth.
func (p *parser) descend() {
	p.depth++
	if p.depth > 2*MaxDepth {
		p.report(p.token().span(), tooDeep)
		panic(abandonFile{})
	}
}

func (p *parser) ascend() { p.depth-- }
