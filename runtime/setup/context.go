package setup

import (
	"fmt"
	"strings"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/lib/json"
)

// Value is one key of use<context:key>.
type Value struct {
	Key string
	// Type is string, number or bool.
	Type string
	// Text is the string, or the JSON of the number or the bool. It may hold a ${VAR}.
	Text string
}

func contextValues(declared []Value, vars *variables) (dict core.Value, faults []error) {
	var keys, values []core.Value
	for _, value := range declared {
		field := "context.values." + value.Key
		converted, ok := convert(value.Type, vars.resolve(field, value.Text))
		if !ok {
			faults = append(faults, fmt.Errorf("%s: %s is not a %s", field, value.Text, value.Type))
		}
		keys, values = append(keys, core.String(value.Key)), append(values, converted)
	}
	return core.DictOf(keys, values), faults
}

func convert(typeName, text string) (core.Value, bool) {
	switch typeName {
	case "number":
		number, h := json.ReadJSON(core.Thread{}, core.ForeignString(text))
		return number, h == nil && number.Is(core.KindNumber)
	case "bool":
		word := strings.ToLower(text)
		return core.Bool(word == "true"), word == "true" || word == "false"
	}
	return core.ForeignString(text), true
}
