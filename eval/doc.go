// Package eval runs a rill script that arrives at run time, with no Go toolchain and no generate step.
//
//	program, err := eval.Compile(ctx, source, eval.Func("shop::refund", refund), eval.Strict())
//	result, err := program.Run(ctx, input, rill.WithMaxAllocation(64<<20))
//
// A script goes through the checker and the optimiser of the compiler, and runs on the runtime of compiled code, so it
// gives the same results and the same errors. It can reach nothing but the functions that [Func] grants.
package eval
