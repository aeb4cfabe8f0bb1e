//go:build !gc || purego || !(386 || amd64 || arm || arm64 || loong64 || mips || mipsle || mips64 || mips64le || ppc64 || ppc64le || riscv64 || s390x || wasm)

package core

import "runtime/metrics"

// Without assembly no single stack can be measured, so all those of the process are measured together.
// That is slower, and a deep run may then be stopped for the stacks of others, but none overflows.

type goroutine struct{}

func currentGoroutine() *goroutine { return nil }

func (*goroutine) stackInUse() int { return 0 }

// exhausted tells whether there may be a stack that uses more than stackBudget. Go doubles a stack that
// is full, so such a one has twice that size.
func (*parkedStacks) exhausted() bool {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/stacks:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64() >= 2*stackBudget
}
