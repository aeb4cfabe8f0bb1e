package idiomatic

func runSieve(round int) int {
	const size = 3000 * scale
	return total(primesBelow(size + round%50))
}

func primesBelow(limit int) []int {
	crossed := make([]bool, limit)
	for n := 2; n*n < limit; n++ {
		if !crossed[n] {
			for multiple := n * n; multiple < limit; multiple += n {
				crossed[multiple] = true
			}
		}
	}
	var primes []int
	for n := 2; n < limit; n++ {
		if !crossed[n] {
			primes = append(primes, n)
		}
	}
	return primes
}
