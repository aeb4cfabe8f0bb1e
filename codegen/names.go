package codegen

import (
	"go/token"
	"go/types"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rillc/rillc/ir"
)

// namer hands out distinct names, and remembers the next number to try after each.
type namer map[string]int

func (n namer) fresh(name string) string {
	candidate := name
	for n[candidate] > 0 {
		n[name]++
		candidate = name + strconv.Itoa(n[name])
	}
	n[candidate] = 1
	return candidate
}

// identifier keeps the ASCII letters, digits and underscores of a script's name.
func identifier(name string) string {
	const longest = 40
	name = strings.Map(func(c rune) rune {
		if c < utf8.RuneSelf && (unicode.IsLetter(c) || unicode.IsDigit(c)) {
			return c
		}
		return '_'
	}, shortened(name, longest))
	if name == "" || !unicode.IsLetter(rune(name[0])) {
		return "v" + name
	}
	return name
}

// exported turns snake_case into CamelCase.
func exported(name string) string {
	var words strings.Builder
	for word := range strings.SplitSeq(identifier(name), "_") {
		if word != "" {
			words.WriteString(strings.ToUpper(word[:1]) + word[1:])
		}
	}
	return words.String()
}

// localName is a script's name made safe for a Go local or field: no keyword, and hiding nothing
// that generated code refers to.
func (g *generator) localName(name string) string {
	name = identifier(name)
	hides := types.Universe.Lookup(name) != nil || g.imported[name] || g.imported[strings.TrimRight(name, "0123456789")]
	for _, fn := range g.program.HostFuncs {
		hides = hides || strings.TrimRight(fn.Go, "0123456789") == strings.TrimRight(name, "0123456789")
	}
	if strings.HasPrefix(name, g.prefix) {
		return "_" + name
	}
	if hides || token.IsKeyword(name) {
		return name + "_"
	}
	return name
}

// shortened cuts text to at most that many bytes, between characters.
func shortened(text string, longest int) string {
	if len(text) <= longest {
		return text
	}
	for !utf8.RuneStart(text[longest]) {
		longest--
	}
	return text[:longest]
}

// importedBy lists the packages of the runtime that a program's code names.
func importedBy(program *ir.Program) map[string]bool {
	imported := map[string]bool{"rt": true, "typed": true}
	for _, in := range program.Instances {
		in.Body.Walk(func(e *ir.Expr) bool {
			if e.Type.Foreign != nil {
				imported["bind"] = true
			}
			if e.Op == ir.OpPrim {
				if pkg, _, qualified := strings.Cut(e.Prim.Go, "."); qualified && pkg != "t" && pkg != "go" && pkg != "helper" {
					imported[pkg] = true
				}
			}
			return !e.Constant || e.Type.Layout() == ir.Native
		})
	}
	return imported
}
