package journal

import "iter"

const (
	// windowBytes is how far the recorded events are read ahead. A series of interruptions is looked at as a whole, so
	// within one the window grows up to widestWindow.
	windowBytes  = 256 << 10
	widestWindow = 16 << 20
)

// window has the next few recorded events. It is empty only once all are delivered.
type window struct {
	upcoming []*entry
	// upcomingCalls has the calls among them, by key.
	upcomingCalls map[string]*entry
	bytes         int
	// unread gives the entries beyond. It is nil once there are none.
	unread func() (*entry, error, bool)
}

func (e *entry) size() int {
	const fields = 300
	return fields + len(e.Value) + len(e.Halt)
}

// openWindow begins to read the latest round, and returns the function that ends that.
func (j *journal) openWindow() (stop func()) {
	j.unread, stop = iter.Pull2(j.past.entries(j.past.round))
	j.upcomingCalls = map[string]*entry{}
	j.fillWindow()
	return stop
}

func (j *journal) fillWindow() {
	w := &j.window
	for w.unread != nil && (w.bytes < windowBytes || w.bytes < widestWindow && w.upcoming[len(w.upcoming)-1].At != "") {
		switch e, err, ok := w.unread(); {
		case err != nil:
			j.stop(err)
		case !ok:
			w.unread = nil
		case e.isEvent():
			w.upcoming, w.bytes = append(w.upcoming, e), w.bytes+e.size()
			if e.Kind == kindCall {
				w.upcomingCalls[e.Key] = e
			}
		}
	}
}

// advance removes the next recorded event.
func (j *journal) advance() *entry {
	w := &j.window
	e := w.upcoming[0]
	w.upcoming[0], w.upcoming, w.bytes = nil, w.upcoming[1:], w.bytes-e.size()
	if e.Kind == kindCall {
		delete(w.upcomingCalls, e.Key)
	}
	j.fillWindow()
	return e
}
