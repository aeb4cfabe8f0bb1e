package core

// The atoms of the runtime's own halts. RILL_R002 is the error id RILL-R002.
const (
	CodeArgumentType    = "RILL_R001"
	CodeType            = "RILL_R002"
	CodeReceiver        = "RILL_R003"
	CodeUndefined       = "RILL_R005"
	CodeUnknownFunction = "RILL_R006"
	CodeUnknownMethod   = "RILL_R007"
	CodeNoAnnotation    = "RILL_R008"
	CodeMissing         = "RILL_R009"
	CodeLimit           = "RILL_R010"
	CodeAssertion       = "RILL_R015"
	CodeError           = "RILL_R016"
	CodeNotClosure      = "RILL_R040"
	CodeMissingArgument = "RILL_R044"
	CodeExtraArgument   = "RILL_R045"
	CodeTotalTimeout    = "RILL_R082"
	CodeIdleTimeout     = "RILL_R083"
	CodeNoRecover       = "RILL_X009"
	CodeMust            = "RILL_X010"
	CodeTooLarge        = "RILL_X021"

	CodeUnknownAtom  = "R001"
	CodeHostFailure  = "R999"
	CodeTimeout      = "TIMEOUT"
	CodeDisposed     = "DISPOSED"
	CodeInvalidInput = "INVALID_INPUT"
	CodeTypeMismatch = "TYPE_MISMATCH"
	CodeRaised       = "RAISED"
	CodeNil          = "NIL"
)
