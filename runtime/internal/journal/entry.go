package journal

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"strings"
)

// A journal is lines of JSON. The first is a Header, and each other is an entry. Every line ends with a CRC-32
// of itself and of all the lines before it, so a line that was changed, dropped or moved is detected, while any
// prefix of whole lines is still a valid journal. Most entries are events, which are delivered in order. Turns
// and members are only looked up by key, because the script's tasks do not wait for them.

// Format is the version of the format that is written, and the newest that can be read.
const Format = 2

// The kinds of entry.
const (
	kindCall     = "call"     // a host function has returned
	kindChunk    = "chunk"    // a host's stream has given a chunk
	kindEnd      = "end"      // a host's stream has ended
	kindCallback = "callback" // a host uses a closure, a stream or an iterator of the script's
	kindAbort    = "abort"    // the host has cancelled a callback
	kindReturn   = "return"   // a callback has ended; the entry has the hash of its result
	kindTurn     = "turn"     // a model's reply within a call
	kindMember   = "member"   // the functions that a mount has from its server
	kindNow      = "now"
	kindTimer    = "timer"   // a timeout or a backoff has run out
	kindSwitch   = "switch"  // a busy task has given way
	kindCancel   = "cancel"  // the whole run is cancelled
	kindOutcome  = "outcome" // a run that was interrupted has come to its result
	kindFormat   = "format"  // the entries from here on are of format 2, though the header says 1
	kindFinish   = "finish"  // the run has ended
)

// entry is one line of a journal, after the first.
type entry struct {
	Kind string `json:"kind"`
	Key  string `json:"key,omitempty"`
	Fn   string `json:"fn,omitempty"`
	hash
	// Ref is the index of the reference that a callback uses.
	Ref int `json:"ref,omitempty"`
	// Refs is one more than the index of the call's first reference. A retry may number them otherwise.
	Refs int `json:"refs,omitempty"`
	// Deferred is set for a call that a `defer` makes, and Closed for the end of a stream that the script has left.
	Deferred bool `json:"deferred,omitempty"`
	Closed   bool `json:"closed,omitempty"`
	// Tokens are the input and the output of a turn.
	Tokens [2]int64 `json:"tokens,omitzero"`
	// From is the line of an earlier round that a retry has kept as this entry.
	From int `json:"from,omitempty"`
	// At is set for an event that interrupted the script, and says where in a stretch it did. The progress says which
	// stretch that was.
	At place `json:"at,omitempty"`
	progress
	// Shown is a hash of what the run has logged since the last entry that could have one; see witness.
	Shown *shown `json:"shown,omitempty"`
	// Inferred is set if the progress is not known, because the run's marks have not been counted since an entry of format 1.
	Inferred bool `json:"inferred,omitempty"`
	// Poll is what format 1 has for At and the progress. It counts the polls since the run was last idle.
	Poll  int64           `json:"poll,omitempty"`
	Value json.RawMessage `json:"value,omitempty"`
	Halt  json.RawMessage `json:"halt,omitempty"`

	// For an entry that was read, line is its number, and old is set if it is of format 1.
	line int
	old  bool
}

// isEvent tells whether an entry is delivered to the run.
func (e *entry) isEvent() bool {
	return e.Kind != kindTurn && e.Kind != kindMember && e.Kind != kindFormat && e.Kind != kindFinish
}

// owner returns the key of the call that an entry belongs to, or the entry's own if there is none.
func (e *entry) owner() string { return ownerOf(e.Key) }

// ownerOf drops the chunks, callbacks and turns from the end of a key.
func ownerOf(key string) string {
	for {
		task := taskOf(key)
		if last := key[len(task):]; task == "" || !strings.HasPrefix(last, "s") && !strings.HasPrefix(last, "b") && !strings.HasPrefix(last, "turn") {
			return key
		}
		key = task[:len(task)-1]
	}
}

func (e *entry) isBackoff() bool { return strings.HasPrefix(e.Key[len(taskOf(e.Key)):], "w") }

