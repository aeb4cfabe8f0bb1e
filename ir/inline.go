package ir

const (
	// largestInlined is the size of the largest function that is written out at its calls.
	// Go's own inliner gives up on any function that checks for halts.
	largestInlined = 90
	// inliningBudget bounds what inlining adds to one function.
	inliningBudget = 900
)

// inliner marks the calls that codegen writes out in place.
type inliner struct {
	// sizes counts each instance with what is inlined into it. One that is being measured, and
	// so may be recursive, counts as too large.
	sizes map[*Instance]int
}

func (in *inliner) size(instance *Instance) int {
	if size, known := in.sizes[instance]; known {
		return size
	}
	in.sizes[instance] = largestInlined + 1
	size, added := 0, 0
	var recursive []*Expr
	var visit func(e *Expr, hot bool)
	visit = func(e *Expr, hot bool) {
		size++
		switch {
		case e.Constant || e.Op == OpThrow:
			return
		case e.Op == OpLambda:
			size += largestInlined
		case e.Op == OpDirect && e.Instance == instance:
			recursive = append(recursive, e)
		case e.Op == OpDirect:
			more := in.size(e.Instance)
			if e.Inline = hot && e.Instance.Func.isCall && more <= largestInlined && added+more <= inliningBudget; e.Inline {
				size, added = size+more, added+more
			} else {
				size += largestInlined
			}
		}
		for _, arg := range e.Args {
			visit(arg, hot || e.Op == OpLoop || e.Op == OpEach || e.Op == OpLambda)
		}
	}
	visit(instance.Body, instance.Func.Frame != nil && instance.Func.Name != partName)
	if recursive != nil {
		// Codegen unrolls a recursive call once, which halves the calls made.
		for _, e := range recursive {
			e.Inline = size*len(recursive) <= 2*largestInlined
		}
		size += largestInlined
	}
	in.sizes[instance] = size
	return size
}

// inline marks calls, and gives the instances that are still needed as functions.
func inline(instances, roots []*Instance) []*Instance {
	in := &inliner{sizes: map[*Instance]int{}}
	needed := map[*Instance]bool{}
	for _, instance := range instances {
		in.size(instance)
	}
	for _, root := range roots {
		needed[root] = true
	}
	walkAll(instances, func(e *Expr) {
		if e.Op == OpDirect && !e.Inline {
			needed[e.Instance] = true
		}
	})
	var kept []*Instance
	for _, instance := range instances {
		if needed[instance] || instance == instance.Func.Dynamic {
			kept = append(kept, instance)
		}
	}
	return kept
}
