package maths

import (
	"testing"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/coretest"
)

func TestVectorArithmetic(t *testing.T) {
	of := func(data ...float32) core.Value { return (&core.Vector{Model: "m", Data: data}).Value() }
	a, b, zero := of(3, 4), of(0, 8), of(0, 0)
	for name, c := range map[string]struct{ got, want float64 }{
		"norm":            {Norm(a), 5},
		"dot":             {coretest.Succeeded(Dot(a, b)), 32},
		"similarity":      {coretest.Succeeded(Similarity(a, b)), 0.8},
		"distance":        {coretest.Succeeded(Distance(a, b)), 5},
		"unit":            {Norm(Normalize(b)), 1},
		"zero unit":       {Norm(Normalize(zero)), 0},
		"zero similarity": {coretest.Succeeded(Similarity(a, zero)), 0},
	} {
		if c.got != c.want {
			t.Errorf("%s is %v, want %v", name, c.got, c.want)
		}
	}
	if code := coretest.HaltCode(Distance(a, of(1))); code != core.CodeReceiver {
		t.Errorf("different dimensions: %s", code)
	}
	if text := core.Brief(a); text != "vector(m, 2d)" {
		t.Errorf("as text: %s", text)
	}
}