// endsCall tells whether an entry is the result of a call that gives no stream, or the end of the stream that is the result.
func (e *entry) endsCall() bool {
	if e.Kind == kindEnd {
		return strings.HasPrefix(e.Key, e.owner()+"/s0.") && taskOf(e.Key) == e.owner()+"/"
	}
	return e.Kind == kindCall && !bytes.Contains(e.Value, []byte(`{"stream":`))
}

// hash identifies a value that was passed to a host, so that a replay can check that the script passes the same.
type hash struct {
	Args string `json:"args,omitempty"`
	// Plain is set if Args was computed with secrets masked. It is a short hash of the unmasked value, for a
	// replay that has the same text from the script itself and does not know that it is a secret. It has too few
	// digits to reveal a secret by guessing.
	Plain string `json:"plain,omitempty"`
	// LongTypes is a hash of the whole text of each long type, of which Args covers only the first 200 bytes.
	// Release 0.2 did not record it.
	LongTypes string `json:"types,omitempty"`
}

const plainDigits = 6

func (h hash) fits(recorded hash) bool {
	if recorded.LongTypes != "" && recorded.LongTypes != h.LongTypes {
		return false
	}
	if recorded.Plain == "" && h.Plain != "" {
		return h.Args == recorded.Args || strings.HasPrefix(recorded.Args, h.Plain)
	}
	return h.Args == recorded.Args || cmp.Or(h.Plain, h.Args[:plainDigits]) == recorded.Plain
}

func (e *entry) String() string {
	if e.Fn != "" && e.Kind == kindCall {
		return fmt.Sprintf("a call of %s at %s", e.Fn, e.Key)
	}
	if e.Key == "" {
		return fmt.Sprintf("an entry `%s`", e.Kind)
	}
	return fmt.Sprintf("an entry `%s` at %s", e.Kind, e.Key)
}

// Header is the first line of a journal: what the run began with.
type Header struct {
	Format int `json:"rill-journal"`
	// ID is random, and goes into the idempotency keys of the run's host calls.
	ID string `json:"id"`
	// Start is Config.Start, which this package does not read. Binaries keep the run's arguments in it.
	Start json.RawMessage `json:"start,omitempty"`
	// MaskedStart stands for a Start that holds a secret.
	MaskedStart json.RawMessage `json:"masked_start,omitempty"`
	// Secrets names the values that are left out, and Fingerprints has a few digits of a hash of each.
	Secrets      []string          `json:"secrets,omitempty"`
	Fingerprints map[string]string `json:"fingerprints,omitempty"`
	// Settings is Config.Settings.
	Settings map[string]string `json:"settings,omitempty"`
	Context  json.RawMessage   `json:"context,omitempty"`
	Zone     string            `json:"zone,omitempty"`
	// Limits are the run's MaxIterations, MaxDepth and MaxSize.
	Limits [3]int `json:"limits"`
	// Retry is set in the header of each round but the first.
	Retry *Retry `json:"retry,omitempty"`
}

// Each line ends with a checksum of itself and of all the lines before it.
const (
	sumStart  = `,"sum":"`
	sumLength = len(sumStart) + len(`01234567"}`)
)

// appendLine adds a header or an entry to lines.
func appendLine(lines []byte, sum uint32, object any) ([]byte, uint32) {
	text := marshal(object)
	text = text[:len(text)-len("}")]
	sum = crc32.Update(sum, crc32.IEEETable, text)
	return fmt.Appendf(append(lines, text...), "%s%08x\"}\n", sumStart, sum), sum
}

// MarshalJSON is json.Marshal with <, > and & as they are, which is how secrets are looked for in JSON.
func MarshalJSON(x any) ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(x)
	return bytes.TrimSuffix(out.Bytes(), []byte("\n")), err
}

// marshal is MarshalJSON for this package's own data, which cannot fail.
func marshal(x any) []byte {
	data, _ := MarshalJSON(x)
	return data
}
