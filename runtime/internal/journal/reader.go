package journal

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"strconv"
)

var headerStart = []byte(`{"rill-journal":`)

// linesOf cuts the pieces of a source into lines, with their line ends. It ends after an error.
func linesOf(source Source) Source {
	return func(yield func([]byte, error) bool) {
		for piece, err := range source {
			if err != nil {
				yield(nil, err)
				return
			}
			for line := range bytes.Lines(piece) {
				if !yield(line, nil) {
					return
				}
			}
		}
	}
}

// reader checks and parses the lines of a journal, in order.
type reader struct {
	number int
	sum    uint32
	// namesPolls is set while the entries are of format 1, and poll is then the count of the latest event.
	namesPolls bool
	poll       int64
}

// read returns the next line as either a header or an entry.
func (r *reader) read(whole []byte) (header *Header, e *entry, err error) {
	r.number++
	line := bytes.TrimRight(whole, "\r\n")
	if r.number == 1 || bytes.HasPrefix(line, headerStart) {
		if err := checkFormat(line); err != nil {
			return nil, nil, err
		}
		header, r.sum = new(Header), 0
	}
	switch intact := r.addSum(line); {
	case !intact && len(line) == len(whole):
		return nil, nil, fmt.Errorf("the journal is cut off in line %d; without that line, it can be replayed up to there", r.number)
	case !intact:
		return nil, nil, fmt.Errorf("the journal is damaged: line %d was changed, or a line before it is missing", r.number)
	case header != nil:
		err = json.Unmarshal(line, header)
		r.namesPolls = header.Format == 1
	default:
		e = &entry{line: r.number}
		err = json.Unmarshal(line, e)
		r.namesPolls = r.namesPolls && e.Kind != kindFormat
		if r.namesPolls {
			r.forgetPoll(e)
		}
	}
	if err != nil {
		return nil, nil, fmt.Errorf("the journal is damaged in line %d: %w", r.number, err)
	}
	return header, e, nil
}

// checkFormat reads the format's number from the first bytes. It runs before any parsing, because a newer format
// may differ in everything else.
func checkFormat(line []byte) error {
	rest, ok := bytes.CutPrefix(line, headerStart)
	digits := rest[:len(rest)-len(bytes.TrimLeft(rest, "0123456789"))]
	format, err := strconv.Atoi(string(digits))
	switch {
	case !ok || err != nil || format < 1:
		return errors.New(`this is not a journal, or its start is damaged: it does not begin with "rill-journal" and a format`)
	case format > Format:
		return fmt.Errorf("the journal has format %d, and this binary reads up to %d; build it again with a newer rillc", format, Format)
	}
	return nil
}

func (r *reader) addSum(line []byte) (intact bool) {
	if len(line) < sumLength {
		return false
	}
	text, end := line[:len(line)-sumLength], line[len(line)-sumLength:]
	r.sum = crc32.Update(r.sum, crc32.IEEETable, text)
	return string(end) == fmt.Sprintf("%s%08x\"}", sumStart, r.sum)
}

// forgetPoll turns the count of polls of an entry of format 1 into what can be known of its place.
func (r *reader) forgetPoll(e *entry) {
	e.Inferred, e.old = true, true
	if !e.isEvent() {
		return
	}
	if e.Poll != 0 && e.Poll == r.poll {
		e.At = atSame
	} else if e.Poll != 0 {
		e.At = atMiddle
	}
	r.poll = e.Poll
}
