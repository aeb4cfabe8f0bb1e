package idiomatic

func runCollatz(round int) int {
	const size = 300 * scale
	sum := 0
	for i := 1; i < size; i++ {
		steps := 0
		for n := i + round%100; n != 1; steps++ {
			if n%2 == 0 {
				n /= 2
			} else {
				n = 3*n + 1
			}
		}
		sum += gcd(steps, i)
	}
	return sum
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
