package library

import (
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
)

// ProcessZone reads RILL_TZ. It gives nil, for UTC, if that is not set or no script here could tell.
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
