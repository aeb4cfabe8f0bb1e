package builtin

import (
	"slices"
	"testing"

	"github.com/rillc/rillc/ir"
)

func TestParametersHaveDistinctNames(t *testing.T) {
	for _, p := range allPrims() {
		seen := map[string]bool{"": true}
		for _, param := range p.Params {
			if seen[param.Name] {
				t.Errorf("%s has a parameter named %q", p.Go, param.Name)
			}
			seen[param.Name] = true
		}
	}
}

// A pass that finds a property takes the parameters that it speaks of for granted.
func TestPropertiesFitTheirSignatures(t *testing.T) {
	for _, p := range allPrims() {
		require := func(holds bool, rule string) {
			if !holds {
				t.Errorf("%s: %s", p.Go, rule)
			}
		}
		require(p.Selects == ir.SelectsNothing || len(p.Params) >= 2, "a selection takes a collection and a key")
		require(p.Update.Kind != ir.UpdateElement || len(p.Params) == 3, "an update of an element takes a collection, a key and a value")
		require((p.Update.Kind == ir.NoUpdate) == (p.Update.InPlace == nil), "an update has both a kind and an in-place form")
		if inPlace := p.Update.InPlace; inPlace != nil {
			const inSignature = ir.Halts | ir.Threaded
			sameLayout := func(a, b ir.PrimParam) bool { return goType(a.Type) == goType(b.Type) }
			require(slices.EqualFunc(p.Params, inPlace.Params, sameLayout) && p.Effects&inSignature == inPlace.Effects&inSignature,
				"its in-place form has the same signature")
		}
		for i, param := range p.Params {
			require(!param.LengthOnly || param.ReadOnly, "a parameter of which only the length is read is read-only")
			require(param.Demand != ir.DemandEntry || i+1 < len(p.Params), "a key follows the collection whose entry is demanded")
		}
	}
}
