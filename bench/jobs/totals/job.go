// Totals prints the takings of paid orders, by region.
package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"log"
	"maps"
	"os"
	"slices"
)

func main() {
	totals := map[string]int{}
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		var order struct {
			Status   string
			Customer struct{ Region string }
			Items    []struct{ Qty, Cents int }
		}
		if err := json.Unmarshal(lines.Bytes(), &order); err != nil {
			log.Fatal(err)
		}
		for _, item := range order.Items {
			if order.Status == "paid" {
				totals[order.Customer.Region] += item.Qty * item.Cents
			}
		}
	}
	for _, region := range slices.Sorted(maps.Keys(totals)) {
		fmt.Println(region, totals[region])
	}
}
