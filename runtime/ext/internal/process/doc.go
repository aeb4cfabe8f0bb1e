// Package process ends the programs that extensions start, together with their children.
package process
