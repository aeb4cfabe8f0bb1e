// Report prints the count and the total of sales by region, from CSV on standard input.
package main

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"log"
	"maps"
	"os"
	"slices"
	"strconv"
)

func main() {
	in := csv.NewReader(bufio.NewReaderSize(os.Stdin, 64<<10))
	in.ReuseRecord = true
	header, err := in.Read()
	if err != nil {
		log.Fatal(err)
	}
	region, amount := slices.Index(header, "region"), slices.Index(header, "amount")
	type sales struct {
		count int
		total float64
	}
	totals := map[string]sales{}
	for {
		row, err := in.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			log.Fatal(err)
		}
		x, err := strconv.ParseFloat(row[amount], 64)
		if err != nil {
			log.Fatal(err)
		}
		before := totals[row[region]]
		totals[row[region]] = sales{before.count + 1, before.total + x}
	}
	fmt.Println("region,sales,total")
	for _, key := range slices.Sorted(maps.Keys(totals)) {
		fmt.Printf("%s,%d,%.2f\n", key, totals[key].count, totals[key].total)
	}
}
