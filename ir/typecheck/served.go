package typecheck

import "github.com/rillc/rillc/ir"

// checkServed warns of a served closure that needs an argument, or declares a result, that JSON cannot hold.
func (c *checker) checkServed(top *scope) {
	defer c.restore(c.place)
	for _, name := range c.config.Served {
		v := top.names[name]
		if v == nil || !is(v.value, ir.Closure) {
			continue
		}
		code, isLiteral := v.value.Code.(*closure)
		if !isLiteral {
			continue
		}
		c.place = place{file: code.file}
		refuse := func(problem string) {
			c.judge(question{code.literal, schemaPart}, c.fault(code.literal, idNoSchema, problem, useJSON))
		}
		result := code.returns
		if is(result, ir.Stream) {
			result = result.Item
		}
		if path, kinds := withoutJSON(code.params, 0); kinds != 0 {
			refuse("JSON has no " + kinds.String() + " for the parameter `" + path + "`, so $" + name + " cannot be served")
		} else if path, kinds := withoutJSON([]ir.SchemaField{{Name: "result", Schema: result}}, 0); kinds&(ir.Closure|ir.TypeValue) != 0 {
			refuse("JSON has no " + kinds.String() + " for `" + path + "`, so a call of $" + name + " fails after it has run")
		}
	}
}
