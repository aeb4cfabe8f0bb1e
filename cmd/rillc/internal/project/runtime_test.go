package project

import "testing"

func TestRangesThatAskForNewerRill(t *testing.T) {
	for want, ranges := range map[bool][]string{
		true: {
			">=0.21.0", ">= 0.21", "^0.21.0", "^0.22.3", "~0.21.0", "~0.23", "0.21.x", "0.22", "=0.21.0", "v0.21.0", ">0.20", ">0.20.0",
			">=0.21.0 <0.24.0", "0.21.0 - 0.23", "^0.19.0 || ^0.21.0", ">=0.21.0-rc.1", "^1.0.0",
		},
		false: {
			"", "*", "x", "0", "0.x", "^0", ">=0.18.0", ">=0.20.0", "^0.20.0", "~0.20.1", "^0.13.0", "<0.20.0", "<=0.22", ">0.19",
			"0.19 - 0.22", "^0.20.0 || ^0.21.0", "^0.21.0 ||", ">=0.22 <0.21", "latest", ">=0.21.0 or so", "${RUNTIME}",
		},
	} {
		for _, versions := range ranges {
			if isNewer(versions) != want {
				t.Errorf("isNewer(%q) is not %v", versions, want)
			}
		}
	}
}
