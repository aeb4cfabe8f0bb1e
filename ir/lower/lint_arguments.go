package lower

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
	"github.com/rillc/rillc/runtime/rt/regex"
	"github.com/rillc/rillc/runtime/rt/zones"
)

// checkOptions warns of an option that a function does not have, or of one of the wrong type.
func (l *lowerer) checkOptions(at parser.Node, function string, known map[string]ir.Kinds, options *ir.Expr) *ir.Expr {
	names := slices.Sorted(maps.Keys(known))
	return l.suspect(at, func(v []*ir.Expr) (id, message, hint string) {
		given, choice := v[0].Type, "it has "+strings.Join(names, " and ")
		if given.Kinds&ir.Valid != 0 && given.Kinds&ir.Dict == 0 {
			return "RILL-W008", "the options of " + function + " must be a dict, not " + WithArticle(given.Kinds&ir.Valid),
				"write dict[name: value]; " + choice
		}
		for _, f := range given.Fields {
			switch want, got := known[f.Name], f.Type.Kinds&ir.Valid; {
			case want == 0:
				return "RILL-W008", function + " has no option `" + f.Name + "`", didYouMean("", f.Name, names, choice)
			case got != 0 && got&want == 0:
				return "RILL-W008", "the option `" + f.Name + "` must be " + WithArticle(want) + ", not " + WithArticle(got), ConversionHint(got, want)
			}
		}
		return "", "", ""
	}, options)
}

// checkConcurrency is checkWhole for the option of fan and filter, where it is written out.
func (l *lowerer) checkConcurrency(options parser.Expr) {
	if dict, ok := l.scope.SourceOf(options).(*parser.Dict); ok {
		for _, entry := range dict.Entries {
			if n, ok := entry.Value.(*parser.Number); ok && slices.Contains(literalKeys(entry.Key), ir.TextOf("concurrency")) {
				if id, message, hint := cutToWhole("concurrency", n.Value); id != "" {
					l.warn(n, id, message, hint)
				}
			}
		}
	}
}

// checkWhole warns of a count that is known to have a fraction. One that is computed may be meant
// to lose it, since rill has no other way to round.
func (l *lowerer) checkWhole(at parser.Node, what string, count *ir.Expr) *ir.Expr {
	return l.suspect(at, func(v []*ir.Expr) (id, message, hint string) {
		n, _ := v[0].Number()
		return cutToWhole(what, n)
	}, count)
}

func cutToWhole(what string, n float64) (id, message, hint string) {
	if n == math.Trunc(n) {
		return "", "", ""
	}
	return "RILL-W012", fmt.Sprintf("%s is %v, and only its whole part counts", what, n), "write a whole number"
}

// checkArguments inspects the arguments of a built-in.
func (l *lowerer) checkArguments(at parser.Node, row *ir.Builtin, given []*ir.Expr) []*ir.Expr {
	var checks []*ir.Expr
	for i, param := range row.Params[:min(len(given), len(row.Params))] {
		if param.Whole {
			checks = append(checks, l.checkWhole(at, "'"+param.Name+"' of "+row.Name, given[i]))
		}
		if param.Options != nil {
			checks = append(checks, l.checkOptions(at, row.Name, param.Options, given[i]))
		}
		if param.Name == "pattern" && strings.HasPrefix(row.Go, "zones.") {
			checks = append(checks, l.checkTimePattern(at, given[i], row.Go == "zones.Parse"))
		}
	}
	return checks
}

// checkTimePattern warns of a pattern of time::format or time::parse that is known, and is refused or doubtful.
func (l *lowerer) checkTimePattern(at parser.Node, pattern *ir.Expr, reading bool) *ir.Expr {
	return l.suspect(at, func(v []*ir.Expr) (id, message, hint string) {
		source, known := v[0].Text()
		if !known {
			return "", "", ""
		}
		doubt := zones.PatternDoubt(source, reading)
		if doubt == "" {
			return "", "", ""
		}
		end := strings.LastIndex(doubt, "; ")
		return "RILL-W017", doubt[:end], doubt[end+len("; "):]
	}, pattern)
}

var groupReference = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\$(?:&|0?[1-9]|<\w+>)`) })

// checkReplacement warns of JavaScript's $1 in the replacement of a pattern that has groups.
func (l *lowerer) checkReplacement(n *parser.Member, row *ir.Builtin) {
	if row.WithClosure == nil || len(n.Args) != 2 {
		return
	}
	pattern, isText := l.scope.SourceOf(n.Args[0]).(*parser.String)
	replacement, isLiteral := l.scope.SourceOf(n.Args[1]).(*parser.String)
	if !isText || !isLiteral {
		return
	}
	found := groupReference().FindString(strings.Join(replacement.Text, " "))
	if found == "$&" || found != "" && regex.Groups(strings.Join(pattern.Text, "0")) > 0 {
		l.warn(n.Args[1], "RILL-W007", found+" is only text in a replacement, and stands for no part of the match",
			`pass a closure, which gets what .match gives: |m| ("{$m.groups[0]} in {$m.matched}")`)
	}
}
