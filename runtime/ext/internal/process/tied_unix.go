//go:build unix

package process

import (
	"fmt"
	"io"
	"os/exec"
	"runtime"
	"sync"
	"syscall"
)

// A process that is killed cannot end its children, so a shell does that for it. The shell is told of each process group
// as it begins and ends, through a pipe which closes when this process dies.
const guardScript = `trap '' HUP INT TERM
groups=' '
while read -r change id; do
	case $change in
	+) groups="$groups$id " ;;
	-) groups="${groups%% $id *} ${groups#* $id }" ;;
	esac
done
for id in $groups; do kill -s KILL -- "-$id"; done`

// guard is the pipe to that shell. It discards what is written if there is no shell.
var guard = sync.OnceValue(func() io.Writer {
	shell := exec.Command("/bin/sh", "-c", guardScript)
	shell.Dir, shell.Env, shell.SysProcAttr = "/", []string{}, &syscall.SysProcAttr{Setpgid: true}
	pipe, err := shell.StdinPipe()
	if err != nil || shell.Start() != nil {
		return io.Discard
	}
	return pipe
})

// RunTied is cmd.Run for an isolated command that is to end, with its children, even if this process is killed.
func RunTied(cmd *exec.Cmd) error {
	pipe := guard()
	// Linux signals the child when the thread that started it ends, so that thread is kept.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	dieWithParent(cmd.SysProcAttr)
	if err := cmd.Start(); err != nil {
		return err
	}
	// These fail only if the shell was killed, which must not fail the command.
	_, _ = fmt.Fprintln(pipe, "+", cmd.Process.Pid)
	defer func() { _, _ = fmt.Fprintln(pipe, "-", cmd.Process.Pid) }()
	return cmd.Wait()
}
