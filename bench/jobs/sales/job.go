// Sales prints the count and the takings of sales, by store and month.
package main

import (
	"bufio"
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
)

func main() {
	type total struct{ count, cents int }
	totals := map[string]total{}
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		field := strings.Split(lines.Text(), ",")
		if field[0] == "date" || field[5] == "refund" {
			continue
		}
		quantity, _ := strconv.Atoi(field[3])
		cents, _ := strconv.Atoi(field[4])
		key := field[1] + " " + field[0][:7]
		old := totals[key]
		totals[key] = total{old.count + 1, old.cents + quantity*cents}
	}
	for _, key := range slices.Sorted(maps.Keys(totals)) {
		fmt.Println(key, totals[key].count, totals[key].cents)
	}
}
