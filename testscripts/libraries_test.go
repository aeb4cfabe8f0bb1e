package testscripts

// host/libraries.txtar binds these, at the versions in go.mod. Importing them keeps them there.
import (
	_ "github.com/google/uuid"
	_ "github.com/shopspring/decimal"
)
