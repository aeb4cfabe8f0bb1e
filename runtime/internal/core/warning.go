package core

import "fmt"

// Warn tells the user of something that is likely a mistake but ends no run: on stderr in a binary, and otherwise
// through Options.Log.
func Warn(t Thread, h *Halt) {
	warn(t, h, fmt.Sprintf("warning #%s: %s", h.Code(), h.Message()))
}

// warn gives a warning to the function of SendWarnings, or else logs its line.
func warn(t Thread, h *Halt, line string) {
	t.run.warning.Lock()
	defer t.run.warning.Unlock()
	switch options := t.run.options; {
	case options.warn != nil:
		options.warn(h)
	case options.Log != nil:
		options.Log(line)
	}
}
