package prompt

import (
	"encoding/json"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

// header is a prompt's frontmatter.
type header struct {
	description string
	params      []parser.Param
	// written has each parameter as `name: type = default`.
	written []string
}

func isFence(line string) bool { return strings.TrimRight(line, " \t") == "---" }

// header also gives the index of the body's first line.
func (f *file) header(lines []string) (head header, bodyStart int) {
	end := slices.IndexFunc(lines[1:], isFence) + 1
	if !isFence(lines[0]) || end == 0 {
		f.fail(1, "a prompt starts with its description and params, between two lines of ---")
		return head, 0
	}
	// The blank line stands for the fence, so that YAML's line numbers are the file's.
	var front struct{ Description, Params yaml.Node }
	if err := yaml.Unmarshal([]byte("\n"+strings.Join(quoteParams(lines[1:end]), "\n")+"\n"), &front); err != nil {
		line, reason := yamlFault(err)
		f.fail(line, "the frontmatter is not a YAML mapping: %s; quote a value that has a colon in it", reason)
		return head, 0
	}
	head.description = front.Description.Value
	if front.Description.Kind != yaml.ScalarNode || head.description == "" {
		f.fail(max(front.Description.Line, 1), "the frontmatter needs a description, which is text")
	}
	if front.Params.Kind != yaml.SequenceNode && !front.Params.IsZero() && front.Params.Tag != "!!null" {
		f.fail(front.Params.Line, "params must be a list, with lines such as `- topic: string`")
		return head, 0
	}
	for _, item := range front.Params.Content {
		written := item.Value
		if item.Kind == yaml.MappingNode && len(item.Content) == 2 { // It is unquoted, in a list of one line.
			written = item.Content[0].Value + ": " + item.Content[1].Value
		}
		param := f.param(item.Line, written)
		if param.Name != "" && slices.ContainsFunc(head.params, func(p parser.Param) bool { return p.Name == param.Name }) {
			f.fail(item.Line, "there is already a parameter %s", param.Name)
		}
		head.params, head.written = append(head.params, param), append(head.written, written)
	}
	return head, end + 1
}

var (
	unquotedParam = regexp.MustCompile(`^(\s*-\s+)(\w+\s*:.*?)(\s+#[^"']*)?\s*$`)
	yamlLine      = regexp.MustCompile(`line (\d+): (.*)`)
	identifier    = regexp.MustCompile(`^[A-Za-z_]\w*$`)
)

// quoteParams makes a string of each unquoted item of params. YAML would refuse `- a: dict(b: string)`.
func quoteParams(lines []string) []string {
	lines, inParams := slices.Clone(lines), false
	for i, line := range lines {
		if line != "" && !strings.ContainsAny(line[:1], " \t-#") {
			inParams = strings.HasPrefix(line, "params:")
		} else if parts := unquotedParam.FindStringSubmatch(line); inParams && parts != nil {
			lines[i] = parts[1] + "'" + strings.ReplaceAll(parts[2], "'", "''") + "'"
		}
	}
	return lines
}

func yamlFault(err error) (line int, reason string) {
	parts := yamlLine.FindStringSubmatch(err.Error())
	if parts == nil {
		return 1, strings.TrimPrefix(err.Error(), "yaml: ")
	}
	line, _ = strconv.Atoi(parts[1])
	if strings.HasPrefix(parts[2], "cannot unmarshal") { // The rest names a Go type.
		return line, "it has no keys"
	}
	return line, parts[2]
}

// param reads `name: type` or `name: type = default`.
func (f *file) param(line int, written string) parser.Param {
	name, rest, hasType := strings.Cut(written, ":")
	typ, fallback, hasDefault := strings.Cut(rest, "=")
	name, typ = strings.TrimSpace(name), strings.TrimSpace(typ)
	if !hasType || !identifier.MatchString(name) {
		f.fail(line, "a parameter is written `name: type` or `name: type = default`, with a name of letters, digits and _")
		return parser.Param{}
	}
	param := parser.Param{Name: name, Type: parseType(typ)}
	kinds := kindsOf(param.Type)
	switch {
	case kinds == 0:
		f.fail(line, "`%s` is no type for the parameter %s; the types are %s, and forms such as list(string)", typ, name, strings.Join(typeNames(), ", "))
	case hasDefault && kinds != ir.String && kinds != ir.Number && kinds != ir.Bool:
		f.fail(line, "the parameter %s cannot have a default; only a string, a number or a bool can", name)
	case hasDefault:
		param.Default = parseDefault(strings.TrimSpace(fallback), kinds)
		if param.Default == nil {
			f.fail(line, "the default of the parameter %s is not a %s", name, kinds)
		}
	}
	return param
}

// parseType gives nil for what is no type.
func parseType(text string) parser.TypeExpr {
	script, diagnostics := parser.Parse("", []byte("|value: "+text+"| { 0 }"))
	var found []parser.TypeExpr
	if len(diagnostics) == 0 {
		parser.Walk(script, func(n parser.Node) bool {
			if closure, ok := n.(*parser.Closure); ok {
				for _, param := range closure.Params {
					found = append(found, param.Type)
				}
			}
			return true
		})
	}
	if len(found) != 1 {
		return nil
	}
	return found[0]
}

// printable is the kinds that have a text which means something in a prompt.
var printable = []ir.Kinds{ir.String, ir.Number, ir.Bool, ir.List, ir.Dict, ir.Tuple, ir.Ordered, ir.Datetime, ir.Duration}

func typeNames() (names []string) {
	for _, kind := range printable {
		names = append(names, kind.String())
	}
	return append(names, "any")
}

// kindsOf gives 0 for a type that a prompt cannot have.
func kindsOf(typ parser.TypeExpr) (kinds ir.Kinds) {
	switch typ := typ.(type) {
	case *parser.Union:
		for _, member := range typ.Members {
			if kindsOf(member) == 0 {
				return 0
			}
			kinds |= kindsOf(member)
		}
	case *parser.TypeName:
		if at := slices.Index(typeNames(), typ.Name); at == len(printable) {
			kinds = ir.Valid
		} else if at >= 0 {
			kinds = printable[at]
		}
		if typ.Parens && !takesArguments(kinds, typ.Args) {
			return 0
		}
	}
	return kinds
}

func takesArguments(kinds ir.Kinds, args []parser.Param) bool {
	named := 0
	for _, arg := range args {
		named += min(len(arg.Name), 1)
		if arg.Default != nil || kindsOf(arg.Type) == 0 {
			return false
		}
	}
	uniform := len(args) == 1 && named == 0
	switch kinds {
	case ir.List:
		return uniform
	case ir.Dict, ir.Ordered:
		return uniform || named == len(args)
	}
	return kinds == ir.Tuple && named == 0
}

// parseDefault gives nil for text that is not of the kind. A string may be in quotes.
func parseDefault(text string, kind ir.Kinds) parser.Expr {
	switch kind {
	case ir.String:
		if len(text) >= 2 && text[0] == '\'' && text[len(text)-1] == '\'' {
			text = text[1 : len(text)-1]
		} else if strings.HasPrefix(text, `"`) {
			_ = json.Unmarshal([]byte(text), &text) // What is not one quoted string stays as it is.
		}
		return &parser.String{Text: []string{text}}
	case ir.Number:
		number, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsInf(number, 0) || math.IsNaN(number) {
			return nil
		}
		if strings.Trim(strings.TrimPrefix(text, "-"), "0123456789") == "" {
			return &parser.Number{Value: number, Digits: text}
		}
		return &parser.Number{Value: number}
	}
	if text != "true" && text != "false" {
		return nil
	}
	return &parser.Bool{Value: text == "true"}
}
