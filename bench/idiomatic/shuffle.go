package idiomatic

import "slices"

type card struct {
	suit string
	rank int
}

var freshDeck = newDeck()

func runShuffle(round int) int {
	const size = 100 * scale
	deck := slices.Clone(freshDeck)
	seed, sum := round+1, 0
	for range size {
		seed = shuffle(deck, seed)
		sum = (sum*3 + handScore(deck[:5])) % modulus
	}
	return sum
}

func newDeck() []card {
	var deck []card
	for _, suit := range []string{"clubs", "diamonds", "hearts", "spades"} {
		for rank := 1; rank <= 13; rank++ {
			deck = append(deck, card{suit, rank})
		}
	}
	return deck
}

// shuffle returns the seed for the next shuffle.
func shuffle(deck []card, seed int) int {
	for i := len(deck) - 1; i > 0; i-- {
		seed = seed * 48271 % 2147483647
		j := seed % (i + 1)
		deck[i], deck[j] = deck[j], deck[i]
	}
	return seed
}

func handScore(hand []card) int {
	score := 0
	for _, c := range hand {
		if c.suit == "hearts" {
			score += c.rank * 2
		} else {
			score += c.rank
		}
	}
	return score
}
