package native

type tree struct {
	key         float64
	left, right *tree
}

// insert copies the path, as an immutable tree must.
func insert(t *tree, key float64) *tree {
	switch {
	case t == nil:
		return &tree{key: key}
	case key < t.key:
		return &tree{t.key, insert(t.left, key), t.right}
	}
	return &tree{t.key, t.left, insert(t.right, key)}
}

func weigh(t *tree, depth float64) float64 {
	if t == nil {
		return 0
	}
	return t.key*depth + weigh(t.left, depth+1) + weigh(t.right, depth+1)
}

type node struct {
	op          string
	value       float64
	left, right *node
}

func grow(depth, seed float64) *node {
	if depth == 0 {
		return &node{op: "number", value: mod(seed, 10)}
	}
	op := "plus"
	if mod(seed, 3) == 0 {
		op = "times"
	}
	return &node{op: op, left: grow(depth-1, mod(seed*7+1, 1009)), right: grow(depth-1, mod(seed*11+5, 1009))}
}

func evaluate(n *node) float64 {
	switch n.op {
	case "number":
		return n.value
	case "plus":
		return mod(evaluate(n.left)+evaluate(n.right), 10007)
	}
	return mod(evaluate(n.left)*evaluate(n.right), 10007)
}

// runTrees fills a persistent search tree, and evaluates an expression tree.
func runTrees(round float64) float64 {
	var root *tree
	for i := 0.0; i < 200; i++ {
		root = insert(root, mod(i*7919+round*31, 1009))
	}
	return weigh(root, 1) + evaluate(grow(9, mod(round, 1009)))
}
