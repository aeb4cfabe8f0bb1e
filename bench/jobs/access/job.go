// Access prints the server errors of an access log, and the bytes that were sent.
package main

import (
	"bufio"
	"fmt"
	"log"
	"os"
	"regexp"
	"strconv"
)

func main() {
	pattern := regexp.MustCompile(`^(\S+) \S+ \S+ \[([^\]]+)\] "(\w+) (\S+) [^"]*" (\d+) (\d+)`)
	out, total := bufio.NewWriter(os.Stdout), 0
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		part := pattern.FindStringSubmatch(lines.Text())
		if status, _ := strconv.Atoi(part[5]); status >= 500 {
			_, _ = fmt.Fprintln(out, part[2], part[1], part[4]) // Flush reports the error.
		}
		size, _ := strconv.Atoi(part[6])
		total += size
	}
	if err := out.Flush(); err != nil {
		log.Fatal(err)
	}
	fmt.Println(total, "bytes")
}
