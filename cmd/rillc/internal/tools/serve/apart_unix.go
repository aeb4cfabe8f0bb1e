//go:build unix && !linux

package serve

import "syscall"

// apart keeps the terminal's Ctrl-C from the server, which would take rillc's passing it on for a second one.
func apart() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setsid: true} }
