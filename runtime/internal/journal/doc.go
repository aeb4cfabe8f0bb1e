// Package journal records all that reaches a run from outside, and runs the script again on that record.
//
// The run is an [core.Sequence], so it is a function of the events that are made known to it: a host
// call that has returned, a chunk, a callback, a timer, a reading of the clock. Each is an entry,
// whose key is the place in the run that waited for it. The key says whose answer an entry is. The
// order of the entries settles every race, since each is delivered only once the run can do nothing
// more, or at the place that it names. So any beginning of a journal is the journal of a possible run,
// and a run that was stopped is resumed by delivering what there is and then going on for real.
//
// A place is a count of marks, which are things that the script does (pace.go). It does not say how far a task
// had computed between two marks, so what the run shows after an interruption is checked (witness.go).
// Format 1 named polls, which mean nothing to another build, and its places are inferred (infer.go).
//
// Hosts are called in runs of their own. What they give is always encoded and decoded again, so a
// script sees the same value at first and in a replay. The closures and streams that they are
// given are proxies, whose use is an event.
//
// A journal is checked whole before it is followed, but is never held in memory (past.go). A run that has failed goes on
// in a further round of it (retry.go).
//
// Entries are written in the background, several at a time. A host call begins only when all
// that led to it is written.
package journal
