package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// step is ten lines of a typical script. Its verbs take the step's number, then the one before.
const step = `# Step %[1]d
|order| {
  $order.items -> filter({ $.count > 0 }) -> fold(0, { $@ + $.price * $.count }) => $sum
  ($sum > %[1]d) ? ($sum * 0.9) ! $sum
} => $total_%[1]d

dict[id: "o%[1]d", items: list[dict[price: $result_%[2]d %% 50, count: 2], dict[price: 3, count: 0]]] => $order_%[1]d
guard { $total_%[1]d($order_%[1]d) } => $priced_%[1]d
($priced_%[1]d ?? 0) => $result_%[1]d
"{$order_%[1]d.id}: {$result_%[1]d}" -> .upper -> log
`

// script has that many lines. Each edition differs, so that no cache has seen it.
func script(lines int, edition int64) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%d => $result_0\n", edition)
	for i := 1; i <= lines/10; i++ {
		fmt.Fprintf(&text, step, i, i-1)
	}
	return text.String()
}

func (s session) write(name, text string) {
	check(os.WriteFile(filepath.Join(s.folder, name), []byte(text), 0o600))
}

// linked times a build that has to write its binary.
func (s session) linked(prepare func(edition int64), command ...string) func() time.Duration {
	return func() time.Duration {
		prepare(time.Now().UnixMicro())
		check(os.RemoveAll(filepath.Join(s.folder, "app")))
		return timed(s.folder, command...)()
	}
}

func builds(s session) {
	s.write("go.mod", "module hello\n\ngo 1.26\n")
	hello := func(edition int64) {
		s.write("hello.go", fmt.Sprintf("package main\n\nimport \"fmt\"\n\nfunc main() { fmt.Println(\"hello\", %d) }\n", edition))
	}
	sized := func(lines int) func(int64) {
		return func(edition int64) { s.write("script.rill", script(lines, edition)) }
	}
	goBuild, rillBuild := []string{"go", "build", "-o", "app", "."}, []string{s.rillc, "build", "-o", "app", "script.rill"}

	ms := medians(7, s.linked(hello, goBuild...), s.linked(sized(200), rillBuild...))
	fmt.Printf("build   200 lines, edited: %.0f ms, hello.go %.0f ms: %.2f\n", ms[1], ms[0], ms[1]/ms[0])
	ms = medians(7, s.linked(func(int64) {}, goBuild...), s.linked(func(int64) {}, rillBuild...))
	fmt.Printf("build   200 lines, unchanged: %.0f ms, hello.go %.0f ms: %.2f\n", ms[1], ms[0], ms[1]/ms[0])
	ms = medians(1, s.linked(sized(2000), rillBuild...), s.linked(sized(20000), rillBuild...))
	fmt.Printf("build   2,000 lines %.0f ms, 20,000 lines %.0f ms: %.1f\n", ms[0], ms[1], ms[1]/ms[0])

	s.write("script.rill", "\"hello\"\n")
	run(s.folder, rillBuild...)
	ms = medians(101, timed(s.folder, "./app"), timed(s.folder, s.rillc, "run", "script.rill"))
	fmt.Printf("run     cached %.1f ms, the binary alone %.1f ms: %.2f\n", ms[1], ms[0], ms[1]/ms[0])
	fmt.Printf("size    one line: %.2f MB\n", float64(must(os.Stat(filepath.Join(s.folder, "app"))).Size())/1e6)
}
