package project

import "errors"

// ParseModules is Parse for `rillc gen`, to which a config gives only its modules and its version of rill.
func ParseModules(file string, data []byte) (*Project, error) {
	root, err := parse(file, data)
	if err != nil {
		return nil, err
	}
	p := &Project{File: file, Modules: map[string]string{}}
	versions, _ := root.at("runtime").value.(string)
	p.Newer = isNewer(versions)
	p.readModules(root.at("modules"))
	return p, errors.Join(*root.faults...)
}
