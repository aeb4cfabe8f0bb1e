package test

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rillc/rillc/runtime/testrun"
)

// coverage has, for each file, how often each line with a statement ran.
type coverage map[string]map[int]int

// add takes one test's counts. A line ran as often as its busiest statement.
func (c coverage) add(probes []testrun.Probe) {
	busiest := map[testrun.Probe]int{}
	for _, probe := range probes {
		line := testrun.Probe{File: probe.File, Line: probe.Line}
		busiest[line] = max(busiest[line], probe.Count)
	}
	for line, count := range busiest {
		if c[line.File] == nil {
			c[line.File] = map[int]int{}
		}
		c[line.File][line.Line] += count
	}
}

// covered is a file's coverage, as --format json prints it.
type covered struct {
	File   string `json:"cover"`
	Lines  int    `json:"lines"`
	Ran    int    `json:"ran"`
	Missed []int  `json:"missed"`

	// ranges has the missed lines, with neighbours joined: 4, 7-9.
	ranges []string
}

func (c coverage) files() (files []covered) {
	for _, name := range slices.Sorted(maps.Keys(c)) {
		file := covered{File: name, Lines: len(c[name]), Missed: []int{}}
		first := 0 // of the range under way
		for _, line := range slices.Sorted(maps.Keys(c[name])) {
			switch {
			case c[name][line] > 0:
				file.Ran, first = file.Ran+1, 0
				continue
			case first == 0:
				first, file.ranges = line, append(file.ranges, strconv.Itoa(line))
			default:
				file.ranges[len(file.ranges)-1] = fmt.Sprintf("%d-%d", first, line)
			}
			file.Missed = append(file.Missed, line)
		}
		files = append(files, file)
	}
	return files
}

func (f covered) String() string {
	text := fmt.Sprintf("%s: %d of %d lines ran (%d%%)", f.File, f.Ran, f.Lines, 100*f.Ran/f.Lines)
	if f.ranges != nil {
		text += "; not run: " + strings.Join(f.ranges, ", ")
	}
	return text
}

func (c coverage) lcov() (text []byte) {
	for _, file := range c.files() {
		text = fmt.Appendf(text, "TN:\nSF:%s\n", file.File)
		for _, line := range slices.Sorted(maps.Keys(c[file.File])) {
			text = fmt.Appendf(text, "DA:%d,%d\n", line, c[file.File][line])
		}
		text = fmt.Appendf(text, "LF:%d\nLH:%d\nend_of_record\n", file.Lines, file.Ran)
	}
	return text
}
