// Package core is the heart of the runtime: values, types, halts, calls, threads and their scheduler.
// Generated code reaches it through the forwards of package rt. The packages under runtime/internal/lib
// build rill's library on it, and it imports none of them. It is one package because its parts depend on
// each other in a cycle: making a value charges a run, and a run's halts carry values.
//
// This comment is a guide for those who change the runtime. The files that it names open with the details.
//
// # Terms
//
//   - A kind is the type of a value without its structure: list, but not list(number).
//   - To box is to make a [Value] of a Go value, and to unbox is the reverse.
//   - An ordered is rill's dict that keeps its keys in the order written. A plain dict sorts them.
//   - An atom is a name such as #TIMEOUT. Every error has one, which this package calls its code.
//   - A halt is an error on its way up the stack. An invalid value is one that a script holds as data.
//   - [Unset] stands for no value, such as an absent argument or a missing field. No script sees it.
//   - A host is Go code that a script calls. Foreign… functions convert from Go, and Native… functions to it.
//   - A run is one call from Go into script code, with all the work that it starts.
//   - To poll is to ask whether the run needs attention: to stop, say, or to let another task go on.
//   - To charge is to report an allocation to the run, which may refuse it.
//
// A comment that quotes rill, as in "Fan is `fan`", says that the function implements that construct. The
// manual in docs/ says what the construct does. In such quotes $ is the piped value, and $@ is the
// accumulator of a fold.
//
// Most functions trust the kinds of their arguments, because the compiler has proved them or has written
// the check before the call. A wrong kind reads the wrong memory. The build tag rillcheck turns many such
// assumptions into tests (checking.go). Many small functions also take nearly all of Go's budget for
// inlining, so compare the output of go build -gcflags=-m before and after changing one.
//
// # Values
//
// A [Value] is two words: a pointer, and 64 bits that hold a number, or else a kind, flags and a length.
// The bits are drawn in value.go. So a number, a bool, a substring or a slice of a list is made without
// allocating. This needs package unsafe, and BenchmarkBoxing compares it with an interface.
//
// A number is a float64. The exception is an integer from outside that a float64 would round, which keeps
// its digits (big_integer.go). A string is valid UTF-8, and knows whether it is ASCII. For other strings, a
// small cache of offsets makes indexing by code point cheap (string_index.go).
//
// A dict has three forms, which a script cannot tell apart (dict.go):
//
//	form     is                                               an update
//	shaped   a shared, sorted Shape and a block of values     copies the block, up to 48 keys, or changes an owned one
//	trie     a tree on the keys' hashes, 16 ways at a level   copies one path, and the versions share the rest
//	flat     a hash table                                     changes it in place, which only its owner may do
//
// An owner's dict turns flat once its updates have cost about as much as that does. A large shared dict of
// another form gets a trie at its first update, which later updates start from. Sorting waits until
// something needs the keys in order. A number, or a string of up to seven bytes, is its own 64-bit code, so
// finding it compares no text. BenchmarkCountWords and BenchmarkSetOfNumbers compare the forms with Go's maps.
//
// # Ownership
//
// To a script every value is immutable, yet building one up step by step takes linear time. Two mechanisms
// see to that:
//
//   - A list or a string that was appended to has spare capacity, which goes to the first append that claims
//     it. Any other append to the same value copies. Capacity that was made while a script was loaded is
//     closed to its later calls (growth.go). A typed slice has no place for that claim, so the run keeps it in a
//     ledger (spare.go).
//   - A Value with the owned flag is the only reference to its list or dict, so an update may change that in
//     place. [Value.Share] clears the flag, and the contents never change again. An owned list or dict may
//     own its values in turn, and reading one out clears its flag (ownership.go).
//
// Package typed does the same for the collections that generated code holds as Go slices and tables.
//
// The runtime does not count references. Generated code keeps the flag true, by the rules in
// ir/opt/ownership.go, and never lets a captured variable, a closure or a host have an owned value.
//
// # Halts
//
// A halt is a returned *[Halt], and `guard` compiles to a goto. When a function returns a halt, its other
// results mean nothing. [Fail] makes a halt that a script can catch, and [Fatal] one that it cannot, such as
// for a limit or a cancellation. A `break` that leaves a closure travels as a halt too.
//
// An invalid value points at a halt, so valid values pay nothing for their status. [Caught] turns a halt
// into such a value, and [Access] gives the halt of using one. The value nil is an invalid value (nil.go).
//
// A trace is a linked list, and a message is formatted only when it is read. Common halts are made once, and
// each [Site] remembers the frames that it added to them, so catching them again allocates nothing. A Go
// panic is only ever a bug or a host's, and is recovered at every host call and goroutine.
//
// # Threads, scopes and tasks
//
// A [Thread] is not a goroutine. It is the context of running code, which every function takes by value: the
// call depth, and a pointer to the limits, scope and handlers in force. A construct that changes one of
// those gives its body a changed copy, so nothing has to be undone when the body ends.
//
// A scope is a part of a run that can be cancelled by itself, such as the body of a timeout. It wraps a
// context.Context, and scopes nest (scope.go).
//
// A task is a line of execution within a run: the run's own goroutine, a worker of a fan, the body of a
// `pass<async: true>`, or a host's call back into the script. An async task belongs to a group, which waits
// for it, cancels it or hands it to the group around (async.go). A run waits for all of those before it ends.
//
// # The gate and the locks
//
// Function entries and loop steps poll by comparing the thread's depth with the run's gate, which is one
// atomic integer. Whatever wants the run's attention lowers the gate to 0, so that the next poll calls
// [Thread.PollSlow]. That one comparison serves the depth limit, cancellation, timeouts and preemption
// (gate.go). A loop in the runtime whose length a script controls must poll too, through [PollAt] or a [Walk].
//
// A run that has become concurrent has one lock, the run lock (lock.go). Script code holds it, and gives it
// up to wait for a host, a timer or a stream, or at a poll when another task has waited too long. So tasks
// overlap their waits, and no script can cause a data race. A fan without effects is the exception: its items
// run in parallel while its caller keeps the lock (fan_pure.go).
//
// A run also has an ordinary mutex, run.mu, for the state that timers and other goroutines change. It is held
// only briefly, and never while script code runs or while waiting for the run lock.
//
// # Streams
//
// A stream is a body that pushes its chunks to its consumer's loop, on the consumer's goroutine (stream.go).
// It becomes a coroutine only where the consumer has to ask for one chunk at a time (stream_pull.go). That
// is so where the compiler cannot tell that the source is a stream, where the script steps it with `.next()`,
// and under operators such as `zip`. A stream can be consumed once. An iterator, in contrast, is an immutable
// value, and can be gone through again.
//
// # Sequences
//
// A run with a journal (docs/durable.md) has a [Sequence] in place of the run lock. Its tasks take turns in a
// fixed order, so that the run can be repeated exactly. For that to hold, a concurrent construct must wait
// only in run.block, start tasks only with run.spawn, and read time only through the [Hook]. Package
// runtime/internal/journal says how entries settle races, and runtime/internal/store keeps them in DBOS.
//
// # Who may write what
//
//   - The items of a list and the entries of a dict: only the owner. A slice from [Value.Items] or
//     [Value.Entries] is never written, and neither is one that has been given to [List] or [Dict].
//   - Spare capacity: the append that has claimed it. The claim is atomic unless Thread.alone holds.
//   - The caches that hang on shared data, such as a shape's index, a table's sorted view and a site's recent
//     halts: any goroutine, atomically. The values of a loaded script are shared by all of its runs.
//   - A Halt: only the code that has just made it. After that, a change makes a copy.
//   - A threadState: only the construct that has just copied it, before its body starts.
//   - Captured variables, groups, sinks, events and the plain fields of a run: the holder of the run lock. The
//     workers of a pure fan only read them.
//   - The gate, the queue of the run lock, the stack guard and a scope's flags: the holder of run.mu.
//   - [Options]: nothing once several runs share them. The run that loads a script writes one field before that.
//
// Package rt aliases many of the types here, so their exported methods and fields are public and promised
// for good. That is why what only the library needs is a function, such as [SizeOf], and not a method.
package core
