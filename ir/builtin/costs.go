package builtin

import (
	"slices"
	"strings"

	"github.com/rillc/rillc/ir"
)

// costs says of the built-ins that take linear time how much of their arguments they go through, and how much of
// their results they make. A collection may be converted for these wherever they are called. One that may stop
// early, such as take, zip or .has, or that gives a part of its argument, such as .keys, is left out.
var costs = []struct {
	walks, makes ir.Extent
	names        string
}{
	{ir.Deep, ir.Deep, "json json::compact json::pretty json::parse yaml:: toml:: csv::parse csv::format join split lines match time::zones text::"},
	{ir.Deep, ir.NoExtent, "log"},
	{ir.Shallow, ir.Shallow, "enumerate sort sort_descending reverse to_dict batch window flatten entries"},
	{ir.Shallow, ir.NoExtent, "cycle chain debounce throttle sample start_when"},
}

var (
	hasShared = prim("HasShared", boolType, limited, readOnly("list"), boxed("wanted"))
	// The values of a dict that is owned have to be copied each time.
	valuesOfShared = prim("Values", listType, pure, readOnly("dict"))
)

// withCosts fills in Walks, Makes and Cached in some rows. A name that ends in :: stands for its whole namespace.
func withCosts(rows []*ir.Builtin) []*ir.Builtin {
	for _, row := range rows {
		for _, cost := range costs {
			if slices.ContainsFunc(strings.Fields(cost.names), func(name string) bool {
				return name == row.Name || strings.HasSuffix(name, "::") && strings.HasPrefix(row.Name, name)
			}) {
				row.Walks, row.Makes = cost.walks, cost.makes
			}
		}
		switch row.Name {
		case "has":
			row.Cached = hasShared
		case "values":
			row.Cached = valuesOfShared
		}
	}
	return rows
}
