package idiomatic

var teamNames = numbered("team", 25)

type player struct {
	id, score int
	team      string
}

func runGroups(round int) int {
	const size = 2000 * scale
	players := make([]player, size)
	for i := range players {
		draw := scattered(i, round)
		players[i] = player{id: i, team: teamNames[draw%25], score: draw % 997}
	}
	byTeam := map[string][]player{}
	for _, p := range players {
		byTeam[p.team] = append(byTeam[p.team], p)
	}
	sum := 0
	for _, members := range byTeam {
		best := members[0]
		for _, p := range members {
			if p.score > best.score {
				best = p
			}
		}
		sum += best.id*len(members) + best.score - members[len(members)-1].score
	}
	return sum
}
