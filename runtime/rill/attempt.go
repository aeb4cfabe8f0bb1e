package rill

import (
	"context"
	"math/rand/v2"
	"strconv"

	"github.com/rillc/rillc/runtime/internal/attempt"
)

// IdempotencyKey returns a key for the host call that was given ctx. If the process of a durable run dies during
// a call, the call is made again with the same key, so a service can recognise the repeat. No other call has
// that key. In a run without a journal, each use returns a new random key.
func IdempotencyKey(ctx context.Context) string {
	if call := attempt.From(ctx); call != nil {
		return call.Key()
	}
	return strconv.FormatUint(rand.Uint64()|1<<63, 16) + strconv.FormatUint(rand.Uint64()|1<<63, 16)
}
