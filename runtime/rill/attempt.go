package rill

import (
	"context"
	"math/rand/v2"
	"strconv"

	"github.com/rillc/rillc/runtime/internal/attempt"
)

// IdempotencyKey names the host call that was given ctx. A durable run makes a call again if it was
// under way when its process died, and the key is then the same, so a service can tell. No other
// call has that key. In a run without a journal it is a new one each time it is asked for.
func IdempotencyKey(ctx context.Context) string {
	if call := attempt.From(ctx); call != nil {
		return call.Key()
	}
	return strconv.FormatUint(rand.Uint64()|1<<63, 16) + strconv.FormatUint(rand.Uint64()|1<<63, 16)
}
