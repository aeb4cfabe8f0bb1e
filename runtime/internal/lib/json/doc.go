// Package json reads and writes JSON as rill values, for `json` and json::, and for the rest of the runtime.
//
// It does not use encoding/json, because it has to keep to a run's limits and poll, keep the digits of big
// integers, and build values directly. The decoder is a recursive descent over a string. A string without
// escapes is a substring of that text, so it costs no allocation. Objects with the same keys share a Shape
// (shapes.go). Where the compiler has found which fields a script can read, the decoder builds no others
// (decode_demand.go).
//
// By default an object becomes a dict without its null fields, and any other null becomes nil. With the
// option exact, an object becomes an ordered that keeps its nulls.
package json
