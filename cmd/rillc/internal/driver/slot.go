package driver

import (
	"fmt"
	"os"
	"slices"

	"github.com/rillc/rillc/cmd/rillc/internal/cache"
)

// Slot is chosen by all that shapes the binary, and by more, but not by the files that the slot watches.
func (t *Target) Slot(options Options, more ...string) (cache.Slot, error) {
	key := []string{fmt.Sprint(options)}
	if t.IsProject() || len(options.Hosts) > 0 || options.Project != "" || t.generated.Script != "" {
		dir, err := os.Getwd()
		if err != nil {
			return cache.Slot{}, err
		}
		key = append(key, dir)
	}
	return cache.SlotOf(slices.Concat(key, more, t.key())...)
}
