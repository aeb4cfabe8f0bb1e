package project

import "errors"

// ParseModules is Parse for `rillc gen`, to which a config gives only its modules.
func ParseModules(file string, data []byte) (*Project, error) {
	root, err := parse(file, data)
	if err != nil {
		return nil, err
	}
	p := &Project{File: file, Modules: map[string]string{}}
	p.readModules(root.at("modules"))
	return p, errors.Join(*root.faults...)
}
