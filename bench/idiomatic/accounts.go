package idiomatic

var accountNames = numbered("acct", 64)

func runAccounts(round int) int {
	const size = 2000 * scale
	type account struct{ count, total int }
	accounts := map[string]account{}
	for i := range size {
		name := accountNames[(i*37+round)%64]
		old := accounts[name]
		accounts[name] = account{old.count + 1, old.total + i%50}
	}
	sum := 0
	for _, a := range accounts {
		sum += a.count * a.total
	}
	return sum
}
