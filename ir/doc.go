// Package ir is the compiler's picture of a script: its nodes, what is known of their values, and
// the means to print and to check them.
//
// A program goes through three forms, all made of Expr.
//
//   - Lowered (package lower). Each Function has a tree that is right for any types, in which
//     everything implicit is spelled out.
//   - Typed (package specialize). Each Function has an Instance for each set of argument types
//     that it is called with. Every node has a Type, and the checks that types decide are gone.
//   - Statements (package opt). Control flow stands only in blocks, every call that can halt has a
//     statement of its own, and threads and frames are variables. Package codegen prints this.
//
// Print shows any of them, and Verify checks the rules of each.
//
// This package and those under it are the compiler's own. They are no part of the Go API that rillc
// promises, and any release may change them.
package ir
