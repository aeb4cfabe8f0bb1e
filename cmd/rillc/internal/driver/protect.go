package driver

import (
	"fmt"
	"os"
	"runtime/debug"
)

// Protect turns a panic of the compiler into an error that says whose fault it is.
func Protect(work func() error) (err error) {
	defer func() {
		cause := recover()
		if cause == nil {
			return
		}
		detail := "RILLC_DEBUG=1 shows where it happened."
		if os.Getenv("RILLC_DEBUG") != "" {
			detail = "\n" + string(debug.Stack())
		}
		err = fmt.Errorf("internal error: %v\nThis is a bug in rillc, not in your script; please report it with the script. %s", cause, detail)
	}()
	return work()
}
