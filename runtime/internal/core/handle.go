package core

import (
	"reflect"
)

// NewHandle boxes a Go value that has no form in rill. A script can only hold it and hand it back.
func NewHandle(x any) Value { return pointingAt(KindHandle, &x, 0) }

// Handle unboxes a handle.
func (v Value) Handle() any { return *(*any)(v.p) }

// KindName is what a message calls v's kind. For a handle it has the Go type.
func (v Value) KindName() string {
	if v.Is(KindHandle) {
		return "handle of Go type " + reflect.TypeOf(v.Handle()).String()
	}
	return v.Kind().String()
}

// equalHandles compares two values of which at least one is a handle, by Go's ==. Comparing a handle with
// another kind is a mistake, so that stops the walk and is not just false.
func (w *Walk) equalHandles(a, b Value) bool {
	if a == b {
		return true
	}
	if a.Kind() != b.Kind() || !reflect.ValueOf(a.Handle()).Comparable() {
		return w.Stop(Fail(CodeType, "a %s cannot be compared with a %s", a.KindName(), b.KindName()))
	}
	return a.Handle() == b.Handle()
}

// handle writes a handle that is inside a collection or a message. Interpolating a handle by itself halts.
func (p *Printer) handle(v Value) {
	if p.Depth == 0 && p.Thread.threadState != nil {
		p.Stop(Fail(CodeType, "a %s has no text; a script can only hand it back to Go", v.KindName()))
		return
	}
	p.Text("handle(" + reflect.TypeOf(v.Handle()).String() + ")")
}
