// Mask prints every line with its email addresses and card numbers masked.
package main

import (
	"bufio"
	"fmt"
	"log"
	"os"
	"regexp"
)

func main() {
	email := regexp.MustCompile(`[\w.]+@[\w.]+\.[a-z]+`)
	card := regexp.MustCompile(`\d{4}-\d{4}-\d{4}-\d{4}`)
	out, count := bufio.NewWriter(os.Stdout), 0
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		line := lines.Text()
		masked := card.ReplaceAllLiteralString(email.ReplaceAllLiteralString(line, "<email>"), "<card>")
		if masked != line {
			count++
		}
		_, _ = fmt.Fprintln(out, masked) // Flush reports the error.
	}
	if err := out.Flush(); err != nil {
		log.Fatal(err)
	}
	fmt.Println(count, "masked")
}
