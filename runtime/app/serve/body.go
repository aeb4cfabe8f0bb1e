package serve

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"os"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/semaphore"
)

// A parsed body takes many times its size, so bodies share a part of the memory limit. A request reserves memory
// twice: for its bytes before it reads them, and for what it will be parsed to before anything parses it. It
// waits if others have the memory, and keeps the second reservation until it is answered. A small request
// reserves nothing, and so never waits behind a large one.

// smallBody is the most bytes that are read, or are expected of parsing, without a reservation. A client
// must also send as many before anything is reserved for it.
const smallBody = 64 << 10

// bodyBudget is the memory that bodies may take. It is half of the limit, which leaves the rest to the scripts
// and to garbage.
type bodyBudget struct {
	limit            int64
	reading, parsing pool
	waiting          atomic.Int64

	// softLimit is the garbage collector's, or 0 if the operator has set it. It is lowered while tight is above 0.
	mu               sync.Mutex
	softLimit, tight int64
}

// tighten has garbage collected earlier while a body that is large for the limit is parsed. Its arrays grow in
// steps of many megabytes, and one such step on top of a full heap would go far beyond the limit.
func (b *bodyBudget) tighten(body int) (relax func()) {
	if b.softLimit == 0 || int64(body) < b.limit/64 {
		return func() {}
	}
	change := func(by int64) {
		b.mu.Lock()
		defer b.mu.Unlock()
		b.tight += by
		debug.SetMemoryLimit(b.softLimit - min(b.tight, 1)*b.limit/4)
	}
	change(1)
	return func() { change(-1) }
}

type pool struct {
	*semaphore.Weighted
	size int64
}

func (b *bodyBudget) divide(limit int64) {
	poolOf := func(size int64) pool { return pool{semaphore.NewWeighted(size), size} }
	b.limit, b.reading, b.parsing = limit, poolOf(limit/8), poolOf(limit/8*3)
	// Large bodies leave much garbage, which a single run is allowed more room for. Under a small limit, the
	// binary's own pages take most of the quarter that the process may have beyond it.
	const binaryPages = 16 << 20
	if os.Getenv("GOMEMLIMIT") == "" {
		b.softLimit = limit + max(0, min(limit/16, limit/4-binaryPages))
		debug.SetMemoryLimit(b.softLimit)
	}
}

// reservation is memory that was taken from a pool. The zero value holds none.
type reservation struct {
	from  *semaphore.Weighted
	bytes int64
}

func (r reservation) release() {
	if r.from != nil {
		r.from.Release(r.bytes)
	}
}

// reserve waits for memory, for as long as a client may take. A request that needs more than the pool has gets
// all of it, and so runs alone.
func (s *Server) reserve(ctx context.Context, from pool, bytes int64) (reservation, *Failure) {
	held := reservation{from.Weighted, min(bytes, from.size)}
	if from.TryAcquire(held.bytes) {
		return held, nil
	}
	defer s.bodies.waiting.Add(-1)
	if s.bodies.waiting.Add(1) > int64(s.settings.maxCalls) {
		return reservation{}, refusal(http.StatusTooManyRequests, "The server is at its limit of %d requests that wait for memory; try again shortly", s.settings.maxCalls)
	}
	ctx, cancel := context.WithTimeout(ctx, s.settings.clientTimeout)
	defer cancel()
	if from.Acquire(ctx, held.bytes) != nil {
		return reservation{}, refusal(http.StatusServiceUnavailable, "The server has no memory for the request now; try again shortly")
	}
	return held, nil
}

// takeBody reads a body within the limits, and reserves the memory to parse it.
func (s *Server) takeBody(w http.ResponseWriter, r *http.Request, by parser) ([]byte, reservation, *Failure) {
	body, read, failure := s.readBody(w, r)
	defer read.release()
	if failure != nil {
		return nil, reservation{}, failure
	}
	held, failure := s.reserveParsing(r.Context(), body, by)
	return body, held, failure
}

func (s *Server) readBody(w http.ResponseWriter, r *http.Request) (body []byte, held reservation, failure *Failure) {
	most := int64(s.settings.maxBody)
	if r.ContentLength > most {
		return nil, held, s.settings.tooLarge()
	}
	if encoding := r.Header.Get("Content-Encoding"); encoding != "" && encoding != "identity" {
		return nil, held, refusal(http.StatusUnsupportedMediaType, "The request body must not be compressed")
	}
	if 0 <= r.ContentLength && r.ContentLength <= smallBody {
		body = make([]byte, r.ContentLength)
		_, err := io.ReadFull(r.Body, body)
		return body, held, s.settings.unreadable(err)
	}
	limited := http.MaxBytesReader(w, r.Body, most)
	body, err := io.ReadAll(io.LimitReader(limited, smallBody))
	if err != nil || len(body) < smallBody {
		return body, held, s.settings.unreadable(err)
	}
	expected := 2 * most // A buffer grows by doubling.
	if r.ContentLength > 0 {
		expected = r.ContentLength
	}
	if expected > s.bodies.limit && r.ContentLength > 0 {
		return nil, held, s.tooDense()
	}
	began := time.Now()
	held, failure = s.reserve(r.Context(), s.bodies.reading, expected)
	if failure != nil {
		return nil, held, failure
	}
	if time.Since(began) > time.Millisecond { // The wait was not the client's doing.
		_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(s.settings.clientTimeout)) // The read fails if this does.
	}
	whole := bytes.NewBuffer(append(make([]byte, 0, max(r.ContentLength, smallBody)+bytes.MinRead), body...))
	_, err = whole.ReadFrom(limited)
	return whole.Bytes(), held, s.settings.unreadable(err)
}

// unreadable gives the refusal for an error in reading a body, or nil for none.
func (s *settings) unreadable(err error) *Failure {
	_, isTooLarge := errors.AsType[*http.MaxBytesError](err)
	switch {
	case err == nil:
		return nil
	case isTooLarge:
		return s.tooLarge()
	case errors.Is(err, os.ErrDeadlineExceeded):
		return s.tooSlow()
	}
	return refusal(http.StatusBadRequest, "The request body is cut short or malformed")
}

func (s *settings) tooLarge() *Failure {
	return refusal(http.StatusRequestEntityTooLarge, "The request is larger than the limit of %d bytes", s.maxBody)
}

func (s *settings) tooSlow() *Failure {
	return refusal(http.StatusRequestTimeout, "The request did not arrive within %s", s.clientTimeout)
}

func (s *Server) tooDense() *Failure {
	return refusal(http.StatusRequestEntityTooLarge, "The request has too many values for the server's %d bytes of memory", s.bodies.limit)
}

// reserveParsing checks the nesting of a JSON text, and reserves the memory that its values will take.
func (s *Server) reserveParsing(ctx context.Context, text []byte, by parser) (reservation, *Failure) {
	size, failure := measure(text)
	if by == mcpSDK && size > smallBody {
		size += sdkSurcharge(text, size)
	}
	cost := int64(by)*int64(len(text)) + size
	switch {
	case failure != nil, cost <= smallBody:
		return reservation{}, failure
	case size > s.bodies.limit/3*2: // The rest is for other requests, and for the garbage of parsing.
		return reservation{}, s.tooDense()
	}
	held, failure := s.reserve(ctx, s.bodies.parsing, cost)
	if failure == nil && size > s.bodies.limit/2 {
		debug.FreeOSMemory() // It has no room beside the garbage of the one before.
	}
	return held, failure
}
