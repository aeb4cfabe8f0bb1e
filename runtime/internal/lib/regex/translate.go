package regex

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

const (
	// MaxSource is the most bytes of a pattern.
	MaxSource  = 1 << 16
	maxNesting = 500

	everything   = `\x00-` + "\U0010FFFF"
	notLineBreak = `[^\n\r` + "\u2028\u2029]"
	spaces       = `\t-\r\x20` + "\u00A0\u1680\u2000-\u200A\u2028\u2029\u202F\u205F\u3000\uFEFF"
	notSpaces    = `\x00-\x08\x0E-\x1F\x21-` + "\u009F\u00A1-\u167F\u1681-\u1FFF\u200B-\u2027\u202A-\u202E" +
		"\u2030-\u205E\u2060-\u2FFF\u3001-\uFEFE\uFF00-\U0010FFFF"
)

// translator reads a JavaScript pattern from rest, and writes its translation to out.
type translator struct {
	rest string
	out  bytes.Buffer
	err  error

	// names has the name of each capturing group so far, or "" if it has none. known has those of all the
	// groups, from a first pass.
	names, known []string
	open         []openGroup
	// needsBacktracking is set by a construct that package regexp lacks, and hasFlags by a group such as
	// (?i:…).
	needsBacktracking, hasFlags bool
}

type openGroup struct {
	closing    string
	repeatable bool
}

// Translate checks a JavaScript pattern, and rewrites it in the syntax that package regexp and regexp2 read
// alike.
func Translate(source string) (string, error) {
	t := translate(source)
	return t.out.String(), t.err
}

// Groups counts the capturing groups of a pattern.
func Groups(source string) int { return len(translate(source).names) }

func translate(source string) *translator {
	if len(source) > MaxSource {
		return &translator{err: fmt.Errorf("it is longer than %d bytes", MaxSource)}
	}
	// What \1 and \k mean depends on groups that may come later.
	first := &translator{rest: source}
	first.pattern()
	t := &translator{rest: source, known: first.names}
	t.pattern()
	return t
}

func (t *translator) fail(reason string) {
	if t.err == nil {
		t.err = errors.New(reason)
	}
	t.rest = ""
}

func (t *translator) take(prefix string) (found bool) {
	t.rest, found = strings.CutPrefix(t.rest, prefix)
	return found
}

func (t *translator) next() rune {
	c, width := utf8.DecodeRuneInString(t.rest)
	t.rest = t.rest[width:]
	return c
}

func (t *translator) pattern() {
	for repeatable := false; t.rest != ""; {
		quantifier := t.quantifier()
		if quantifier == "" {
			repeatable = t.term()
			continue
		}
		if !repeatable {
			t.fail("there is nothing before " + quantifier + " to repeat")
		}
		t.out.WriteString(quantifier)
		repeatable = false
		if t.take("?") {
			t.out.WriteByte('?')
		}
	}
	if len(t.open) > 0 {
		t.fail("a ( is not closed")
	}
}

// quantifier reads a quantifier such as * or {2,5}, and returns "" if none is next. A brace that starts none
// is an ordinary character.
func (t *translator) quantifier() string {
	if c := t.rest[0]; c == '*' || c == '+' || c == '?' {
		return string(t.next())
	} else if c != '{' {
		return ""
	}
	after := strings.TrimLeft(t.rest[1:], "0123456789,")
	low, high, ranged := strings.Cut(t.rest[1:len(t.rest)-len(after)], ",")
	if !strings.HasPrefix(after, "}") || low == "" || strings.Contains(high, ",") {
		return ""
	}
	t.rest = after[1:]
	least, _ := strconv.Atoi(low)
	most, _ := strconv.Atoi(high)
	switch {
	case !ranged:
		return fmt.Sprintf("{%d}", least)
	case high == "":
		return fmt.Sprintf("{%d,}", least)
	case most < least:
		t.fail("the numbers in {" + low + "," + high + "} are out of order")
	}
	return fmt.Sprintf("{%d,%d}", least, most)
}

// term reads anything but a quantifier, and tells whether one may follow.
func (t *translator) term() bool {
	if t.surrogatePair() {
		return true
	}
	switch c := t.next(); {
	case c == '^' || c == '$' || c == '|':
		t.out.WriteRune(c)
		return false
	case c == '(':
		t.group()
		return false
	case c == ')' && len(t.open) == 0:
		t.fail("a ) has no (")
	case c == ')':
		group := t.open[len(t.open)-1]
		t.open = t.open[:len(t.open)-1]
		t.out.WriteString(group.closing)
		return group.repeatable
	case c == '.' && t.hasFlags:
		t.out.WriteByte('.')
	case c == '.':
		t.out.WriteString(notLineBreak)
	case c == '[':
		t.class()
	case c == '\\':
		return t.escape()
	default:
		t.character(c)
	}
	return true
}

func (t *translator) group() {
	start, group := t.rest, openGroup{")", true}
	switch {
	case !t.take("?"):
		t.names = append(t.names, "")
	case t.take(":"):
	case t.take("="), t.take("!"):
		// regexp2 repeats a lookahead only inside a group.
		t.out.WriteString("(?:")
		t.needsBacktracking, group.closing = true, "))"
	case t.take("<="), t.take("<!"):
		t.needsBacktracking, group.repeatable = true, false
	case t.take("<"):
		t.names = append(t.names, t.name())
		start = t.rest
	default:
		t.needsBacktracking, t.hasFlags = true, true
		t.rest = strings.TrimLeft(t.rest, "ims-")
		if !t.take(":") {
			t.fail("(? starts no known group; flags take the form (?i:…)")
		}
	}
	t.out.WriteString("(" + start[:len(start)-len(t.rest)])
	t.open = append(t.open, group)
	if len(t.open) > maxNesting {
		t.fail("its groups are nested too deeply")
	}
}

func (t *translator) name() string {
	name, rest, closed := strings.Cut(t.rest, ">")
	t.rest = rest
	if !closed || name == "" || name[0] <= '9' && name[0] != '$' {
		t.fail("a group's name must be an identifier between < and >")
	}
	return name
}

func (t *translator) character(c rune) {
	if c >= utf8.RuneSelf || c|0x20 >= 'a' && c|0x20 <= 'z' {
		t.out.WriteRune(c)
	} else {
		fmt.Fprintf(&t.out, `\x%02X`, c)
	}
}

// escape reads what follows a backslash outside a class, and tells whether it may be repeated.
func (t *translator) escape() bool {
	if start := t.rest; t.take("b") || t.take("B") {
		t.out.WriteString(`\` + start[:1])
		return false
	}
	if group := t.reference(); group > 0 {
		t.needsBacktracking = true
		fmt.Fprintf(&t.out, `(?:\%d)`, group)
	} else if set := t.set(); set != "" {
		t.out.WriteString("[" + set + "]")
	} else if c := t.escaped(); utf16.IsSurrogate(c) {
		t.out.WriteString("[^" + everything + "]")
	} else {
		t.character(c)
	}
	return true
}

// reference reads a backreference and returns the number of its group, or 0 if none is next.
func (t *translator) reference() int {
	if slices.ContainsFunc(t.known, func(name string) bool { return name != "" }) && t.take("k<") {
		name := t.name()
		if !slices.Contains(t.known, name) {
			t.fail("no group is named " + name)
		}
		return slices.Index(t.known, name) + 1
	}
	after := strings.TrimLeft(t.rest, "0123456789")
	group, err := strconv.Atoi(t.rest[:len(t.rest)-len(after)])
	if err != nil || t.rest[0] == '0' || group > len(t.known) {
		return 0
	}
	t.rest = after
	return group
}
