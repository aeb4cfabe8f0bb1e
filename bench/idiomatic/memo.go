package idiomatic

var coins = []int{1, 2, 5, 10, 20, 50}

type changeKey struct{ amount, coin int }

func runMemo(round int) int {
	const size = 300 * scale
	memo := map[changeKey]int{}
	ways := change(size+round%10, 0, memo)
	return ways + len(memo)
}

func change(amount, coin int, memo map[changeKey]int) int {
	if amount == 0 {
		return 1
	}
	if amount < 0 || coin == len(coins) {
		return 0
	}
	key := changeKey{amount, coin}
	ways, known := memo[key]
	if !known {
		ways = (change(amount-coins[coin], coin, memo) + change(amount, coin+1, memo)) % modulus
		memo[key] = ways
	}
	return ways
}
