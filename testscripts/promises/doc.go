// Package promises holds the project to what release eb84131 promised: its exported Go API is
// still there, and the Go that it generated and its examples still work. Its kv store is tested
// beside the extension.
//
// The release made these files, or was given them. None is generated again or brought up to date.
package promises
