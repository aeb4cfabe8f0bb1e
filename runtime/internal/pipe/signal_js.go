package pipe

// FailWrites does nothing, as JavaScript has no SIGPIPE.
func FailWrites() {}
