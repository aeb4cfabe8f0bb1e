package stdio

import (
	"bytes"
	"runtime"
	"sync"
	"sync/atomic"
	"unsafe"
)

// The lines of a batch are parts of one string, which spares each a copy. But a script that keeps
// one word then keeps the whole batch. So only so many bytes are out in such strings at a time:
// a few at first, and more as the collector shows that the script lets go of them.
const (
	batchSize   = 8 << 10
	firstShared = 256 << 10
	mostShared  = 3 << 20
)

// batch is some whole lines of UTF-8. Taking one never waits.
type batch struct {
	mu   sync.Mutex
	data []byte
	// text is data as a string, or empty if each line is to be copied.
	text string
	at   int
	// taken counts the lines of all batches. Once a batch is empty, whoever loads the next may use it.
	taken int

	shared int64
	freed  atomic.Int64
}

// load takes data, which must not change until all of it is taken.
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

// take gives the next line, as text.Content does.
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

// takeRest empties the batch.
func (b *batch) takeRest() []byte {
	b.mu.Lock()
	defer b.mu.Unlock()
	rest := b.data[b.at:]
	b.data, b.text, b.at = nil, "", 0
	return rest
}
