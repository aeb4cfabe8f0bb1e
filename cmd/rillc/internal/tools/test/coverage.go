package test

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rillc/rillc/runtime/testrun"
)

// coverage has, for each file, how often each statement and branch ran in all tests.
type coverage map[string]map[start]int

type start struct{ line, column int }

// add takes one test's counts.
func (c coverage) add(probes []testrun.Probe) {
	for _, probe := range probes {
		if c[probe.File] == nil {
			c[probe.File] = map[start]int{}
		}
		c[probe.File][start{probe.Line, probe.Column}] += probe.Count
	}
}

// lines gives how often each line of a file ran: as often as its busiest part, or never if one part never did.
func (c coverage) lines(file string) map[int]int {
	lines := map[int]int{}
	for at, count := range c[file] {
		if others, seen := lines[at.line]; count == 0 || !seen || others > 0 && count > others {
			lines[at.line] = count
		}
	}
	return lines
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
		lines := c.lines(name)
		file := covered{File: name, Lines: len(lines), Missed: []int{}}
		first := 0 // of the range under way
		for _, line := range slices.Sorted(maps.Keys(lines)) {
			switch {
			case lines[line] > 0:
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
		lines := c.lines(file.File)
		for _, line := range slices.Sorted(maps.Keys(lines)) {
			text = fmt.Appendf(text, "DA:%d,%d\n", line, lines[line])
		}
		text = fmt.Appendf(text, "LF:%d\nLH:%d\nend_of_record\n", file.Lines, file.Ran)
	}
	return text
}
