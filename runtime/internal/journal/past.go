package journal

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"
)

// A journal may be far larger than memory, so it is read twice and never kept. Scan checks all of it before anything
// runs, and notes the little that is looked up by key. The run then takes the events through a window (window.go).

// Source gives a journal from its start each time that it is used, in pieces of whole lines.
type Source = iter.Seq2[[]byte, error]

// Tally counts what a run has asked of its hosts. An answer that a retry has kept counts once.
type Tally struct {
	Calls        int64 `json:"calls"`
	InputTokens  int64 `json:"input_tokens"`
	OutputTokens int64 `json:"output_tokens"`
}

func (t *Tally) add(e *entry) {
	if e.From != 0 {
		return
	}
	if e.Kind == kindCall {
		t.Calls++
	}
	t.InputTokens, t.OutputTokens = t.InputTokens+e.Tokens[0], t.OutputTokens+e.Tokens[1]
}

// round is a header and the entries after it. A journal has one, and one more for each retry of its run (retry.go).
type round struct {
	Header
	// first and last are the numbers of its lines.
	first, last int
	// called has the names of the functions that it has called.
	called map[string]bool
}

func (r *round) hasCalled(mount string) bool {
	for name := range r.called {
		if strings.HasPrefix(name, mount+"::") {
			return true
		}
	}
	return false
}

// Past is a journal that has been checked.
type Past struct {
	*round // the latest
	Tally  Tally

	source Source
	rounds []*round
	// members and turns are looked up by key. The turns are by call, and only of the calls that have not ended.
	members map[string]*entry
	turns   map[string]map[string]*entry
	// kept has a bit for each line whose entry a later round has taken over.
	kept []uint64
	// masked has the names of the secrets that occur in the journal.
	masked   map[string]bool
	finished bool
	sum      uint32
	// outdated is set if the journal is of format 1 to its end.
	outdated bool
}

// ErrEmpty is the error for a journal without a line.
var ErrEmpty = errors.New("the journal is empty")

// Read is Scan for a journal in memory.
func Read(data []byte) (*Past, error) {
	return Scan(func(yield func([]byte, error) bool) { yield(data, nil) })
}

// Scan reads a journal through, and checks its format and its checksums.
func Scan(source Source) (*Past, error) {
	p, r := &Past{source: source, masked: map[string]bool{}}, new(reader)
	for line, err := range linesOf(source) {
		if err != nil {
			return nil, err
		}
		header, e, err := r.read(line)
		switch {
		case err != nil:
			return nil, err
		case header == nil:
			p.add(e)
		case p.round != nil && (header.Retry == nil || header.Retry.Lines != p.last):
			return nil, fmt.Errorf("the journal is damaged: line %d begins another run, or a line before it is missing", r.number)
		default:
			p.begin(*header, r.number)
		}
		p.last = r.number
		p.noteSecrets(line)
	}
	if p.round == nil {
		return nil, ErrEmpty
	}
	p.sum, p.outdated = r.sum, r.namesPolls
	return p, nil
}

// begin adds a round, whose header has that number.
func (p *Past) begin(header Header, line int) {
	p.round = &round{Header: header, first: line, last: line, called: map[string]bool{}}
	p.rounds = append(p.rounds, p.round)
	p.members, p.turns = map[string]*entry{}, map[string]map[string]*entry{}
	p.finished, p.outdated, p.sum = false, false, 0
}

func (p *Past) add(e *entry) {
	p.Tally.add(e)
	if e.From > 0 && e.From < p.first {
		p.kept = append(p.kept, make([]uint64, max(e.From/64+1-len(p.kept), 0))...)
		p.kept[e.From/64] |= 1 << (e.From % 64)
	}
	switch e.Kind {
	case kindMember:
		p.members[e.Key] = e
	case kindTurn:
		p.addTurn(e)
	case kindFinish:
		p.finished = true
	case kindCall:
		p.called[e.Fn] = true
	}
	if e.endsCall() {
		delete(p.turns, e.owner())
	}
}

func (p *Past) addTurn(e *entry) {
	if p.turns[e.owner()] == nil {
		p.turns[e.owner()] = map[string]*entry{}
	}
	p.turns[e.owner()][e.Key] = e
}

func (p *Past) wasKept(line int) bool {
	return line/64 < len(p.kept) && p.kept[line/64]&(1<<(line%64)) != 0
}

func (p *Past) noteSecrets(line []byte) {
	if !bytes.Contains(line, secretMark) {
		return
	}
	for _, name := range p.Secrets {
		label := `","` + withinJSON(name)
		if bytes.Contains(line, []byte(label+`","`)) || bytes.Contains(line, []byte(label+"|")) {
			p.masked[name] = true
		}
	}
}

// Lines is the length of the journal.
func (p *Past) Lines() int { return p.last }

// Called names the functions that the journal has calls of.
func (p *Past) Called() []string {
	called := map[string]bool{}
	for _, r := range p.rounds {
		maps.Copy(called, r.called)
	}
	return slices.Sorted(maps.Keys(called))
}

// Changed names the settings that differ from those which the run began with. Release 0.2 recorded none.
func (p *Past) Changed(settings map[string]string) (names []string) {
	for _, name := range slices.Sorted(maps.Keys(p.Settings)) {
		if now, ok := settings[name]; ok && now != p.Settings[name] {
			names = append(names, name)
		}
	}
	return names
}

// Began returns Config.Start of the run.
func (p *Past) Began(secrets *Secrets) (json.RawMessage, error) {
	if p.MaskedStart == nil {
		return p.Start, nil
	}
	start, _, err := secrets.UnmaskJSON(p.MaskedStart)
	return start, err
}

// entries reads a round again.
func (p *Past) entries(of *round) iter.Seq2[*entry, error] {
	return func(yield func(*entry, error) bool) {
		r := new(reader)
		for line, err := range linesOf(p.source) {
			var e *entry
			if err == nil && r.number+1 < of.first {
				r.number++
			} else if err == nil {
				_, e, err = r.read(line)
			}
			if (e != nil || err != nil) && !yield(e, err) || err != nil || r.number == of.last {
				return
			}
		}
		yield(nil, errors.New("the journal was cut while it was being read"))
	}
}

// Latest gives the part of a journal that RILL_REPLAY takes, which is all since the last retry. It checks nothing.
func Latest(source Source) Source {
	return func(yield func([]byte, error) bool) {
		number, first := 0, 0
		for line, err := range linesOf(source) {
			if err != nil {
				yield(nil, err)
				return
			}
			number++
			if bytes.HasPrefix(line, headerStart) {
				first = number
			}
		}
		for line, err := range linesOf(source) {
			first--
			if (first <= 0 || err != nil) && !yield(line, err) {
				return
			}
		}
	}
}
