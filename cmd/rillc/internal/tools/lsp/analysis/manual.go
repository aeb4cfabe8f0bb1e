package analysis

import (
	"regexp"
	"strings"
	"sync"

	"github.com/rillc/rillc"
	"github.com/rillc/rillc/ir"
)

// article is what a table of the manual says of a function or a method.
type article struct {
	// form is the call as the manual writes it.
	form, text string
	// about is the heading above it, which names the receivers of a method.
	about string
}

// manual is by name. A method's name starts with its dot.
var manual = sync.OnceValue(func() map[string][]article {
	articles := map[string][]article{}
	form := regexp.MustCompile(`^(?:source)?((\.?[a-z_0-9:]+)(?:\(.*\))?)$`)
	link := regexp.MustCompile(`\[([^\]]+)\]\([^)]*\)`)
	for _, page := range []string{"builtins.md", "csv.md", "library.md", "time-and-text.md", "tools.md"} {
		data, _ := rillc.Manual.ReadFile("docs/" + page)
		heading := ""
		for line := range strings.Lines(string(data)) {
			if strings.HasPrefix(line, "## ") {
				heading = strings.ToLower(line)
			}
			if !strings.HasPrefix(line, "| `") {
				continue
			}
			cells := strings.Split(strings.Trim(line, "| \r\n"), " | ")
			text := strings.ReplaceAll(link.ReplaceAllString(cells[len(cells)-1], "$1"), `\|`, "|")
			for code := range strings.SplitSeq(cells[0], "`") {
				if match := form.FindStringSubmatch(code); match != nil {
					articles[match[2]] = append(articles[match[2]], article{match[1], text, heading})
				}
			}
		}
	}
	return articles
})

// articleOn picks the article that is about a method's receivers, or else the first.
func articleOn(name string, receivers ir.Kinds) article {
	articles := manual()[name]
	for _, a := range articles {
		for kind := range receivers.Each() {
			if strings.Contains(a.about, kind.String()) && !ir.Valid.Within(receivers) {
				return a
			}
		}
	}
	if len(articles) == 0 {
		return article{}
	}
	return articles[0]
}

// params gives the arguments that the form names.
func (a article) params() []string {
	_, arguments, _ := strings.Cut(strings.TrimSuffix(a.form, ")"), "(")
	if arguments == "" {
		return nil
	}
	return strings.Split(arguments, ", ")
}
