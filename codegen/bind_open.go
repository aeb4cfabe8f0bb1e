package codegen

import (
	"github.com/dave/jennifer/jen"

	"github.com/rillc/rillc/ir/host"
)

// Opener gives the function from which a binary gets a host's instance, of the type
//
//	func(ctx context.Context, config []byte) (instance any, close func(context.Context) error, err error)
//
// The config is a mount's JSON, or nil. close is nil if there is nothing to close. Opener gives
// nil for a package's functions, which need no instance.
func (b *Binder) Opener(binding *host.Binding) (jen.Code, error) {
	constructor, err := binding.Constructor()
	if constructor == nil {
		return nil, err
	}
	body := b.newBody()
	failed := jen.If(jen.Err().Op("!=").Nil()).Block(jen.Return(jen.Nil(), jen.Nil(), jen.Err()))
	body.add(jen.Defer().Add(bindName("Recover")).Call(jen.Op("&").Err()))
	var args []jen.Code
	if constructor.Context {
		args = append(args, jen.Id("ctx"))
	}
	switch {
	case constructor.RawConfig:
		args = append(args, jen.Id("config"))
	case constructor.Config != nil:
		body.add(jen.List(jen.Id("c"), jen.Err()).Op(":=").Add(bindName("Config")).
			Call(jen.Id("config"), b.placedConverter(constructor.Config, "config")), failed)
		args = append(args, jen.Id("c"))
	}
	call := b.qualify(binding.Package.Types, constructor.Name).Call(args...)
	if constructor.Fails {
		body.add(jen.List(jen.Id("x"), jen.Err()).Op(":=").Add(call), failed)
	} else {
		body.add(jen.Id("x").Op(":=").Add(call))
	}
	made := jen.Id("x")
	if constructor.ByValue {
		made = jen.Op("&").Id("x")
	}
	body.add(jen.Id("s").Op(":=").Parens(b.goType(binding.Receiver)).Call(made),
		jen.Return(jen.Id("s"), bindCloser(binding.Closer), jen.Nil()))
	return jen.Func().Params(bindContextParam(), jen.Id("config").Index().Byte()).
		Params(jen.Id("_").Any(), jen.Id("_").Func().Params(jen.Qual("context", "Context")).Error(), jen.Err().Error()).
		Block(body.statements...), nil
}

func bindCloser(closer *host.Func) jen.Code {
	if closer == nil {
		return jen.Nil()
	}
	call := jen.Id("s").Dot("Close").CallFunc(func(g *jen.Group) {
		if closer.Context {
			g.Id("ctx")
		}
	})
	if closer.Fails {
		call = jen.Return(call)
	} else {
		call.Line().Return(jen.Nil())
	}
	return jen.Func().Params(bindContextParam()).Params(jen.Err().Error()).
		Block(jen.Defer().Add(bindName("Recover")).Call(jen.Op("&").Err()), call)
}

func bindContextParam() *jen.Statement { return jen.Id("ctx").Qual("context", "Context") }
