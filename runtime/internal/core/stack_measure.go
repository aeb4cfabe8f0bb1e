//go:build gc && !purego && (386 || amd64 || arm || arm64 || loong64 || mips || mipsle || mips64 || mips64le || ppc64 || ppc64le || riscv64 || s390x || wasm)

package core

import (
	"unsafe"
)

// goroutine mirrors the start of the Go runtime's struct g, which holds the bounds of the stack. No API
// measures a single stack, but cgo and the check in every function's prologue depend on this much of the
// layout. stack_measure_portable.go does without it.
type goroutine struct{ _, stackHigh uintptr }

func currentGoroutine() *goroutine

// stackInUse returns the bytes of stack that g uses, which must be the current goroutine.
// It makes no call, so the stack cannot move meanwhile.
// Go's checks of pointers would move the local to the heap, so they are off here.
//
//go:nocheckptr
func (g *goroutine) stackInUse() int {
	var here byte
	return int(g.stackHigh - uintptr(unsafe.Pointer(&here)))
}

// exhausted tells whether the caller's stack is too large, by itself or with those that wait.
func (p *parkedStacks) exhausted() bool {
	own := currentGoroutine().stackInUse()
	return own > stackBudget || own+p.bytes > stacksBudget
}
