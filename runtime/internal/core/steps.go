package core

import (
	"math"
)

// NoStepLimit is the Options.MaxIterations that lets loops run for any number of steps.
const NoStepLimit = -1

// stepLimits gives the limits for what a script can make endless, and for all else. Only a limit
// that the user chose applies to both.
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

// StepsDue is StepDue for a loop that counts down what is left of its limit.
func (t Thread) StepsDue(left int) bool { return int64(left)|(t.gate.load()-int64(t.depth)) < 0 }

// QuickStepsDue is StepsDue for a loop whose steps take so little time that it can poll after many
// of them. It holds at -1, and at every 65,536th step.
func QuickStepsDue(left int) bool { return uint16(left) == math.MaxUint16 }

// Step is the slow half of a loop's step.
func (t Thread) Step(steps, limit int) *Halt {
	if steps > limit {
		return TooManySteps(limit)
	}
	return t.pollNow()
}

// StepWithin is Step for a loop with a `do<limit: N>`, which no setting overrides.
func (t Thread) StepWithin(steps, limit int) *Halt {
	if steps > limit {
		return Fatal(CodeLimit, "a loop took more than %d steps; raise its do<limit: N>", limit)
	}
	return t.pollNow()
}

// StepOver is Step for a collection operator.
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

func TooManyItems(limit int) *Halt {
	return Fatal(CodeLimit, "an operator took more than %d steps; raise the limit with RILL_MAX_ITERATIONS", limit)
}

// StepLimit converts the N of `do<limit: N>`.
func StepLimit(limit float64) int {
	if limit >= math.MaxInt {
		return math.MaxInt
	}
	return int(limit)
}
