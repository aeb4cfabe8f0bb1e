// Package csv is the library's csv::parse, csv::rows and csv::format.
//
// A splitter makes records of lines. The first records are surveyed for the separator (layout.go) and the
// header (header.go). A table makes a row of each later record, and the body (body.go) tells the rows from
// totals, repeated headers and a footer. No line is left out without evidence: where there is too little, the
// reader halts and names the option that settles it.
//
// Package encoding/csv does not serve as the splitter: it pulls bytes where a stream pushes
// lines, does not tell a quoted space from padding, and reads 5" only in a mode that lets an
// unclosed quote swallow the file. A test holds the two to the same records on well-formed text.
package csv
