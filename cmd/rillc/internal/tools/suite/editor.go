package suite

import "github.com/rillc/rillc/parser"

// Prelude gives the part of a script that its test file needs, for ir.Config.Prelude, and what is
// wrong with how the tests are written. Either file may have syntax errors, and the subject may be nil.
func Prelude(file, subject *parser.Script) (*parser.Script, []parser.Diagnostic) {
	s := &Suite{file: file}
	s.findTests()
	if subject == nil {
		return nil, s.faults
	}
	wanted := usage{reads: names{}}
	wanted.enclose(usageOf(file.Statements...))
	return &parser.Script{File: subject.File, Statements: needed(subject.Statements, wanted.reads, registersAtoms, reads)}, s.faults
}
