//go:build gc && !purego && (386 || amd64 || arm || arm64 || loong64 || mips || mipsle || mips64 || mips64le || ppc64 || ppc64le || riscv64 || s390x || wasm)

#include "textflag.h"

// MOVEPTR is each architecture's move of a pointer.
#ifdef GOARCH_amd64
#define MOVEPTR MOVQ
#define THREAD_LOCAL
#endif
#ifdef GOARCH_386
#define MOVEPTR MOVL
#define THREAD_LOCAL
#endif
#ifdef GOARCH_arm
#define MOVEPTR MOVW
#endif
#ifdef GOARCH_mips
#define MOVEPTR MOVW
#endif
#ifdef GOARCH_mipsle
#define MOVEPTR MOVW
#endif
#ifdef GOARCH_mips64
#define MOVEPTR MOVV
#endif
#ifdef GOARCH_mips64le
#define MOVEPTR MOVV
#endif
#ifdef GOARCH_loong64
#define MOVEPTR MOVV
#endif
#ifdef GOARCH_riscv64
#define MOVEPTR MOV
#endif
#ifndef MOVEPTR
#define MOVEPTR MOVD
#endif

// func currentGoroutine() *goroutine
TEXT ·currentGoroutine(SB), NOSPLIT, $0
#ifdef THREAD_LOCAL
	MOVEPTR (TLS), AX
	MOVEPTR AX, ret+0(FP)
#else
	MOVEPTR g, ret+0(FP)
#endif
	RET
