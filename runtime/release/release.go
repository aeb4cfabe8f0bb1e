// Package release says which release of rillc this is. It is for rillc's own use.
package release

const (
	// Version is that of rillc, of its runtime and of its extension for VS Code.
	Version = "0.3.0"
	// Language is the releases of rill whose scripts it takes.
	Language = "0.19 to 0.23"
	// Zones is the release of the IANA time zone database that binaries carry. .ci/refresh-zones sets it.
	Zones = "2026f"
)
