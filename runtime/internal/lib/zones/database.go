package zones

import (
	"archive/zip"
	_ "embed"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/release"
)

// carriedZip has a TZif file for each zone, in the order of their names. .ci/refresh-zones writes it. Go's
// time/tzdata is only as new as the toolchain, and yields to a machine's database however old that is.
//
//go:embed zoneinfo.zip
var carriedZip string

// machineFolders are where Linux and macOS keep their databases.
var machineFolders = []string{"/usr/share/zoneinfo", "/usr/share/lib/zoneinfo", "/usr/lib/locale/TZ", "/etc/zoneinfo"}

func init() { core.FindZone = find }

var (
	carried = sync.OnceValue(func() *zip.Reader {
		archive, _ := zip.NewReader(strings.NewReader(carriedZip), int64(len(carriedZip))) // A test reads all of it.
		return archive
	})
	// spellings has the carried file of each zone, by the lower case of its name. Only those names are ever
	// looked for on the machine, so a script cannot make it read another file.
	spellings = sync.OnceValue(func() map[string]*zip.File {
		all := make(map[string]*zip.File, len(carried().File))
		for _, file := range carried().File {
			all[strings.ToLower(file.Name)] = file
		}
		return all
	})
	preferred = sync.OnceValue(func() []fs.FS { return preferredDatabases(os.Getenv("ZONEINFO"), machineFolders) })
	// loaded has the *time.Location of each name that has been used, in its proper spelling.
	loaded sync.Map
)

// find returns the zone of an IANA name in any case, or nil.
func find(name string) *time.Location {
	zone, ok := loaded.Load(name)
	if ok {
		return zone.(*time.Location)
	}
	switch file := spellings()[strings.ToLower(name)]; {
	case file == nil:
		return nil
	case file.Name != name:
		return find(file.Name)
	default:
		found := load(file, preferred())
		loaded.Store(file.Name, found)
		return found
	}
}

// load reads a zone from the first of some databases that has it whole, or else from its carried file.
func load(file *zip.File, databases []fs.FS) *time.Location {
	if file.Name == "UTC" {
		return time.UTC
	}
	for _, database := range databases {
		data, _ := fs.ReadFile(database, file.Name)
		if zone, err := time.LoadLocationFromTZData(file.Name, data); err == nil {
			return zone
		}
	}
	contents, err := file.Open()
	if err != nil {
		return nil
	}
	data, _ := io.ReadAll(contents)
	zone, _ := time.LoadLocationFromTZData(file.Name, data) // It gives nil with an error.
	return zone
}

// preferredDatabases returns those that come before the carried one: the folder or zip file that the user has
// chosen, and each of the machine's that is newer.
func preferredDatabases(chosen string, folders []string) (databases []fs.FS) {
	if chosen != "" {
		// The archive stays open, for the zones that are asked for later.
		if archive, err := zip.OpenReader(chosen); err == nil {
			databases = append(databases, archive)
		} else {
			databases = append(databases, os.DirFS(chosen))
		}
	}
	for _, folder := range folders {
		if isNewer(versionIn(folder), release.Zones) {
			databases = append(databases, os.DirFS(folder))
		}
	}
	return databases
}

// versionIn returns the release of the database in a folder, such as 2026a, or "" if it does not say.
func versionIn(folder string) string {
	for _, name := range []string{"tzdata.zi", "+VERSION"} {
		file, err := os.Open(filepath.Join(folder, name))
		if err != nil {
			continue
		}
		head, _ := io.ReadAll(io.LimitReader(file, 64))
		_ = file.Close()
		version := strings.TrimPrefix(string(head), "# version ")
		if end := strings.IndexAny(version, "-\r\n "); end >= 0 {
			version = version[:end]
		}
		return version
	}
	return ""
}

// isNewer compares two releases. Each is a year and then letters, which go from a to z and on to za.
func isNewer(version, than string) bool {
	const yearDigits = 4
	if len(version) <= yearDigits || strings.Trim(version[:yearDigits], "0123456789") != "" {
		return false
	}
	return version > than
}
