package journal

import (
	"bytes"
	"context"
	"hash/crc64"
	"strconv"
	"sync"

	"github.com/rillc/rillc/runtime/internal/core"
)

// A host's stream is read on a goroutine of its own, one chunk for each that the script asks for. Every chunk is
// an entry, and so is the end. A run that is resumed in the middle of a stream gets the recorded chunks first.
// It then repeats the host call to open the stream again, and skips as many chunks as the script has had. A
// checksum shows whether those were the same. If not, the stream ends with #UNAVAILABLE, as if its connection
// had broken.

// chunksAhead is how far a stream may be read ahead of what is written.
const chunksAhead = 256

var chunkSums = sync.OnceValue(func() *crc64.Table { return crc64.MakeTable(crc64.ECMA) })

// hostStream is a stream in a host's run.
type hostStream struct {
	value  core.Value
	caller *core.Caller
}

// stream is the script's side of a hostStream.
type stream struct {
	call *call
	key  string
	// index is its place among the streams of its entry.
	index int
	// source is zero if the entry was read from the journal. The stream can then be reopened only if isResult is
	// set.
	source   hostStream
	isResult bool

	count int    // the number of chunks so far
	sum   uint64 // their checksum
	// pulls is nil until the host's stream is being read.
	pulls chan pull
}

// pull asks for the entry of a key: the next chunk if more is set, and else the end.
type pull struct {
	key  string
	more bool
}

func (c *call) newStream(got event, index int, isResult bool) core.Value {
	s := &stream{call: c, key: got.entry.Key + "/s" + strconv.Itoa(index), index: index, isResult: isResult}
	if index < len(got.streams) {
		s.source = got.streams[index]
	}
	return core.NewHostStream(s.push)
}

func (s *stream) push(t core.Thread, out *core.Sink) (core.Value, *core.Halt) {
	var stopped *core.Halt
	for {
		stopped = core.PassEnd(t, stopped)
		got := s.next(t, stopped == nil)
		if stopped == nil {
			stopped = t.Cancelled()
		}
		s.call.noteEnd(got.entry)
		ended := got.entry == nil || got.entry.Kind != kindChunk
		switch {
		case stopped != nil && ended:
			return core.Value{}, stopped
		case ended:
			return s.call.outcome(got, false)
		}
		s.count, s.sum = s.count+1, s.addToSum(s.sum, got.entry.Value)
		if stopped == nil {
			var chunk core.Value
			chunk, stopped = s.call.outcome(got, false)
			if stopped == nil {
				stopped = out.Yield(t, chunk)
			}
		}
	}
}

func (s *stream) next(t core.Thread, more bool) event {
	c, j := s.call, s.call.journal
	if j.broken() {
		return event{}
	}
	if c.readers == nil {
		c.readers = map[*stream]core.Thread{}
	}
	c.readers[s] = t
	defer delete(c.readers, s)
	asked := pull{s.key + "." + strconv.Itoa(s.count), more}
	return j.await(t, &awaited{key: asked.key, what: "a chunk of " + c.Name, call: c, wantsMore: more, start: func() {
		if s.pulls != nil {
			s.pulls <- asked
			return
		}
		s.pulls = make(chan pull, 1)
		go s.pump(t.Context(), asked, j.writer.written(), s.count, s.sum)
	}})
}

// addToSum adds a chunk to a checksum. Its secrets are put back first, as another attempt may mask other ones.
func (s *stream) addToSum(sum uint64, chunk []byte) uint64 {
	if bytes.Contains(chunk, secretMark) {
		if v, err := Decode(chunk, s.call.journal.config.Secrets); err == nil {
			chunk, _ = Encode(v, nil) // It has been encoded before.
		}
	}
	return crc64.Update(sum, chunkSums(), chunk)
}

// pump reads the host's stream, on a goroutine of its own. The script has had some chunks already
// if the run was resumed. Those are passed over, provided that the host gives the same again.
func (s *stream) pump(ctx context.Context, asked pull, written <-chan struct{}, had int, hadSum uint64) {
	c, j := s.call, s.call.journal
	source, h := s.open(ctx, asked, written)
	var resolution core.Value
	var count int
	var sum uint64
	chunks := flow{}
	give := func(chunk core.Value) bool {
		value, halt, streams := c.record(source.caller, chunks, chunk, nil)
		count++
		if count <= had {
			sum = s.addToSum(sum, value)
			return count < had || sum == hadSum
		}
		if halt != nil {
			h = core.Fatal(Code, "a chunk of %s cannot be recorded", c.Name)
			return false
		}
		j.post(event{entry: &entry{Kind: kindChunk, Key: asked.key, Value: value}, streams: streams})
		asked = s.nextPull(count)
		return asked.more
	}
	if source.caller != nil {
		var ending *core.Halt
		resolution, ending = source.read(ctx, give)
		if h == nil {
			h = ending
		}
		if h == nil && sum != hadSum {
			h = s.cutOff("it began differently the second time")
		}
	}
	c.settleHalt(ctx, h)
	end := event{entry: &entry{Kind: kindEnd, Key: asked.key, Closed: !asked.more}}
	end.entry.Value, end.entry.Halt, end.streams = c.record(source.caller, nil, resolution, h)
	j.post(end)
}

func (s *stream) nextPull(count int) pull {
	j := s.call.journal
	if count%chunksAhead == 0 {
		select {
		case <-j.writer.written():
		case <-j.hosts.Done():
		}
	}
	select {
	case asked := <-s.pulls:
		return asked
	case <-j.hosts.Done():
		return pull{}
	}
}

// open gives the host's stream, for which the call is made again if the run was resumed.
func (s *stream) open(ctx context.Context, asked pull, written <-chan struct{}) (hostStream, *core.Halt) {
	c, j := s.call, s.call.journal
	select {
	case <-written:
	case <-j.hosts.Done():
		return hostStream{}, nil
	}
	switch {
	case !asked.more:
		return hostStream{}, nil
	case s.source.caller != nil:
		return s.source, nil
	case !s.isResult:
		return hostStream{}, s.cutOff("only a function's own result can be asked for again")
	}
	c.again.Do(func() {
		var halt []byte
		if _, halt, c.again.streams = c.make(ctx, written); halt != nil {
			if v, err := Decode(halt, j.config.Secrets); err == nil {
				c.again.halt = v.Status()
			}
		}
	})
	switch {
	case c.again.halt != nil && c.again.halt.Catchable():
		return hostStream{}, c.again.halt
	case s.index >= len(c.again.streams):
		return hostStream{}, s.cutOff("the call did not give it the second time")
	}
	return c.again.streams[s.index], nil
}

// cutOff returns the halt of a stream that cannot be resumed. It has the atom of a broken connection, so that a
// script's retry handles it.
func (s *stream) cutOff(why string) *core.Halt {
	return core.Fail("UNAVAILABLE", "a stream of %s was cut off when the run was stopped, and cannot go on: %s", s.call.Name, why)
}

// read passes each chunk to give, and returns the resolution. If give returns false, it stops there and returns
// none.
func (s hostStream) read(ctx context.Context, give func(core.Value) bool) (core.Value, *core.Halt) {
	return s.caller.DoContext(ctx, func(t core.Thread) (core.Value, *core.Halt) {
		var loop core.ForeignLoop
		defer loop.Finish()
		more := true
		h := loop.Over(t, s.value, func(chunk core.Value) bool {
			more = give(chunk)
			return more
		})
		if h != nil || !more {
			return core.Value{}, h
		}
		return core.Call(t, s.value)
	})
}
