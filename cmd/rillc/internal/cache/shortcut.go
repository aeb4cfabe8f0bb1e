package cache

import (
	"os"
	"slices"
	"strings"
)

// A shortcut leads from the words of a command line to its slot, so that they need not be parsed
// again. It is a record of a checksum, the slot's key, the program's name, and then the path and
// the digest of each file that the words name.

// maxShortcutWords bounds the look-ups of a command that has no shortcut.
const maxShortcutWords = 12

// shortcutBase is a slot whose key has all that decides, beside the words, which slot they mean.
func shortcutBase() (Slot, error) {
	dir, err := os.Getwd()
	if err != nil {
		return Slot{}, err
	}
	return SlotOf(dir, os.Getenv("RILLC_NO_OPT"))
}

func (s Slot) shortcutPath(words []string) string {
	return s.path(digest(s.key, digest(words...)) + ".words")
}

// isRereadable tells a file from a pipe or a device, whose content a look would use up.
func isRereadable(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && !strings.HasPrefix(path, "/dev/")
}

// Remember makes a shortcut to the slot, from the words before the script's own arguments. Files has
// the content of what they name. A shortcut only saves time, so a failure is dropped.
func (s Slot) Remember(words []string, name string, files map[string][]byte) {
	fields := []string{s.key, name}
	for path, data := range files {
		if !isRereadable(path) {
			return
		}
		fields = append(fields, path, digest(string(data)))
	}
	if base, err := shortcutBase(); err == nil && len(words) <= maxShortcutWords {
		_, _ = s.cache.area(runArea)
		// One that is read while it is half written fails its checksum.
		_ = os.WriteFile(base.shortcutPath(words), []byte(digest(fields...)+"\x00"+strings.Join(fields, "\x00")), 0o666)
	}
}

// Shortcut gives the binary and the argv that a command line has led to before, if all is as it was then.
func Shortcut(args []string) (binary string, argv []string, ok bool) {
	base, err := shortcutBase()
	for n := 1; err == nil && n <= min(len(args), maxShortcutWords); n++ {
		path := base.shortcutPath(args[:n])
		data, _ := os.ReadFile(path)
		fields := strings.Split(string(data), "\x00")
		if len(fields) < 3 || fields[0] != digest(fields[1:]...) {
			continue
		}
		for file := range slices.Chunk(fields[3:], 2) {
			if !isRereadable(file[0]) || state(file[0]) != file[1] {
				return "", nil, false
			}
		}
		markUsed(path)
		binary, ok = Slot{base.cache, fields[1]}.Fresh()
		return binary, append([]string{fields[2]}, args[n:]...), ok
	}
	return "", nil, false
}
