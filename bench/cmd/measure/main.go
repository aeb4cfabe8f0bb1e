// Measure takes the figures of docs/performance.md that compare does not: peak memory, fan,
// growth with size, and build times. Run it in the bench folder.
//
//	go run ./cmd/measure RILLC [memory|fan|growth|build]...
package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// session is a rillc and a scratch folder.
type session struct{ rillc, folder string }

var topics = map[string]func(session){"memory": memory, "fan": fan, "growth": growth, "build": builds}

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 {
		log.Fatal("usage: measure RILLC [memory|fan|growth|build]...")
	}
	s := session{must(filepath.Abs(must(exec.LookPath(os.Args[1])))), must(os.MkdirTemp("", "measure"))}
	chosen := os.Args[2:]
	if len(chosen) == 0 {
		chosen = []string{"memory", "fan", "growth", "build"}
	}
	for _, name := range chosen {
		if topics[name] == nil {
			log.Fatalf("there is no topic %q", name)
		}
		topics[name](s)
	}
	check(os.RemoveAll(s.folder))
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func run(folder string, command ...string) (time.Duration, *os.ProcessState) {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir, cmd.Stderr, cmd.Env = folder, os.Stderr, append(os.Environ(), "RILL_MAX_ITERATIONS=1000000000")
	start := time.Now()
	if err := cmd.Run(); err != nil {
		log.Fatalf("%s: %v", strings.Join(command, " "), err)
	}
	return time.Since(start), cmd.ProcessState
}

// medians times each job in turn, several times over, and gives the median of each in milliseconds.
func medians(passes int, jobs ...func() time.Duration) []float64 {
	samples := make([][]time.Duration, len(jobs))
	for range passes {
		for i, job := range jobs {
			samples[i] = append(samples[i], job())
		}
	}
	result := make([]float64, len(jobs))
	for i, times := range samples {
		slices.Sort(times)
		result[i] = times[passes/2].Seconds() * 1000
	}
	return result
}

func timed(folder string, command ...string) func() time.Duration {
	return func() time.Duration {
		took, _ := run(folder, command...)
		return took
	}
}

func (s session) build(script string) string {
	app := filepath.Join(s.folder, strings.TrimSuffix(filepath.Base(script), ".rill"))
	run(".", s.rillc, "build", "-o", app, script)
	return app
}

func memory(s session) {
	const rounds = "3000"
	peer := filepath.Join(s.folder, "native")
	run(".", "go", "build", "-o", peer, "./cmd/native")
	for _, script := range slices.Concat(must(filepath.Glob("workloads/*.rill")), must(filepath.Glob("shapes/*.rill"))) {
		app := s.build(script)
		ours, theirs := peakMegabytes(app, rounds), peakMegabytes(peer, filepath.Base(app), rounds)
		fmt.Printf("memory  %-12s %5.1f MB, Go %5.1f MB: %.2f\n", filepath.Base(app), ours, theirs, ours/theirs)
	}
}

func fan(s session) {
	for _, c := range []struct{ weight, size string }{{"heavy", "1000"}, {"light", "50000"}} {
		ms := medians(7, timed(".", s.build("scaling/"+c.weight+"_seq.rill"), c.size), timed(".", s.build("scaling/"+c.weight+"_fan.rill"), c.size))
		fmt.Printf("fan     %-12s seq %.0f ms, fan %.0f ms: %.2f times as fast\n", c.weight, ms[0], ms[1], ms[0]/ms[1])
	}
}

func growth(s session) {
	const small = 300_000
	for _, name := range []string{"append_list", "append_dict", "append_text", "index_text"} {
		app := s.build("scaling/" + name + ".rill")
		ms := medians(5, timed(".", app, "1"), timed(".", app, strconv.Itoa(small)), timed(".", app, strconv.Itoa(10*small)))
		fmt.Printf("growth  %-12s %.0f ms, at ten times the size %.0f ms: %.1f\n", name, ms[1]-ms[0], ms[2]-ms[0], (ms[2]-ms[0])/(ms[1]-ms[0]))
	}
}
