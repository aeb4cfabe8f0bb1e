package csv

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rillc/rillc/runtime/internal/core"
	"github.com/rillc/rillc/runtime/internal/coretest"
)

func BenchmarkParse(b *testing.B) {
	sales := func(rows int) core.Value {
		var text strings.Builder
		text.WriteString("id,day,region,units,amount,note\r\n")
		for n := range rows {
			note := []string{"", "", "gift", `"late, again"`, "paid by card"}[n%5]
			fmt.Fprintf(&text, "%d,2030-%02d-%02d,region%d,%d,%d.%02d,%s\r\n", n, n%12+1, n%28+1, n%60, n%9+1, n%900, n%97, note)
		}
		return core.String(text.String())
	}
	amount, _ := core.TypeArg("amount", core.NamedType("number"), core.Unset(), core.Unset())
	typ, _ := core.ParamType("dict", amount)
	for _, c := range []struct {
		name        string
		text, given core.Value
	}{
		{"small", sales(3), core.Unset()},
		{"strings", sales(10_000), core.Unset()},
		{"typed", sales(10_000), optionsOf(core.String("type"), typ)},
		{"totals", sales(10_000), optionsOf(core.String("type"), typ, core.String("totals"), core.Bool(false))},
	} {
		b.Run(c.name, func(b *testing.B) {
			coretest.InRun(b, func(t core.Thread) {
				for range b.N {
					coretest.Succeeded(Parse(t, c.text, c.given))
				}
			})
		})
	}
}
