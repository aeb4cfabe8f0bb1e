// Package examples holds the examples of runtime/rill as release eb84131 had them.
package examples
