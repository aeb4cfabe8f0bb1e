package stdio

import (
	"bytes"
	"runtime"
	"sync"
	"sync/atomic"
	"unsafe"
)

// The lines of a batch are normally substrings of one string, which saves an allocation for each. The risk is
// that a script which keeps one word of a line keeps the whole batch alive. So the bytes in such shared strings
// that have not been collected yet are limited, and beyond the limit each line is copied. The limit starts at
// firstShared, and grows towards mostShared as the collector shows that the script lets go of its lines.
const (
	batchSize   = 8 << 10
	firstShared = 256 << 10
	mostShared  = 3 << 20
)

// batch holds some whole lines of valid UTF-8. Taking a line never waits for input.
type batch struct {
	mu   sync.Mutex
	data []byte
	// text is data as a string, or empty if each line is to be copied.
	text string
	at   int
	// taken counts the lines taken from all batches, for line numbers. While the batch is empty, the holder of
	// the extension's mutex may use it without mu.
	taken int

	shared int64
	freed  atomic.Int64
}

// load replaces the batch's lines with data, which must not change until all of them are taken.
func (b *batch) load(data []byte) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.data, b.text, b.at = data, "", 0
	// A small batch comes from a slow source, and a large one is a single line.
	if freed := b.freed.Load(); len(data) >= batchSize/8 && len(data) <= batchSize && b.shared-freed < min(firstShared+2*freed, mostShared) {
		b.text = string(data)
		b.shared += int64(len(data))
		runtime.AddCleanup(unsafe.StringData(b.text), func(size int64) { b.freed.Add(size) }, int64(len(data)))
	}
}

// take returns the next line, without its line end or a byte-order mark, as charset.Content would.
func (b *batch) take() (line string, ok bool) {
	const mark = "\uFEFF"
	b.mu.Lock()
	data, start := b.data, b.at
	if start == len(data) {
		b.mu.Unlock()
		return "", false
	}
	end := len(data)
	b.at = end
	if data[end-1] == '\n' {
		end = start + bytes.IndexByte(data[start:], '\n')
		b.at = end + 1
	}
	for end > start && data[end-1] == '\r' {
		end--
	}
	if end-start >= len(mark) && string(data[start:start+len(mark)]) == mark {
		start += len(mark)
	}
	b.taken++
	if b.text != "" {
		line = b.text[start:end]
	} else {
		line = string(data[start:end])
	}
	b.mu.Unlock()
	return line, true
}

// takeRest empties the batch, and returns the lines that were left in it.
func (b *batch) takeRest() []byte {
	b.mu.Lock()
	defer b.mu.Unlock()
	rest := b.data[b.at:]
	b.data, b.text, b.at = nil, "", 0
	return rest
}
