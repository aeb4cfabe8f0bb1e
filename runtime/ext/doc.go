// Package ext is the catalogue of the built-in extensions, which are its sub-packages. It
// imports none of them, so the compiler can check a mount without linking a database or an SDK.
//
// Every extension is ordinary Go, bound like any other host, and has the same three parts:
//
//	type Extension struct{ … }                    // its methods are the rill functions
//	func New(config []byte) (*Extension, error)   // the mount's JSON, after ${VAR}; nil is {}
//	func (*Extension) Close() error               // not a rill function
//
// New may take a context first. It fails with one [*ConfigError] for each unknown key or bad value,
// joined. None shows a value, as any of them may be a secret. Relative paths in a config start at
// the working directory that New is called in. [Entry.Check] finds the same faults at compile time,
// except in strings that still hold a ${VAR}.
//
// An optional last parameter is a Go variadic, and the method refuses more than one.
//
// A function that is named by the config, or whose name is not snake_case, has no method of its own.
// [Entry.Check] lists it, and generated code passes its name to this method:
//
//	func (*Extension) Call(ctx context.Context, name string, args ...rill.Value) (rill.Value, error)
//
// Call itself is not a rill function. It checks the count and the types of its arguments.
//
// Functions that are known only at run time are in dicts of closures, which [Entry.Members] names.
// A script reads each as a field of the mount, by way of one more method. Its path is MOUNT::NAME:
//
//	func (*Extension) Member(path string) (rill.Value, error)
//
// prompt-md, datetime and text have no package, because the compiler expands their calls in place.
//
// Failures carry the pre-registered atoms, and a `kind` in the payload that tells them apart.
package ext
