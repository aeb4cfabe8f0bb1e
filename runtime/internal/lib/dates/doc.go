// Package dates implements the functions and methods of datetimes and durations: making them, reading their
// parts, arithmetic, and ISO 8601 text.
//
// A datetime is an instant, to the millisecond, and has no zone. Its parts are those in UTC, and the methods
// that write it take a fixed offset in hours. Named zones need the IANA database, so they are in package
// zones. The values themselves are declared in package core.
package dates
