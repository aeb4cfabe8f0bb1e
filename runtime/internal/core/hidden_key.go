package core

import (
	"fmt"
	"slices"
)

// WarnOfHiddenKey comes before a dot that reads a method of a dict. If the dict has a key of that
// name, it warns, once for each site. It never halts: the result is for the compiler, which drops
// a call that cannot halt, and does not fuse or spread a loop that has any other effect.
func WarnOfHiddenKey(t Thread, dict Value, name string, site *Site) *Halt {
	if IsTable(dict) || !ShapeOf(dict).hidesNone.Load() {
		warnOfHiddenKey(t, dict, name, site)
	}
	return nil
}

func warnOfHiddenKey(t Thread, dict Value, name string, site *Site) {
	if !IsTable(dict) && !slices.ContainsFunc(ShapeOf(dict).keys, isMethodName) {
		ShapeOf(dict).hidesNone.Store(true)
		return
	}
	options := t.run.options
	if dict.Lookup(name).Is(KindUnset) || options.warn == nil && options.Log == nil || site.warned.Load() || site.warned.Swap(true) {
		return
	}
	h := Fail("RILL_W013", `.%s gives the method of every dict, and not this one's key "%s"; write ["%s"] for the key, or .%s() for the method`, name, name, name, name)
	t.run.warning.Lock()
	defer t.run.warning.Unlock()
	if options.warn != nil {
		options.warn(h.At(site))
	} else {
		options.Log(fmt.Sprintf("%s: warning RILL-W013: %s", site, h.Message()))
	}
}

func isMethodName(key Value) bool {
	return key.Is(KindString) && (IsReserved(key) || key.Text() == "first")
}

// CheckKey refuses a computed key that would hide a method of every dict.
func CheckKey(key Value) *Halt {
	if IsReserved(key) {
		return Fail(CodeType, "`%s` is a method of every dict, and cannot be a key", key.Text())
	}
	return nil
}

// IsReserved tells whether CheckKey refuses a string.
func IsReserved(key Value) bool {
	name := key.Text()
	return name == "keys" || name == "values" || name == "entries"
}
