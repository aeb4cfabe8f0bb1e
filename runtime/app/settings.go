package app

import (
	"cmp"
	"errors"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/rillc/rillc/runtime/internal/charset"
	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/library"
)

type format uint8

const (
	formatHuman format = iota
	formatCompact
	formatJSON
)

// readEnvironment overrides the config's defaults, and reports every variable that is wrong.
func (c *Config) readEnvironment() (format, error) {
	var errs []error
	read := func(name, want string, parse func(string) bool) {
		if text := strings.TrimSpace(os.Getenv(name)); text != "" && !parse(text) {
			errs = append(errs, errors.New(name+" is "+strconv.Quote(text)+", but must be "+want))
		}
	}
	var chosen format
	read("RILL_FORMAT", "human, compact or json", func(text string) (ok bool) {
		chosen, ok = map[string]format{"human": formatHuman, "compact": formatCompact, "json": formatJSON}[text]
		return ok
	})
	read("RILL_TIMEOUT", "a time with its unit, such as 30s or 500ms, or 0 for none", func(text string) bool {
		timeout, err := time.ParseDuration(text)
		c.Timeout = timeout
		return err == nil && timeout >= 0
	})
	read("RILL_MAX_ITERATIONS", "a whole number, or 0 for no limit", func(text string) bool {
		steps, err := strconv.Atoi(text)
		c.MaxIterations = cmp.Or(steps, core.NoStepLimit)
		return err == nil && steps >= 0
	})
	read("RILL_MAX_DEPTH", "a whole number of 1 or more", func(text string) bool { return parseCount(text, 0, &c.MaxDepth) })
	read("RILL_MAX_SIZE", "a number of bytes, such as 1000000 or 64MiB", func(text string) bool { return parseBytes(text, &c.MaxSize) })
	read("RILL_MAX_MEMORY", "a number of bytes, such as 500000000 or 2GiB, or 0 for no limit", func(text string) bool {
		if text == "0" {
			c.maxMemory = noMemoryLimit
			return true
		}
		var bytes int
		ok := parseBytes(text, &bytes)
		c.maxMemory = min(int64(bytes), noMemoryLimit)
		return ok
	})
	read(charset.StdinVariable, charset.StdinEncodings, func(text string) bool {
		_, isKnown := charset.Key(text)
		return isKnown
	})
	var err error
	c.zone, err = library.ProcessZone()
	return chosen, errors.Join(append(errs, err)...)
}

func parseBytes(text string, bytes *int) bool {
	for i, unit := range []string{"KiB", "MiB", "GiB"} {
		if number, ok := strings.CutSuffix(text, unit); ok {
			return parseCount(strings.TrimSpace(number), 10*(i+1), bytes)
		}
	}
	return parseCount(text, 0, bytes)
}

// parseCount sets count to a positive number times two to the power of shift.
func parseCount(text string, shift int, count *int) bool {
	n, err := strconv.Atoi(text)
	*count = n << shift
	return err == nil && n > 0 && *count>>shift == n
}
