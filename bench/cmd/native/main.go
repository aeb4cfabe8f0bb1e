// Native runs the hand-written Go version of a workload, in a binary that holds no interpreter.
//
//	native WORKLOAD ROUNDS
package main

import (
	"fmt"
	"log"
	"os"
	"strconv"

	"bench/idiomatic"
	"bench/native"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: native WORKLOAD ROUNDS")
	}
	rounds, err := strconv.Atoi(os.Args[2])
	if err != nil {
		log.Fatal(err)
	}
	sum, err := checksum(os.Args[1], rounds)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(sum)
}

func checksum(name string, rounds int) (int64, error) {
	if run, ok := native.Workloads[name]; ok {
		return native.Checksum(run, rounds), nil
	}
	if run, ok := idiomatic.Workloads[name]; ok {
		return idiomatic.Checksum(run, rounds), nil
	}
	return 0, fmt.Errorf("unknown workload %q", name)
}
