package describe

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rillc/rillc/cmd/rillc/internal/tools/signature"
)

const legend = "A script can call these functions and no other host's. A name with `?` may be left out, and one after `...` stands for\n" +
	"any number of arguments. A call that is marked as fallible may halt with an atom, which `guard`, `catch` and `??` take."

// page is Markdown, for a model that is to write or call the project's script.
func (d *description) page() string {
	parts := []string{"# " + d.Name, d.Description}
	if d.Handler != nil {
		parts = append(parts, "## The handler", item(*d.Handler))
	}
	if len(d.Mounts) > 0 {
		parts = append(parts, "## Host functions", legend)
	} else {
		parts = append(parts, "Nothing is mounted, so a script can call no host function.")
	}
	for _, m := range d.Mounts {
		parts = append(parts, m.section()...)
	}
	var values []string
	for _, value := range d.Context {
		values = append(values, strings.TrimSpace(fmt.Sprintf("- `use<context:%s>` is a %s. %s", value.Key, value.Type, oneLine(value.Description))))
	}
	for _, alias := range d.Modules {
		values = append(values, fmt.Sprintf("- `use<module:%s>` is a module.", alias))
	}
	if values != nil {
		parts = append(parts, "## Context and modules", strings.Join(values, "\n"))
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "\n\n") + "\n"
}

func (m mount) section() []string {
	var notes, items []string
	if strings.ContainsAny(m.Name, ".-") {
		notes = append(notes, fmt.Sprintf("`::` cannot follow this name: write `use<ext:%s> => $host`, and then `$host.name(…)`.", m.Name))
	}
	var stores []string
	for _, name := range slices.Sorted(maps.Keys(m.Stores)) {
		stores = append(stores, fmt.Sprintf("`%s` (%s)", name, m.Stores[name]))
	}
	if stores != nil {
		notes = append(notes, "Its mounts: "+strings.Join(stores, ", ")+".")
	}
	if m.Atoms != nil {
		notes = append(notes, "Its atoms: #"+strings.Join(m.Atoms, ", #")+".")
	}
	for _, fn := range m.Functions {
		items = append(items, item(fn))
	}
	return []string{"### " + m.Name, strings.Join(notes, "\n"), strings.Join(items, "\n")}
}

func item(fn signature.Func) string {
	text := "- `" + fn.String() + "`"
	if fn.Fallible {
		text += " (fallible)"
	}
	if fn.Description != "" {
		text += "\n  " + oneLine(fn.Description)
	}
	for _, param := range fn.Params {
		if param.Description != "" {
			text += "\n  - `" + param.Name + "`: " + oneLine(param.Description)
		}
	}
	return text
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
