package zones

import (
	"archive/zip"
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/rillc/rillc/runtime/release"
)

func TestTheCarriedZonesAreWholeAndOfTheStatedRelease(t *testing.T) {
	if got := carried().Comment; got != release.Zones || len(carried().File) < 590 {
		t.Fatalf("%d zones of %s are carried, and %s is stated", len(carried().File), got, release.Zones)
	}
	for _, file := range carried().File {
		if load(file, nil) == nil {
			t.Errorf("%s does not load", file.Name)
		}
	}
}

func TestAnotherDatabaseIsUsedOnlyIfItIsChosenOrNewer(t *testing.T) {
	write := func(name string, data []byte) {
		if err := os.WriteFile(name, data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	// In these databases Iceland has the clocks of Japan, and Cuba's file is damaged.
	japan, _ := fs.ReadFile(carried(), "Japan")
	database := func(versionFile, version string) string {
		folder := t.TempDir()
		write(filepath.Join(folder, versionFile), []byte(version))
		write(filepath.Join(folder, "Iceland"), japan)
		write(filepath.Join(folder, "Cuba"), []byte("TZif"))
		return folder
	}
	hoursEastOf := func(name, chosen, machine string) float64 {
		return hoursEast(time.Unix(1.7e9, 0).In(load(spellings()[name], preferredDatabases(chosen, []string{machine}))))
	}
	old := database("tzdata.zi", "# version 2025b\n")
	for name, c := range map[string]struct {
		chosen, machine string
		want            float64
	}{
		"older":              {"", old, 0},
		"the same":           {"", database("tzdata.zi", "# version "+release.Zones+"-dirty\n"), 0},
		"of no release":      {"", database("tzdata.zi", "# version unknown\n"), 0},
		"newer":              {"", database("tzdata.zi", "# version 2999a\n# more"), 9},
		"newer, as on macOS": {"", database("+VERSION", "2999a\n"), 9},
		"chosen, and older":  {old, t.TempDir(), 9},
		"chosen, and gone":   {filepath.Join(old, "gone"), old, 0},
		"chosen, as a zip":   {zipOf(t, old), old, 9},
	} {
		if got := hoursEastOf("iceland", c.chosen, c.machine); got != c.want {
			t.Errorf("%s: Iceland is %v hours east, want %v", name, got, c.want)
		}
		if got := hoursEastOf("cuba", c.chosen, c.machine); got != -5 {
			t.Errorf("%s: Cuba is %v hours east", name, got)
		}
	}
}

func zipOf(t *testing.T, folder string) string {
	var data bytes.Buffer
	archive, name := zip.NewWriter(&data), filepath.Join(t.TempDir(), "zones.zip")
	if err := errors.Join(archive.AddFS(os.DirFS(folder)), archive.Close(), os.WriteFile(name, data.Bytes(), 0o666)); err != nil {
		t.Fatal(err)
	}
	return name
}
