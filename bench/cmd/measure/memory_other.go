//go:build !unix

package main

import "log"

func peakMegabytes(...string) float64 {
	log.Fatal("peak memory is measured on Unix only")
	return 0
}
