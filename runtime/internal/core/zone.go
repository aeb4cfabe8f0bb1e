package core

import (
	"time"
)

// FindZone gives the zone of an IANA name, or nil. It is itself nil in a program that does not link
// package zones, where no script can tell what its zone is.
var FindZone func(name string) *time.Location

// Zone returns the run's time zone, which `.local_iso` and the other local methods use.
func (t Thread) Zone() *time.Location {
	if zone := t.run.options.Zone; zone != nil {
		return zone
	}
	return time.UTC
}
