// Sessions prints each user's sessions as they end: after half an hour without a page view.
package main

import (
	"bufio"
	"fmt"
	"log"
	"os"
	"strconv"
	"strings"
)

func main() {
	type session struct{ start, last, views int }
	out, open := bufio.NewWriter(os.Stdout), map[string]*session{}
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		field := strings.Split(lines.Text(), "\t")
		time, _ := strconv.Atoi(field[0])
		switch s := open[field[1]]; {
		case s == nil:
			open[field[1]] = &session{time, time, 1}
		case time-s.last > 1800:
			_, _ = fmt.Fprintln(out, field[1], s.start, s.last-s.start, s.views) // Flush reports the error.
			*s = session{time, time, 1}
		default:
			s.last = time
			s.views++
		}
	}
	if err := out.Flush(); err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(open), "still open")
}
