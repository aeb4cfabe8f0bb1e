// Package csv is the library's csv::parse, csv::rows and csv::format.
//
// Reading has three steps. A splitter makes records of lines. The first records are surveyed for
// the separator and the header (layout.go). A table then makes a row of each later record.
//
// Package encoding/csv does not serve for the first step: it pulls bytes where a stream pushes
// lines, does not tell a quoted space from padding, and reads 5" only in a mode that lets an
// unclosed quote swallow the file. A test holds the two to the same records on well-formed text.
package csv
