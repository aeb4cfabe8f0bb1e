package build

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/rillc/rillc/cmd/rillc/internal/cli"
	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/ir"
)

// explain is --explain-layout.
func (b *builder) explain(ctx context.Context, target *driver.Target) error {
	if b.options.Unoptimized {
		return cli.Usage("--explain-layout has nothing to say with --no-opt or RILLC_NO_OPT=1, which box every collection")
	}
	compiled, err := driver.Compile(ctx, target, b.options)
	if err != nil {
		return err
	}
	defer compiled.Close()
	if err := b.reporter.Report(os.Stderr, compiled.Diagnostics); err != nil {
		return err
	}
	var text strings.Builder
	for _, remark := range compiled.Remarks() {
		text.WriteString(describeRemark(remark) + "\n")
	}
	if text.Len() == 0 {
		text.WriteString("no loop or recursion works on a list or a dict\n")
	}
	_, err = fmt.Print(text.String())
	return err
}

func describeRemark(remark ir.Remark) string {
	text := lineOf(remark.Site) + ": " + remark.Subject
	if cause := remark.Cause; cause != nil {
		text += ", because " + cause.Reason
		if cause.Site != nil && lineOf(cause.Site) != lineOf(remark.Site) {
			text += " (" + lineOf(cause.Site) + ")"
		}
	}
	return text
}

func lineOf(site *ir.Site) string {
	line, _ := site.File.Position(site.Span.Start)
	return fmt.Sprintf("%s:%d", site.File.Name, line)
}
