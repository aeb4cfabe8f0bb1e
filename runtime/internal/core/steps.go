package core

import (
	"math"
)

// NoStepLimit is the Options.MaxIterations that lets loops run for any number of steps.
const NoStepLimit = -1

// stepLimits turns Options.MaxIterations into two limits: one for loops and sources that a script can make
// endless, and one for sources that end by themselves. The default limits only the first, but a limit that
// the user has chosen applies to both.
func stepLimits(chosen int) (endless, bounded int) {
	switch {
	case chosen == 0:
		return DefaultMaxIterations, math.MaxInt
	case chosen < 0:
		return math.MaxInt, math.MaxInt
	}
	return chosen, chosen
}

// MaxIterations is the most steps of a loop, or of an operator over an iterator or a script's stream.
func (t Thread) MaxIterations() int { return t.maxIterations }

// MaxItems is the most steps of an operator over a collection, a string or a host's stream.
func (t Thread) MaxItems() int { return t.maxItems }

// MaxStepsOver is the most steps of an operator over source.
func (t Thread) MaxStepsOver(source Value) int {
	if Iterates(source) || source.Is(KindStream) && !source.step().stream.bounded {
		return t.maxIterations
	}
	return t.maxItems
}

// StepsDue tells, with one branch, whether a loop has passed its limit or has to poll. The loop counts left
// down from its limit. If this is true, it calls Step, StepWithin or StepOver.
func (t Thread) StepsDue(left int) bool { return int64(left)|(t.gate.load()-int64(t.depth)) < 0 }

// QuickStepsDue takes the place of StepsDue in a loop whose steps are so short that it need not read the gate
// at each. It is true when left is -1, and at every 65,536th step.
func QuickStepsDue(left int) bool { return uint16(left) == math.MaxUint16 }

// Step is the slow path of a loop's step. It halts if the loop is past its limit, and otherwise polls.
func (t Thread) Step(steps, limit int) *Halt {
	if steps > limit {
		return TooManySteps(limit)
	}
	return t.pollNow()
}

// StepWithin is the slow path of a step of a loop with its own `do<limit: N>`. It differs from Step only in
// the advice of its halt, since no setting overrides that limit.
func (t Thread) StepWithin(steps, limit int) *Halt {
	if steps > limit {
		return Fatal(CodeLimit, "a loop took more than %d steps; raise its do<limit: N>", limit)
	}
	return t.pollNow()
}

// StepOver is the slow path of a step of a collection operator. It differs from Step only in the wording of
// its halt.
func (t Thread) StepOver(steps, limit int) *Halt {
	if steps > limit {
		return TooManyItems(limit)
	}
	return t.pollNow()
}

// TooManySteps is the halt of a loop that passed its limit.
func TooManySteps(limit int) *Halt {
	return Fatal(CodeLimit, "a loop took more than %d steps; raise the limit with do<limit: N> or RILL_MAX_ITERATIONS", limit)
}

// TooManyItems returns the halt of a collection operator that has passed its limit on steps.
func TooManyItems(limit int) *Halt {
	return Fatal(CodeLimit, "an operator took more than %d steps; raise the limit with RILL_MAX_ITERATIONS", limit)
}

// StepLimit converts the N of `do<limit: N>` to an int, without overflow.
func StepLimit(limit float64) int {
	if limit >= math.MaxInt {
		return math.MaxInt
	}
	return int(limit)
}

// PollDueAt tells whether a loop with short steps, which has got to a number, is to call PollNow.
func PollDueAt(number Int) bool { return uint16(number) == math.MaxUint16 }

// PollNow polls for a loop that does so only after many short steps.
func PollNow(t Thread) *Halt { return t.pollNow() }

// EndWithin returns the end of a range of exact whole numbers, or an earlier one if the range would otherwise have
// more than limit of them.
func EndWithin(start, end, step Int, limit int) Int {
	// The end may be far, but then the difference is only too large, and cannot overflow.
	if step > 0 && end > start && (end-start-1)/step >= Int(limit) || step < 0 && end < start && (end-start+1)/step >= Int(limit) {
		return start + Int(limit)*step
	}
	return end
}

// FirstChars returns the first count code points of a string, or all of it if it has no more.
func FirstChars(text Value, count int) Value {
	if SizeOf(text) <= count {
		return text
	}
	return PartOfText(text, text.Text()[:RuneOffset(text, count)])
}
