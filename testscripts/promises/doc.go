// Package promises holds the project to what its releases promised: their exported Go API is still
// there, and the Go that they generated and their examples still work. Their kv stores are tested
// beside the extensions, and their journals in ../durable.
//
// A release made the files in its folder, or was given them. None is generated again or brought up to date.
package promises
