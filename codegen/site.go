package codegen

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

// source is the rt.Source of a file, and the lines of it that a halt can be on.
type source struct {
	name  string
	file  *parser.File
	lines map[int]bool
}

// place gives the source, line and column of a site.
func (g *generator) place(site *ir.Site) (source string, line, column jen.Code) {
	s := g.sourceOf(site.File)
	row, at := site.File.Position(site.Span.Start)
	s.lines[row] = true
	return s.name, jen.Lit(row), jen.Lit(at)
}

// kept gives a package-level variable for a site where halts are caught, and so may be many.
func (g *generator) kept(site *ir.Site) jen.Code {
	source, line, column := g.place(site)
	row, at := site.File.Position(site.Span.Start)
	return jen.Id(g.once(fmt.Sprint(source, row, at), fmt.Sprintf("line_%d_column_%d", row, at), func() jen.Code {
		return jen.Id(source).Dot("Site").Call(line, column)
	}))
}

func (g *generator) sourceOf(file *parser.File) *source {
	at := slices.IndexFunc(g.sources, func(s *source) bool { return s.file == file })
	if at < 0 {
		at, g.sources = len(g.sources), append(g.sources, &source{g.global("source"), file, map[int]bool{}})
	}
	return g.sources[at]
}

func (g *generator) declareSources() {
	for _, s := range g.sources {
		var lines []jen.Code
		for _, number := range slices.Sorted(maps.Keys(s.lines)) {
			lines = append(lines, jen.Values(keyed("Number", jen.Lit(number)), keyed("Text", jen.Lit(ir.QuotedLine(s.file, number)))))
		}
		table := jen.Index().Add(rt("SourceLine")).Custom(jen.Options{Open: "{", Close: "}", Separator: ",", Multi: true}, lines...)
		g.declare(jen.Var().Id(s.name).Op("=").Add(rt("Source")).Values(keyed("Name", jen.Lit(s.file.Name)), keyed("Lines", table)))
	}
}

// endsInNumber finds what Go would take for the line of a directive.
var endsInNumber = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`:(\d+)$`) })

// directive tells Go that the next line stands for that of a site.
func directive(site *ir.Site) jen.Code {
	line, _ := site.File.Position(site.Span.Start)
	name := strings.Map(func(c rune) rune {
		if !unicode.IsPrint(c) {
			return '_'
		}
		return c
	}, site.File.Name)
	return jen.Comment(fmt.Sprintf("//line %s:%d", endsInNumber().ReplaceAllString(name, "_$1"), line))
}

// quotation is a line of a script as a comment, which cannot change the Go around it.
func quotation(number int, line string) jen.Code {
	const longest = 120
	line = strings.TrimSpace(line)
	if len(line) > longest {
		line = shortened(line, longest) + "…"
	}
	// Gofmt would take a comment at the very start of a line for documentation.
	return jen.Empty().Comment(strconv.Itoa(number) + ": " + strings.Map(func(c rune) rune {
		if !unicode.IsPrint(c) {
			return ' '
		}
		return c
	}, line))
}
