package project

import (
	"errors"
	"os"

	"github.com/rillc/rillc/cmd/rillc/internal/cache"
	"github.com/rillc/rillc/cmd/rillc/internal/prompt"
	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/runtime/ext"
)

// compiledMount is of an extension that has no Go package, as the compiler writes its calls out.
type compiledMount struct {
	name string
	// namespace is the part of the library that it stands for. If it is "", prompts is its folder.
	namespace, prompts string
}

func (p *Project) readCompiledMount(name string, entry ext.Entry, config field) {
	m := compiledMount{name: name, namespace: entry.Namespace}
	if basePath := config.at("basePath"); m.namespace == "" {
		folder, ok := basePath.fixedText()
		if !ok {
			return
		}
		m.prompts = p.path(folder)
		if info, err := os.Stat(m.prompts); err != nil || !info.IsDir() {
			basePath.fail("there is no folder %s", m.prompts)
		}
	}
	p.compiled = append(p.compiled, m)
}

// CompiledHosts gives the mounts that are not among Mounts: prompt-md, datetime and text.
func (p *Project) CompiledHosts(inputs *cache.Inputs) (hosts []*ir.Host, err error) {
	for _, m := range p.compiled {
		if m.namespace != "" {
			hosts = append(hosts, builtin.Mounted(m.namespace, m.name))
			continue
		}
		host, faults := prompt.Load(m.name, m.prompts, inputs)
		hosts, err = append(hosts, host), errors.Join(err, faults)
	}
	return hosts, err
}
