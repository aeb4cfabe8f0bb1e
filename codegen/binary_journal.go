package codegen

import "github.com/dave/jennifer/jen"

const (
	binaryRecordPath  = binaryAppPath + "/record"
	binaryDurablePath = binaryAppPath + "/durable"
	binaryRoutesPath  = binaryDurablePath + "/routes"
)

// BinaryJournal is what --journal or --durable adds to a Binary, which must be Hooked.
type BinaryJournal struct {
	Durable bool
	// Name and Version are what a store knows the binary by.
	Name, Version string
	// Inputs is that of durable.Program.
	Inputs []string
}

func (b *Binary) secrets() jen.Code {
	if len(b.Bindings)+len(b.Setup.Context) == 0 {
		return jen.Nil()
	}
	return jen.Id("plan_").Dot("Secrets")
}

func (b *Binary) durableProgram() jen.Code {
	program := binaryFields{jen.Id("Secrets"): b.secrets()}
	program.set("Name", b.Journal.Name)
	program.set("Version", b.Journal.Version)
	if len(b.Bindings)+len(b.Setup.Context) > 0 {
		program[jen.Id("Plan")] = jen.Op("&").Id("plan_")
	}
	if b.Journal.Inputs != nil {
		program[jen.Id("Inputs")] = jen.Index().String().ValuesFunc(func(g *jen.Group) {
			for _, name := range b.Journal.Inputs {
				g.Lit(name)
			}
		})
	}
	return jen.Qual(binaryDurablePath, "Program").Add(program.values())
}

// journal gives app.Config.Journal.
func (b *Binary) journal() jen.Code {
	if !b.Journal.Durable {
		return jen.Qual(binaryRecordPath, "New").Call(b.secrets(), jen.Nil())
	}
	served := jen.Qual(binaryDurablePath, "Served").Values()
	if b.Serve != nil {
		served = jen.Qual(binaryRoutesPath, "Served").Call(b.servedProject(), b.durableProgram())
	}
	return jen.Qual(binaryDurablePath, "New").Call(b.durableProgram(), served)
}

// serverExtensions gives the further arguments of serve.New.
func (b *Binary) serverExtensions() []jen.Code {
	if b.Journal == nil || !b.Journal.Durable {
		return nil
	}
	return []jen.Code{jen.Qual(binaryRoutesPath, "New").Call(b.durableProgram())}
}
