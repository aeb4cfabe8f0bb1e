package idiomatic

import "cmp"

const memberCount = 1000 * scale

var memberNames = numbered("m", memberCount)

type disjointSets struct {
	parents map[string]string
	weights map[string]int
	count   int
}

func runUnionFind(round int) int {
	sets := disjointSets{map[string]string{}, map[string]int{}, memberCount}
	for i := range memberCount {
		sets.union(memberNames[scattered(i, round)%memberCount], memberNames[(i*7+3)%memberCount])
	}
	sum := sets.count
	for _, name := range memberNames {
		sum += sets.weight(sets.root(name))
	}
	return sum
}

func (s *disjointSets) root(name string) string {
	for {
		parent, ok := s.parents[name]
		if !ok {
			return name
		}
		name = parent
	}
}

func (s *disjointSets) weight(root string) int { return cmp.Or(s.weights[root], 1) }

func (s *disjointSets) union(first, second string) {
	heavy, light := s.root(first), s.root(second)
	if heavy == light {
		return
	}
	a, b := s.weight(heavy), s.weight(light)
	if a < b {
		heavy, light = light, heavy
	}
	s.parents[light], s.weights[heavy] = heavy, a+b
	s.count--
}
