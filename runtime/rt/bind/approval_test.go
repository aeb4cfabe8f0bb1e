package bind

import (
	"context"
	"strings"
	"testing"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/rill"
)

func TestWrappersThatCannotAskDoNotRun(t *testing.T) {
	approval := rill.WithApproval(func(context.Context, string, []rill.Value) error { return nil })
	_, err := Invoke(t.Context(), NewScript(nil, []any{nil}, []rill.Option{approval}), func(Call) (bool, *core.Halt) {
		t.Error("the script ran")
		return false, nil
	})
	if err == nil || !strings.Contains(err.Error(), "go generate") {
		t.Errorf("got %v", err)
	}
}
