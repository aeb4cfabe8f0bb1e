// Package suite compiles a NAME_test.rill together with the NAME.rill that it tests.
//
// The compiler knows nothing of tests. It gets one syntax tree that is joined from the two files,
// and test:: is a host whose functions are those of package runtime/testrun.
package suite

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/cmd/rillc/internal/project"
	"github.com/rillc/rillc/parser"
)

// Suffix ends the name of every test file.
const Suffix = "_test.rill"

const testPrefix = "test_"

// Suite is a test file that has been parsed.
type Suite struct {
	// Tests are in the order of the file.
	Tests []Test
	// Dir is the project's folder, or else the file's.
	Dir string

	file, subject *parser.Script // the subject is nil if there is no NAME.rill
	target        *driver.Target
	// faults are what can be told from the syntax.
	faults []parser.Diagnostic
}

// Test is a top-level variable whose name starts with test_, and that may hold a closure.
type Test struct {
	Name string
	Line int
}

// Open parses a test file, and reads its script, its go:generate line and the config of the nearest project above it.
func Open(source driver.Source) (*Suite, error) {
	s := &Suite{Dir: filepath.Dir(source.Name), target: driver.Text(source.Name, "")}
	s.file, s.faults = parser.Parse(source.Name, source.Data)
	subject, err := driver.Read(strings.TrimSuffix(source.Name, Suffix) + ".rill")
	if unread, ok := errors.AsType[*driver.ReadError](err); ok && !errors.Is(unread.Cause, fs.ErrNotExist) {
		return nil, err
	} else if !ok {
		var faults []parser.Diagnostic
		s.subject, faults = parser.Parse(subject.Name, subject.Data)
		s.faults = append(s.faults, faults...)
	}
	line, generated := driver.FindGenerateLine(subject.Name)
	if dir, found := projectAbove(s.Dir); found {
		targets, err := driver.Open([]string{dir})
		if err != nil {
			return nil, err
		}
		// The config of a script for `rillc gen` may have only modules, which the line brings along.
		if !generated || targets[0].HasMain() {
			s.Dir, s.target = dir, targets[0]
		}
	}
	s.target = s.target.WithGenerateLine(line)
	s.findTests()
	return s, nil
}

// projectAbove gives a path that starts where dir does, so that messages name files as the user did.
func projectAbove(dir string) (string, bool) {
	for {
		if _, err := os.Stat(filepath.Join(dir, project.FileName)); err == nil {
			return dir, true
		}
		absolute, err := filepath.Abs(dir)
		if err != nil || filepath.Dir(absolute) == absolute {
			return "", false
		}
		dir = filepath.Join(dir, "..")
	}
}

// idTest is the id of the diagnostics about how a test is written.
const idTest = "RILL-X040"

func (s *Suite) findTests() {
	seen := map[string]int{}
	for _, statement := range s.file.Statements {
		chain, ok := unannotated(statement).(*parser.Chain)
		if !ok {
			continue
		}
		capture, ok := chain.Stages[len(chain.Stages)-1].(*parser.Capture)
		if !ok || !strings.HasPrefix(capture.Name, testPrefix) || len(chain.Stages) == 1 && isData(chain.Head) {
			continue
		}
		if line, twice := seen[capture.Name]; twice {
			s.faults = append(s.faults, parser.Diagnostic{
				File: s.file.File, Span: capture.Span, ID: idTest, Hint: "give each test a name of its own",
				Message: fmt.Sprintf("$%s is the test of line %d already, which would never run", capture.Name, line),
			})
			continue
		}
		seen[capture.Name], _ = s.file.File.Position(chain.Start)
		s.Tests = append(s.Tests, Test{capture.Name, seen[capture.Name]})
		s.warnOfComparisons(unannotated(chain.Head))
	}
}

func unannotated(n parser.Expr) parser.Expr {
	if annotated, ok := n.(*parser.Annotated); ok {
		return annotated.Target
	}
	return n
}

func isData(n parser.Expr) bool {
	switch unannotated(n).(type) {
	case *parser.Number, *parser.Bool, *parser.String, *parser.Atom, *parser.Sequence, *parser.Dict:
		return true
	}
	return false
}

// warnOfComparisons finds the statements of a test that look like checks, but cannot fail it.
func (s *Suite) warnOfComparisons(n parser.Expr) {
	switch n := n.(type) {
	case *parser.Closure:
		s.warnOfComparisons(n.Body)
	case *parser.Group:
		s.warnOfComparisons(n.Inner)
	case *parser.Block:
		for _, statement := range n.Statements {
			s.warnOfComparisons(statement)
		}
	case *parser.Binary:
		if strings.ContainsAny(n.Op, "=<>") {
			s.faults = append(s.faults, parser.Diagnostic{
				File: s.file.File, Span: n.Span, ID: idTest, Warning: true,
				Message: "a test fails only by halting, so it passes even if this is false", Hint: "write test::equal(got, want), or assert (…)",
			})
		}
	}
}

// HasSyntaxError tells that Tests may be incomplete.
func (s *Suite) HasSyntaxError() bool { return parser.HasErrors(s.faults) }
