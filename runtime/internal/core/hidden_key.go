package core

import (
	"fmt"
	"slices"
)

// WarnOfHiddenKey is called before a script reads a method that every dict has, as in `.keys`. If this dict
// also has a key of that name, which the method hides, it warns, once for each site.
//
// It always returns nil. It is declared to halt for the compiler's sake, which would drop a call that has no
// effect, and would not fuse or parallelise a loop that has any effect but halting.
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
	warn(t, h.At(site), fmt.Sprintf("%s: warning RILL-W013: %s", site, h.Message()))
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

// IsReserved tells whether a string is the name of a method of every dict, and so cannot be a computed key.
func IsReserved(key Value) bool {
	name := key.Text()
	return name == "keys" || name == "values" || name == "entries"
}
