// Words prints the twenty commonest words.
package main

import (
	"bufio"
	"cmp"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
)

func main() {
	counts := map[string]int{}
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		for word := range strings.SplitSeq(strings.ToLower(lines.Text()), " ") {
			counts[word]++
		}
	}
	words := slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
	for _, word := range words[:20] {
		fmt.Println(word, counts[word])
	}
}
