// Package durable tests binaries that were built with --journal and --durable, by killing them.
package durable
