// Package stdio is the extension of that name: standard input and standard error.
//
// Input passes through two buffers. It is read in chunks into unread, by a goroutine if the read may block, so
// that a cancelled call can return at once and lose nothing. Whole lines then move to a batch, which is checked
// as UTF-8 once, and hands them out one by one without waiting. Read and Lines share both buffers, so a script
// may take some lines and then the rest.
package stdio

import (
	"bytes"
	"context"
	"errors"
	"io"
	"iter"
	"os"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/rillc/rillc/runtime/ext/internal/call"
	"github.com/rillc/rillc/runtime/ext/internal/config"
	"github.com/rillc/rillc/runtime/internal/charset"
	"github.com/rillc/rillc/runtime/rill"
)

const (
	chunkSize = 64 << 10
	// maxText bounds one line, and all that read gives, as the runtime bounds any string.
	maxText = 256 << 20
)

// Extension is one mount of stdio.
type Extension struct {
	stderr io.Writer
	stdin  func() io.Reader

	// batch has the lines that have left unread and that no call has taken yet.
	batch batch

	// mutex guards the fields below. It is a channel so that a cancelled call can stop waiting.
	mutex chan struct{}
	// unread is input that no call has taken. A cancelled call leaves it for the next.
	unread bytes.Buffer
	// arriving is the read in progress, if any.
	arriving chan chunk
	scratch  []byte
	end      error
	// isFile is set if standard input is a regular file, whose reads never block and so need no goroutine.
	isFile bool
}

type chunk struct {
	size int
	err  error
}

// New makes a mount from its config, which is empty.
func New(data []byte) (*Extension, error) {
	if err := config.Decode(data, &struct{}{}); err != nil {
		return nil, err
	}
	decode, err := decoderOf(os.Getenv(charset.StdinVariable))
	if err != nil {
		return nil, err
	}
	e := over(os.Stdin, decode, os.Stderr)
	if info, err := os.Stdin.Stat(); err == nil {
		e.isFile = info.Mode().IsRegular()
	}
	return e, nil
}

func over(stdin io.Reader, decode decoder, stderr io.Writer) *Extension {
	return &Extension{
		stderr:  stderr,
		stdin:   sync.OnceValue(func() io.Reader { return decode(stdin) }),
		mutex:   make(chan struct{}, 1),
		scratch: make([]byte, chunkSize),
	}
}

// Close does nothing: the streams are the process's.
func (*Extension) Close() error { return nil }

// Warn writes a line to standard error.
func (e *Extension) Warn(message string) error {
	if _, err := io.WriteString(e.stderr, message+"\n"); err != nil {
		return call.Fail(call.Unavailable, "io_error", "%v", err)
	}
	return nil
}

// Read gives the rest of standard input.
func (e *Extension) Read(ctx context.Context) (string, error) {
	if err := e.lock(ctx); err != nil {
		return "", err
	}
	defer e.unlock()
	if rest := e.batch.takeRest(); len(rest) > 0 {
		e.unread = *bytes.NewBuffer(slices.Concat(rest, e.unread.Bytes()))
	}
	for {
		if err := e.fill(ctx); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return "", err
		}
	}
	data := e.unread.Bytes()
	e.unread = bytes.Buffer{}
	if line := charset.BadLine(data); line > 0 {
		return "", notText(e.batch.taken + line)
	}
	if e.batch.taken > 0 { // The kind of line end is settled, even if the rest has none.
		return charset.CRLFToLF(data), nil
	}
	return charset.WithLF(data), nil
}

// Lines gives the rest of standard input a line at a time, without the line ends.
func (e *Extension) Lines(ctx context.Context) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		for {
			line, err := e.nextLine(ctx)
			if err != nil && errors.Is(err, io.EOF) || !yield(line, err) || err != nil {
				return
			}
		}
	}
}

func (e *Extension) nextLine(ctx context.Context) (string, error) {
	if line, ok := e.batch.take(); ok {
		return line, nil
	}
	if err := e.lock(ctx); err != nil {
		return "", err
	}
	defer e.unlock()
	for {
		if line, ok := e.batch.take(); ok {
			return line, nil
		}
		if err := e.nextBatch(ctx); err != nil {
			return "", err
		}
	}
}

// nextBatch waits until there is a whole line, and loads it into the batch with any further lines that have
// arrived.
func (e *Extension) nextBatch(ctx context.Context) error {
	searched := 0
	for {
		if at := bytes.IndexByte(e.unread.Bytes()[searched:], '\n'); at >= 0 {
			return e.takeLines(searched + at + 1)
		}
		searched = e.unread.Len()
		switch err := e.fill(ctx); {
		case err == nil:
		case !errors.Is(err, io.EOF) || searched == 0:
			return err
		case e.batch.taken == 0 && bytes.IndexByte(e.unread.Bytes(), '\r') >= 0:
			// Only the end of the input shows that it has no LF, so that its lines end in CR.
			e.unread, searched = *bytes.NewBufferString(charset.WithLF(e.unread.Bytes())), 0
		default:
			return e.takeLines(searched)
		}
	}
}

// takeLines moves the first line, which has this many bytes, and as many more as fit, from unread to the batch.
// A line that is not UTF-8 is dropped with an error once it comes first.
func (e *Extension) takeLines(first int) error {
	data := e.unread.Bytes()
	size := max(first, bytes.LastIndexByte(data[:min(len(data), batchSize)], '\n')+1)
	if !utf8.Valid(data[:size]) {
		size = first
		if !utf8.Valid(data[:size]) {
			e.unread.Next(size)
			e.batch.taken++
			return notText(e.batch.taken)
		}
	}
	e.batch.load(e.unread.Next(size))
	return nil
}

// fill reads one more chunk into unread. A blocking read cannot be interrupted, so a goroutine makes it, and a
// later call picks up its result if this one is cancelled.
func (e *Extension) fill(ctx context.Context) error {
	if e.end != nil {
		return e.end
	}
	if e.unread.Len() > maxText {
		return call.Fail(call.InvalidInput, "size_limit_exceeded", "standard input gives over %d MiB in one piece; read it by lines", maxText>>20)
	}
	if e.isFile {
		size, err := e.stdin().Read(e.scratch)
		e.arrived(chunk{size, err})
		return ctx.Err()
	}
	if e.arriving == nil {
		arriving := make(chan chunk, 1)
		e.arriving = arriving
		go func() {
			size, err := e.stdin().Read(e.scratch)
			arriving <- chunk{size, err}
		}()
	}
	select {
	case <-ctx.Done():
		return ctx.Err()
	case got := <-e.arriving:
		e.arrived(got)
		return nil
	}
}

func (e *Extension) arrived(got chunk) {
	e.unread.Write(e.scratch[:got.size])
	e.arriving, e.end = nil, got.err
	if got.err != nil && !errors.Is(got.err, io.EOF) {
		e.end = call.Fail(call.Unavailable, "io_error", "%v", got.err)
	}
}

func (e *Extension) lock(ctx context.Context) error {
	select {
	case e.mutex <- struct{}{}: // The usual case, at a fraction of the cost of the full select.
		return nil
	default:
	}
	select {
	case e.mutex <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (e *Extension) unlock() { <-e.mutex }

func notText(line int) error {
	return call.Fail(call.Protocol, "invalid_encoding",
		"line %d of standard input is not UTF-8, UTF-16 or the encoding that was given; give its encoding, as with %s=windows-1252",
		line, charset.StdinVariable,
	).With("line", rill.Number(float64(line)))
}
