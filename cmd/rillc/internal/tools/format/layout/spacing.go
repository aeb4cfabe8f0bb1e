package layout

// spaced tells whether a space goes between two pieces of one line.
func spaced(left, right *piece) bool {
	switch {
	case fuse(left, right):
		return true
	case right.before != usualGap:
		return right.before == oneSpace
	case left.text == "list" && right.text == "[":
		return !right.touches // as in `on: list[#AUTH]`, which is no node
	}
	return !holdsNext(left, right) && !holdsPrevious(left, right)
}

// fuse tells whether two pieces would be read as other tokens if they touched.
func fuse(left, right *piece) bool {
	return left.text == "-" && right.text == "-" || left.text == ":" && right.text == ":" ||
		left.text == "|" && right.text[0] == '|'
}

func holdsNext(p, next *piece) bool {
	switch p.text {
	case "{":
		return false
	case "-", "!":
		return p.role != infix && next.text != "?"
	case "^", "...", ".", "::", "&":
		return true
	}
	return p.opens() || p.role == joinsUnion
}

func holdsPrevious(previous, p *piece) bool {
	switch p.text {
	case "}":
		return false
	case ":":
		return previous.text != "->"
	case ",", "::", "&":
		return true
	case "<":
		return p.opens()
	}
	return p.closes() || p.role == joinsUnion
}
