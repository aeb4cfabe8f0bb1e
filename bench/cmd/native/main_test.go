//go:build !tenfold

package main

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

func TestEveryScriptHasGoThatGivesItsChecksums(t *testing.T) {
	table, err := os.ReadFile("../../checksums.tsv")
	if err != nil {
		t.Fatal(err)
	}
	recorded := map[string]bool{}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		fields := strings.Fields(line)
		name, want := fields[0], fields[2]
		recorded[name] = true
		rounds, err := strconv.Atoi(fields[1])
		if err != nil {
			t.Fatal(err)
		}
		if got, err := checksum(name, rounds); err != nil || strconv.FormatInt(got, 10) != want {
			t.Errorf("%d rounds of %s gave %d, %v; want %s", rounds, name, got, err, want)
		}
	}
	for _, set := range []string{"workloads", "shapes", "tight", "algorithms", "programs"} {
		scripts, err := filepath.Glob("../../" + set + "/*.rill")
		if err != nil || len(scripts) == 0 {
			t.Fatalf("found no scripts in %s: %v", set, err)
		}
		for _, script := range scripts {
			if !recorded[strings.TrimSuffix(filepath.Base(script), ".rill")] {
				t.Errorf("%s has no checksum", script)
			}
		}
	}
}
