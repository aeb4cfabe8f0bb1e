// Package library reads the setting that rill's library takes from the environment, which is the local time
// zone. The main of a binary and that of a test binary both need it.
package library

import (
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

// ProcessZone returns the zone that RILL_TZ names. It returns nil, for UTC, if that is not set, or if the
// program does not link package zones and so has no script that reads the zone.
func ProcessZone() (*time.Location, error) {
	name := strings.TrimSpace(os.Getenv("RILL_TZ"))
	if name == "" || core.FindZone == nil {
		return nil, nil
	}
	if zone := core.FindZone(name); zone != nil {
		return zone, nil
	}
	return nil, fmt.Errorf("RILL_TZ is %q, but must be the IANA name of a time zone, such as Europe/Oslo", name)
}
