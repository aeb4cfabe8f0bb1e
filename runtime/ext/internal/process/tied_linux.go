package process

import "syscall"

// dieWithParent covers the moment before the guard knows of a command, and a system without a shell.
func dieWithParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGKILL }
