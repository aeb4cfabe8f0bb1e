package prompt

import (
	"regexp"
	"slices"
	"strings"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

var (
	roleMark = regexp.MustCompile(`^@@\s+(\w+)\s*$`)
	roles    = []string{"system", "user", "assistant"}
	// braces matches a doubled brace, or a placeholder.
	braces = regexp.MustCompile(`\{\{|\}\}|\{[^}]*\}`)
)

func isBlank(line string) bool { return strings.TrimSpace(line) == "" }

// messages divides a body, whose first line has that number, before any argument is put in. So no
// argument can start a message.
func (f *file) messages(lines []string, first int, params []parser.Param) (messages []ir.Message) {
	if !slices.ContainsFunc(lines, roleMark.MatchString) {
		return []ir.Message{f.message("", strings.Join(lines, "\n"), first, params)}
	}
	for role, start := "user", 0; start <= len(lines); {
		end := start + slices.IndexFunc(lines[start:], roleMark.MatchString)
		if end < start {
			end = len(lines)
		}
		from, to := start, end
		for from < to && isBlank(lines[from]) {
			from++
		}
		for from < to && isBlank(lines[to-1]) {
			to--
		}
		if start > 0 || from < to {
			messages = append(messages, f.message(role, strings.Join(lines[from:to], "\n"), first+from, params))
		}
		start = end + 1
		if end < len(lines) {
			role = roleMark.FindStringSubmatch(lines[end])[1]
			if !slices.Contains(roles, role) {
				f.fail(first+end, "there is no role %s; the roles are %s", role, strings.Join(roles, ", "))
			}
		}
	}
	return messages
}

func (f *file) message(role, text string, line int, params []parser.Param) ir.Message {
	var names []string
	for _, param := range params {
		names = append(names, param.Name)
	}
	message, plain, done := ir.Message{Role: role}, "", 0
	for _, at := range braces.FindAllStringIndex(text, -1) {
		found := text[at[0]:at[1]]
		plain, done = plain+text[done:at[0]], at[1]
		name := found[1 : len(found)-1]
		switch position := slices.Index(names, name); {
		case found == "{{" || found == "}}":
			plain += found[:1]
		case position >= 0:
			message.Text, message.Args, plain = append(message.Text, plain), append(message.Args, position), ""
		default:
			hint := "write {{ and }} for braces"
			if meant := parser.Suggest(strings.TrimSpace(name), names); meant != "" {
				hint = "did you mean {" + meant + "}?"
			} else if identifier.MatchString(name) {
				hint = "add it to params, or " + hint
			}
			shown, _, _ := strings.Cut(found, "\n")
			f.fail(line+strings.Count(text[:at[0]], "\n"), "%.60s names no parameter; %s", shown, hint)
		}
	}
	message.Text = append(message.Text, plain+text[done:])
	return message
}
