package driver

import (
	"fmt"
	"os"
	"strings"
	"time"
)

// quietTime is longer than a build takes once Go has cached what it depends on.
const quietTime = 2 * time.Second

// progress says on a terminal what is taking long, and for how long, until done is called. It
// leaves nothing on the screen.
func progress(doing string) (done func()) {
	if info, err := os.Stderr.Stat(); err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return func() {}
	}
	began, stop, stopped := time.Now(), make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		line := ""
		for wait := quietTime; ; wait = time.Second {
			select {
			case <-time.After(wait):
				line = fmt.Sprintf("rillc: %s; only a first build is slow (%.0fs)", doing, time.Since(began).Seconds())
				fmt.Fprint(os.Stderr, "\r"+line)
			case <-stop:
				if line != "" {
					fmt.Fprint(os.Stderr, "\r"+strings.Repeat(" ", len(line))+"\r")
				}
				return
			}
		}
	}()
	return func() {
		close(stop)
		<-stopped
	}
}

// loadingHosts names the hosts if they fit, as a line that wraps cannot be written over.
func (c *Compilation) loadingHosts() string {
	var names []string
	for _, mount := range c.mounts {
		names = append(names, mount.Name)
	}
	const room = 14
	list := strings.Join(names, ", ")
	if len(list) > room {
		list = fmt.Sprintf("%d hosts", len(names))
	}
	return "compiling the Go of " + list
}
