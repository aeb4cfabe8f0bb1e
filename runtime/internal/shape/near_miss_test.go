package shape

import "testing"

func TestNearMisses(t *testing.T) {
	for name, keys := range map[string]map[string]bool{
		"dry_run":   {"dryRun": true, "DRY-RUN": true, "dry_rnu": true, "dry_runs": true, "dry_rum": true, "dry": false, "trace_id": false},
		"limit":     {"limt": true, "Limit": true, "limit2": false},
		"date":      {"dates": true, "data": false},
		"id":        {"ID": true, "ids": false, "_": false},
		"line1":     {"line_1": true, "line2": false},
		"min_price": {"max_price": false},
	} {
		for key, want := range keys {
			if isNear(folded(key), folded(name)) != want {
				t.Errorf("%s for %s: want %t", key, name, want)
			}
		}
	}
}
