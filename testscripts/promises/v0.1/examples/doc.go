// Package examples holds the examples of runtime/rill as release 0.1 had them.
package examples
