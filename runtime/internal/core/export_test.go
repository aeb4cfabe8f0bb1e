package core

import "time"

// The tests that call the library are outside the package, since the library imports it. These are the insides that they need.

var CopyWith = copyWith

func ListTypeOf(item Value) Value { return uniformType(KindList, item.typ()).value() }

func (v Value) NumberKey() any      { return v.numberKey() }
func (v Value) IsPointerFree() bool { return v.n&flagPointerFree != 0 }

func (v Value) NextStep(t Thread) (Value, *Halt) { return v.step().advance(t) }
func (v Value) StepChunk() Value                 { return v.step().chunk }

func (t Thread) Sleep(d time.Duration) *Halt { return t.sleep(d) }
func (t Thread) IsAlerted() bool             { return t.gate.depth.Load() == 0 && t.run.watching }
