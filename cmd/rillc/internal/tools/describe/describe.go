// Package describe is `rillc describe`.
package describe

import (
	"context"
	"encoding/json"
	"io"
	"maps"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rillc/rillc/cmd/rillc/internal/cli"
	"github.com/rillc/rillc/cmd/rillc/internal/driver"
	"github.com/rillc/rillc/cmd/rillc/internal/project"
	"github.com/rillc/rillc/cmd/rillc/internal/tools/signature"
	"github.com/rillc/rillc/ir/host"
)

// description is all that is printed. Of a config it has only names, types and docs, as any
// other value may be a secret.
type description struct {
	Name        string          `json:"name"`
	Description string          `json:"description,omitempty"`
	Handler     *signature.Func `json:"handler"`
	Mounts      []mount         `json:"mounts"`
	Context     []contextValue  `json:"context"`
	Modules     []string        `json:"modules"`
}

type mount struct {
	Name      string           `json:"name"`
	Functions []signature.Func `json:"functions"`
	// Stores gives the mode of each folder or table that the functions take by name.
	Stores map[string]string `json:"stores,omitempty"`
	Atoms  []string          `json:"atoms,omitempty"`
}

type contextValue struct {
	Key         string `json:"key"`
	Type        string `json:"type"`
	Description string `json:"description,omitempty"`
}

// Command makes the subcommand.
func Command() *cobra.Command {
	options := driver.Options{CheckOnly: true}
	formats := []string{"prompt", "json"}
	var format string
	cmd := &cobra.Command{
		Use:   "describe [flags] [DIR]",
		Short: "Print a project's handler, and the functions that its mounts grant",
		Long: "Print the handler of the project in DIR, and every function that its mounts grant, with types and docs.\n\n" +
			"It needs no key or variable, and runs nothing.",
		Example: "  rillc describe > functions.md\n  rillc describe --format json ./project",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if format == "human" {
				format = formats[0]
			}
			if !slices.Contains(formats, format) {
				return cli.Usage("--format is prompt or json, not %q", format)
			}
			targets, err := driver.Open(args)
			if err != nil {
				return err
			}
			if !targets[0].IsProject() {
				return cli.Usage("name a project's folder, which has a %s", project.FileName)
			}
			return cli.Interruptible(cmd.Context(), func(ctx context.Context) error {
				described, err := describe(ctx, targets[0], options)
				if err != nil {
					return err
				}
				return described.write(cmd.OutOrStdout(), format)
			})
		},
	}
	cmd.Flags().StringVar(&format, "format", formats[0], "a page for a model's prompt, or JSON: `prompt|json`")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp))
	cli.AddCompileFlags(cmd, &options)
	_ = cmd.Flags().MarkHidden("no-opt")
	return cmd
}

func (d *description) write(w io.Writer, format string) error {
	if format != "json" {
		_, err := io.WriteString(w, d.page())
		return err
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(d)
}

// describe does not compile the script, which a model may be about to write or to mend.
func describe(ctx context.Context, target *driver.Target, options driver.Options) (*description, error) {
	c, err := driver.Prepare(ctx, target, options)
	if err != nil {
		return nil, err
	}
	defer c.Close()
	p := c.Project()
	d := &description{Name: target.Name(), Mounts: []mount{}, Context: []contextValue{}, Modules: slices.AppendSeq([]string{}, maps.Keys(p.Modules))}
	slices.Sort(d.Modules)
	d.Description = p.Description
	for _, value := range p.Context {
		d.Context = append(d.Context, contextValue{value.Key, value.Type, p.ContextDescriptions[value.Key]})
	}
	mounts, bindings := c.Hosts()
	for i, binding := range bindings {
		d.Mounts = append(d.Mounts, describeMount(mounts[i], binding))
	}
	for _, compiled := range c.CompiledHosts() {
		described := mount{Name: compiled.Name, Functions: []signature.Func{}}
		for _, fn := range compiled.Funcs {
			described.Functions = append(described.Functions, signature.OfCompiled(compiled.Name, fn))
		}
		d.Mounts = append(d.Mounts, described)
	}
	if p.Handler != "" {
		d.Handler, err = describeHandler(p, os.Stderr)
	}
	return d, err
}

func describeMount(m project.Mount, binding *host.Binding) mount {
	described := mount{Name: m.Name, Functions: []signature.Func{}, Stores: m.Stores, Atoms: binding.Host.Atoms}
	for _, row := range binding.Host.Funcs {
		if fn := binding.Funcs[row]; fn != nil {
			written := signature.Of(m, row.Name, fn)
			if written.Description == "" {
				written.Description = signature.Doc(binding, fn)
			}
			described.Functions = append(described.Functions, written)
		}
	}
	return described
}
