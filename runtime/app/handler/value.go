package handler

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/jsontree"
	"github.com/rillc/rillc/runtime/internal/lib/dates"
	"github.com/rillc/rillc/runtime/rill"
)

// parseValue parses a flag's text as a value of the given type. Its error is worded to follow "--flag takes".
// The items of a list or a dict are not checked here, since the closure's call does that.
func parseValue(typ rill.Type, text string) (rill.Value, error) {
	switch typ.Kind {
	case rill.KindUnion:
		return parseMember(typ, text)
	case rill.KindDatetime:
		if instant, h := dates.ParseDatetime(core.ForeignString(text)); h == nil {
			return rill.Value(instant), nil
		}
		return rill.Value{}, fmt.Errorf("a time such as 2024-01-31 or 2024-01-31T09:00:00Z, not %q", text)
	case rill.KindDuration:
		if length, err := time.ParseDuration(text); err == nil && length >= 0 {
			return rill.Duration(length), nil
		}
		return rill.Value{}, fmt.Errorf("a duration such as 90s or 1h30m, not %q", text)
	case rill.KindBool:
		if word := strings.ToLower(text); word == "true" || word == "false" {
			text = word
		}
		return parseJSON(typ.Kind, text)
	case rill.KindNumber, rill.KindList, rill.KindDict:
		return parseJSON(typ.Kind, text)
	default:
		return rill.String(text), nil
	}
}

// parseMember parses a flag's text as the first member of a union that accepts it. String is tried last, because
// it accepts every text.
func parseMember(union rill.Type, text string) (rill.Value, error) {
	takesString := slices.ContainsFunc(union.Members, func(member rill.Type) bool { return member.Kind == rill.KindString })
	for _, member := range union.Members {
		// If the union also has string, only lower-case true and false are bools, and TRUE is a string.
		if member.Kind == rill.KindString || takesString && member.Kind == rill.KindBool && text != strings.ToLower(text) {
			continue
		}
		if value, err := parseValue(member, text); err == nil {
			return value, nil
		}
	}
	if takesString {
		return rill.String(text), nil
	}
	return rill.Value{}, fmt.Errorf("a %s, not %q", typeName(union), text)
}

func parseJSON(kind rill.Kind, text string) (rill.Value, error) {
	data, err := jsontree.Parse([]byte(text))
	if err == nil {
		var value rill.Value
		if value, err = rill.ValueOf(data); err == nil && value.Kind() == kind {
			return value, nil
		}
	}
	want := map[rill.Kind]string{
		rill.KindNumber: "a number", rill.KindBool: "true or false",
		rill.KindList: `a list as JSON, such as ["a", "b"]`, rill.KindDict: `a dict as JSON, such as {"a": 1}`,
	}[kind]
	message := fmt.Sprintf("%s, not %q", want, text)
	if err != nil && (kind == rill.KindList || kind == rill.KindDict) {
		message += " (" + err.Error() + ")"
	}
	return rill.Value{}, errors.New(message)
}
