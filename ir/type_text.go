package ir

import "strings"

// String shows the type as a script would write it. That leaves out what only the compiler cares about.
func (t *Type) String() string { return t.text(false) }

// Detail is String with what is known of numbers, of optional fields and of closures' code.
func (t *Type) Detail() string { return t.text(true) }

func (t *Type) text(detail bool) string {
	switch {
	case t.Go != "":
		return t.Go
	case t.Never():
		return "never"
	}
	var members []string
	rest := t.Kinds
	if Valid.Within(rest) {
		members, rest = []string{"any"}, rest&Unset
	}
	for kind := range rest.Each() {
		members = append(members, t.memberText(kind, detail))
	}
	return strings.Join(members, "|")
}

func (t *Type) memberText(kind Kinds, detail bool) string {
	text := func(part *Type) string { return part.text(detail) }
	var parts []string
	switch {
	case kind == Number && detail:
		return t.Numbers.String()
	case kind == Closure && detail && t.Func != nil:
		parts = []string{t.Func.Name}
	case kind&Sources != 0 && t.Item != nil && (detail || !t.Item.Never()):
		parts = []string{text(t.Item)}
	case kind == Tuple && t.Elements != nil:
		parts = []string{joined(t.Elements, text)}
	case kind == Dict && len(t.Fields) > 0:
		parts = []string{joined(t.Fields, func(f Field) string {
			if f.Optional {
				return f.Name + "?: " + text(f.Type)
			}
			return f.Name + ": " + text(f.Type)
		})}
		if !t.Closed && detail {
			parts = append(parts, "…")
		}
	case kind&Keyed != 0 && t.Entry != nil:
		parts = []string{text(t.Entry)}
	default:
		return kind.String()
	}
	return kind.String() + "(" + strings.Join(parts, ", ") + ")"
}
