package idiomatic

var vocabulary = numbered("w", 40)

func runBigrams(round int) int {
	const size = 2000 * scale
	words := make([]string, size)
	for i := range words {
		words[i] = vocabulary[scattered(i, round)%40]
	}
	counts := map[string]map[string]int{}
	for i, word := range words[1:] {
		followers := counts[words[i]]
		if followers == nil {
			followers = map[string]int{}
			counts[words[i]] = followers
		}
		followers[word]++
	}
	sum := 0
	for _, followers := range counts {
		sum += len(followers)
		for _, count := range followers {
			sum += count * count
		}
	}
	return sum
}
