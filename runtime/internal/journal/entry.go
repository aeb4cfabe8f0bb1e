package journal

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"strconv"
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
	// Secrets names the variables whose values are left out.
	Secrets []string        `json:"secrets,omitempty"`
	Context json.RawMessage `json:"context,omitempty"`
	Zone    string          `json:"zone,omitempty"`
	// Limits are the run's MaxIterations, MaxDepth and MaxSize.
	Limits [3]int `json:"limits"`
}

// Past is a journal that has been read.
type Past struct {
	Header
	// events are the entries that are delivered to the run, in order. The notes and the finish are not among
	// them.
	events []*entry
	calls  map[string]*entry
	// notes are the turns and the members, which are looked up by their keys.
	notes    map[string]*entry
	finished bool
	sum      uint32
	// upgraded is set once a journal of format 1 has gone on in format 2.
	upgraded bool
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

// marshal is json.Marshal for this package's own data, which cannot fail, with <, > and & as they are.
func marshal(x any) []byte {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(x)
	return bytes.TrimSuffix(out.Bytes(), []byte("\n"))
}

// Read parses a journal, and checks its format and its checksums.
func Read(data []byte) (*Past, error) {
	p := &Past{calls: map[string]*entry{}, notes: map[string]*entry{}}
	if err := checkFormat(data); err != nil {
		return nil, err
	}
	number := 0
	for whole := range bytes.Lines(data) {
		number++
		line := bytes.TrimRight(whole, "\r\n")
		switch intact := p.addSum(line); {
		case !intact && len(line) == len(whole):
			return nil, fmt.Errorf("the journal is cut off in line %d; without that line, it can be replayed up to there", number)
		case !intact:
			return nil, fmt.Errorf("the journal is damaged: line %d was changed, or a line before it is missing", number)
		}
		if err := p.add(line, number == 1); err != nil {
			return nil, fmt.Errorf("the journal is damaged in line %d: %w", number, err)
		}
	}
	return p, nil
}

// checkFormat reads the format's number from the first bytes. It runs before any parsing, because a newer format
// may differ in everything else.
func checkFormat(data []byte) error {
	rest, ok := bytes.CutPrefix(data, []byte(`{"rill-journal":`))
	digits := rest[:len(rest)-len(bytes.TrimLeft(rest, "0123456789"))]
	format, err := strconv.Atoi(string(digits))
	switch {
	case len(data) == 0:
		return errors.New("the journal is empty")
	case !ok || err != nil || format < 1:
		return errors.New(`this is not a journal, or its start is damaged: it does not begin with "rill-journal" and a format`)
	case format > Format:
		return fmt.Errorf("the journal has format %d, and this binary reads up to %d; build it again with a newer rillc", format, Format)
	}
	return nil
}

func (p *Past) addSum(line []byte) (intact bool) {
	if len(line) < sumLength {
		return false
	}
	text, end := line[:len(line)-sumLength], line[len(line)-sumLength:]
	p.sum = crc32.Update(p.sum, crc32.IEEETable, text)
	return string(end) == fmt.Sprintf("%s%08x\"}", sumStart, p.sum)
}

func (p *Past) add(line []byte, first bool) error {
	if first {
		return json.Unmarshal(line, &p.Header)
	}
	e := new(entry)
	if err := json.Unmarshal(line, e); err != nil {
		return err
	}
	if p.namesPolls() {
		p.forgetPoll(e)
	}
	switch e.Kind {
	case kindFormat:
		p.upgraded = true
	case kindTurn, kindMember:
		p.notes[e.Key] = e
	case kindFinish:
		p.finished = true
	case kindCall:
		p.calls[e.Key] = e
		fallthrough
	default:
		p.events = append(p.events, e)
	}
	return nil
}
