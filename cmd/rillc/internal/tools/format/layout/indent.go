package layout

// bracket is one that is open, or the file.
type bracket struct {
	// level is that of the line which opened it.
	level int
	// item is the first piece of the latest statement, argument or entry in it.
	item int
	// annotates is set for the parentheses of an annotation that starts an item.
	annotates bool
}

// indent gives each line its level. An item is one level inside the line that opened its bracket,
// and a line that continues something is one level inside the line where that began.
func (all pieces) indent() {
	open := []bracket{{level: -1}}
	level, startsItem := 0, true
	for i := range all {
		p, inner := &all[i], &open[len(open)-1]
		startsItem = startsItem || p.startsStatement
		if startsItem {
			inner.item = i
		}
		switch {
		case p.closes():
			// What follows a bracket of several lines belongs to the line that opened it.
			level, p.commentLevel = inner.level, inner.level+1
		case !p.startsLine:
		case startsItem || p.text == ",":
			level = inner.level + 1
			p.commentLevel = level
		default:
			level = all[max(p.owner, inner.item)].level
			if !all.standsUnderOwner(i) {
				level++
			}
			level = max(level, inner.level+1)
			p.commentLevel = level
		}
		p.level = level

		startsItem = p.opens() || p.text == ","
		if p.closes() {
			startsItem, open = inner.annotates, open[:len(open)-1]
		} else if p.opens() {
			open = append(open, bracket{level: level, annotates: inner.item == i-1 && i > 0 && all[i-1].text == "^"})
		}
	}
}

// standsUnderOwner tells whether a piece is the next part of a construct, such as its body,
// rather than an operand or an operator.
func (all pieces) standsUnderOwner(i int) bool {
	previous := all[i-1].text
	switch all[i].text {
	case "{":
		return previous == "do" || previous == "guard" || previous == "||" && all[i-1].role == plain || all[i-1].closes()
	case "do", "while":
		return all[i-1].closes()
	}
	return false
}
