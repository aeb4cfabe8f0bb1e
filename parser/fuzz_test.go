package parser

import (
	"encoding/json"
	"strings"
	"testing"
	"unicode/utf8"
)

func addExamples(f *testing.F) {
	for _, cases := range groupings {
		for _, c := range cases {
			f.Add([]byte(c[0]))
		}
	}
	for _, m := range mistakes {
		f.Add([]byte(m.source))
	}
}

// FuzzLex checks that tokens are in order, are not empty, and pair up without crossing.
func FuzzLex(f *testing.F) {
	addExamples(f)
	f.Fuzz(func(t *testing.T, data []byte) {
		file, diagnostics := Decode("a.rill", data)
		if !utf8.ValidString(file.Text) {
			t.Fatalf("decoded to invalid text %q", file.Text)
		}
		if len(diagnostics) > 0 {
			return
		}
		var tokens []token
		r := &reporter{file: file}
		r.untilAbandoned(func() { tokens = lex(r).tokens })
		var end int32
		var open []int32
		for i, current := range tokens {
			if current.start < end || (current.start == current.end) != (i == len(tokens)-1) {
				t.Fatalf("token %d is %+v, after offset %d", i, current, end)
			}
			end = current.end
			switch index := int32(i); {
			case current.partner > index:
				open = append(open, index)
			case current.partner == noPartner:
			case len(open) == 0 || open[len(open)-1] != current.partner:
				t.Fatalf("token %d closes %d, but %v are open", i, current.partner, open)
			default:
				open = open[:len(open)-1]
			}
		}
		if len(open) > 0 {
			t.Fatalf("the partners of %v never come", open)
		}
	})
}

// FuzzParse checks that every error can be shown, and that every tree is whole and well placed.
func FuzzParse(f *testing.F) {
	addExamples(f)
	f.Fuzz(func(t *testing.T, data []byte) {
		script, diagnostics := Parse("a.rill", data)
		for _, d := range diagnostics {
			object, err := d.MarshalJSON()
			if err != nil || !json.Valid(object) || d.Hint == "" || !utf8.ValidString(d.Human()) || strings.Contains(d.Compact(), "\n") {
				t.Fatalf("badly formed diagnostic %q", d.Compact())
			}
		}
		Walk(script, func(parent Node) bool {
			if _, bad := parent.(*Bad); bad && len(diagnostics) == 0 {
				t.Fatal("a Bad node has no diagnostic")
			}
			outer := parent.Extent()
			eachChild(parent, func(child Node) {
				if inner := child.Extent(); inner.Start < outer.Start || inner.End < inner.Start || outer.End < inner.End {
					t.Fatalf("%T at %v is not inside %T at %v", child, inner, parent, outer)
				}
			})
			return true
		})
	})
}
