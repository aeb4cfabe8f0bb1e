package rt

import "testing"

func TestVectorArithmetic(t *testing.T) {
	of := func(data ...float32) Value { return (&vector{"m", data}).value() }
	a, b, zero := of(3, 4), of(0, 8), of(0, 0)
	for name, c := range map[string]struct{ got, want float64 }{
		"norm":            {Norm(a), 5},
		"dot":             {succeeded(Dot(a, b)), 32},
		"similarity":      {succeeded(Similarity(a, b)), 0.8},
		"distance":        {succeeded(Distance(a, b)), 5},
		"unit":            {Norm(Normalize(b)), 1},
		"zero unit":       {Norm(Normalize(zero)), 0},
		"zero similarity": {succeeded(Similarity(a, zero)), 0},
	} {
		if c.got != c.want {
			t.Errorf("%s is %v, want %v", name, c.got, c.want)
		}
	}
	if code := haltCode(Distance(a, of(1))); code != CodeReceiver {
		t.Errorf("different dimensions: %s", code)
	}
	if text := Brief(a); text != "vector(m, 2d)" {
		t.Errorf("as text: %s", text)
	}
}
