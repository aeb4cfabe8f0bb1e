package exttest

import (
	"context"
	"fmt"
	"log"
	"strconv"
	"testing"

	"github.com/rillc/rillc/runtime/rill"
)

// Merge is the body of a child process. It merges count fields into one key, one at a time, and prints each
// field's name once its merge has returned.
func Merge(merge func(ctx context.Context, mount, key string, fields map[string]rill.Value) error, name, count string) {
	n, err := strconv.Atoi(count)
	for i := 0; i < n && err == nil; i++ {
		field := name + "-" + strconv.Itoa(i)
		if err = merge(context.Background(), "m", "shared", map[string]rill.Value{field: rill.Bool(true)}); err == nil {
			fmt.Println(field)
		}
	}
	if err != nil {
		log.Fatal(err)
	}
}

// MergeAtOnce runs a child for each name, with the arguments store, name and count, and gives the fields that they printed.
func MergeAtOnce(t *testing.T, store string, count int, names ...string) (written []string) {
	t.Helper()
	var finish []func()
	for _, name := range names {
		child, progress := StartChild(t, store, name, strconv.Itoa(count))
		finish = append(finish, func() {
			for progress.Scan() {
				written = append(written, progress.Text())
			}
			Check(t, child.Wait())
		})
	}
	for _, wait := range finish {
		wait()
	}
	return written
}

// MergeUntilKilled runs ten merging children one after another, kills each one a field later than the one
// before, and returns the fields that they printed.
func MergeUntilKilled(t *testing.T, store string) (written []string) {
	t.Helper()
	for round := range 10 {
		child, progress := StartChild(t, store, strconv.Itoa(round), "5000")
		for seen := 0; progress.Scan(); seen++ {
			written = append(written, progress.Text())
			if seen == round {
				Check(t, child.Process.Kill())
			}
		}
		_ = child.Wait()
	}
	return written
}

// Has checks that the call gave a dict with these fields, of which there are at least so many.
func (o Outcome) Has(t *testing.T, fields []string, atLeast int) {
	t.Helper()
	Check(t, o.Err)
	for _, field := range fields {
		if _, ok := o.Result.(rill.Value).Get(field); !ok {
			t.Errorf("%s was lost", field)
		}
	}
	if len(fields) < atLeast {
		t.Errorf("only %d writes returned", len(fields))
	}
}
