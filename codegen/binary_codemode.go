package codegen

import "github.com/dave/jennifer/jen"

const binaryCodeModePath = binaryAppPath + "/codemode"

// The Go names under which the served script of code mode calls the methods of its codemode.Server.
const (
	CodeModeDescribe = "codeModeDescribe_"
	CodeModeRun      = "codeModeRun_"
)

// BinaryCodeMode is what --code-mode adds to a Binary: the arguments of codemode.Server.Main.
type BinaryCodeMode struct {
	Catalog, Page string
}

// start declares the server, and gives the call that runs it.
func (m *BinaryCodeMode) start(binder *Binder, config jen.Code) *jen.Statement {
	const server = "codeMode_"
	binder.declare(jen.Var().Defs(
		jen.Id(server).Op("=").New(jen.Qual(binaryCodeModePath, "Server")),
		jen.Id(CodeModeDescribe).Op("=").Id(server).Dot("Describe"),
		jen.Id(CodeModeRun).Op("=").Id(server).Dot("Run")))
	return jen.Id(server).Dot("Main").Call(config, jen.Lit(m.Catalog), jen.Lit(m.Page), jen.Qual(binaryCodeModePath, "Wrappers").Values(binder.wrapAll()))
}

// wrapAll declares the wrapper of every function, as any may be called by a script that is yet to come. It gives
// each in the form that takes and gives boxed values, by its Go name.
func (b *Binder) wrapAll() jen.Dict {
	boxed := jen.Dict{}
	for index, binding := range b.bindings {
		for _, described := range binding.Host.Funcs {
			if fn := binding.Funcs[described]; fn != nil && described.Unbindable == "" {
				b.wrapper(index, described, fn, false)
				boxed[jen.Lit(described.Go)] = boxedCall(described.Go, described)
			}
		}
	}
	return boxed
}
