package core

import (
	"strings"
)

// Resolve is `use<$id>`. Resources is a dict of all that can be found, by id. If it lacks the id, Resolve
// tries ever shorter prefixes that end before a dot, and reads the rest of the id as fields.
func Resolve(resources, id Value) (Value, *Halt) {
	name, members := id.Text(), []string(nil)
	for {
		if found := resources.Lookup(name); !found.Is(KindUnset) {
			for len(members) > 0 && found.Is(KindDict) {
				found, members = found.Lookup(members[len(members)-1]), members[:len(members)-1]
			}
			if len(members) == 0 && !found.Is(KindUnset) {
				return found, nil
			}
		}
		dot := strings.LastIndexByte(name, '.')
		if dot < 0 {
			break
		}
		name, members = name[:dot], append(members, name[dot+1:])
	}
	if !strings.Contains(id.Text(), ":") {
		return Value{}, Fail("RILL_R058", "use<> takes scheme:name, not %s", id)
	}
	return Value{}, Fail("RILL_R054", "use<> finds no %s; a computed name can be a host or a context value", id)
}
