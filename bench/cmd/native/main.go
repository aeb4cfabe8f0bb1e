// Native runs the hand-written Go version of a workload, in a binary that holds no interpreter.
//
//	native WORKLOAD ROUNDS
package main

import (
	"fmt"
	"log"
	"os"
	"strconv"

	"bench/native"
)

func main() {
	if len(os.Args) != 3 || native.Workloads[os.Args[1]] == nil {
		log.Fatal("usage: native WORKLOAD ROUNDS")
	}
	rounds, err := strconv.Atoi(os.Args[2])
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(native.Checksum(native.Workloads[os.Args[1]], rounds))
}
