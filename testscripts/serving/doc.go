// Package serving tests binaries built with --serve, and `rillc serve`, through real connections on loopback.
package serving
