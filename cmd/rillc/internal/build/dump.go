package build

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/rillc/rillc/cmd/rillc/internal/cli"
	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/ir/compile"
)

// dump is --dump-ir.
func (b *builder) dump(ctx context.Context, target *driver.Target) error {
	pass, ok := compile.PassNamed(b.options.DumpIR)
	if !ok {
		return cli.Usage("there is no pass %q; in order, they are: %s", b.options.DumpIR, strings.Join(compile.Passes(), ", "))
	}
	b.options.DumpIR = pass
	compiled, err := driver.Compile(ctx, target, b.options)
	if err != nil {
		return err
	}
	defer compiled.Close()
	if err := b.reporter.Report(os.Stderr, compiled.Diagnostics); err != nil {
		return err
	}
	_, err = fmt.Print(strings.Join(compiled.Dumps, "\n"))
	return err
}
