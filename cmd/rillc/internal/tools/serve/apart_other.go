//go:build !unix

package serve

import "syscall"

func apart() *syscall.SysProcAttr { return nil }
