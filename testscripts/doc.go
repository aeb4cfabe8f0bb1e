// Package testscripts tests rillc from the outside, through its command line. README.md says
// how to write a test.
package testscripts
