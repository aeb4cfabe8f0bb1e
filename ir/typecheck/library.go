package typecheck

import (
	"slices"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/parser"
)

// libraryCall is a call of a built-in function.
type libraryCall struct {
	*checker
	at   parser.Node
	row  *ir.Builtin
	args []argument
}

// arg gives an argument's value. One that is absent says nothing.
func (l *libraryCall) arg(i int) *ir.Schema {
	if i >= len(l.args) {
		return nil
	}
	return l.args[i].value
}

// libraryCall follows the parts of the arguments into the closures and the result. A function
// that is not listed gives what its row says, and its closures are visited with any arguments.
func (c *checker) libraryCall(n parser.Node, row *ir.Builtin, args []argument) *ir.Schema {
	c.checkKinds(row, args)
	l := &libraryCall{c, n, row, args}
	source := l.arg(0)
	items := itemsOf(source)
	switch row.Name {
	case "identity", "log":
		return source
	case "seq", "fan":
		return holding(ir.List, l.each(items, ir.Anything))
	case "lazy::map", "lazy::fan":
		return holding(ir.Stream, l.each(items, ir.Anything))
	case "fold":
		return l.fold(items)
	case "acc":
		return holding(ir.List, l.fold(items))
	case "filter", "start_when", "stop_when":
		l.each(items, ir.Bool)
		return holding(ir.List, items)
	case "lazy::filter":
		l.each(items, ir.Bool)
		return holding(ir.Stream, items)
	case "unique":
		l.each(items, ir.Anything)
		return holding(ir.List, items)
	case "take", "skip", "debounce", "throttle", "sample", "cycle":
		return holding(row.Result.Kinds, items)
	case "batch", "window", "lazy::batch":
		return holding(row.Result.Kinds, holding(ir.List, items))
	case "flatten", "lazy::flatten":
		if !is(items, sequences) {
			return resultOf(row)
		}
		return holding(row.Result.Kinds, items.Item)
	case "sort", "sort_descending":
		return l.sort(source, items)
	case "find":
		l.each(items, ir.Bool)
		return items
	case "min", "max":
		l.each(items, ir.Anything)
		return items
	case "some", "every":
		l.each(items, ir.Bool)
		return boolean
	case "sum":
		l.each(items, ir.Number)
		if len(args) == 1 {
			c.operand(n, items, ir.Number, "each item of sum")
		}
		return number
	}
	return l.reshaping(source, items)
}

// reshaping is the functions that make collections of another form.
func (l *libraryCall) reshaping(source, items *ir.Schema) *ir.Schema {
	switch l.row.Name {
	case "group_by":
		l.each(items, ir.Scalars)
		return tableOf(holding(ir.List, items))
	case "index_by":
		l.each(items, ir.Scalars)
		return tableOf(items)
	case "count_by":
		l.each(items, ir.Scalars)
		return tableOf(number)
	case "enumerate":
		index := ir.SchemaField{Name: "index", Schema: number}
		if is(source, ir.Sources) {
			return holding(ir.List, recordOf(index, ir.SchemaField{Name: "value", Schema: items}))
		}
		if is(source, ir.Keyed) {
			return holding(ir.List, itemsOf(source, index))
		}
	case "zip":
		return holding(ir.List, tupleOf(items, itemsOf(l.arg(1))))
	case "to_dict":
		if is(items, ir.Keyed) {
			value, _ := items.Field("value")
			return tableOf(value.Schema)
		}
		return tableOf(elementOf(items, 1))
	case "repeat":
		return holding(ir.Iterator, source)
	case "range":
		return holding(ir.Iterator, number)
	case "iterate":
		return holding(ir.Iterator, l.settled(source, func(state *ir.Schema) *ir.Schema { return l.each(state, ir.Anything) }))
	case "chain":
		return l.chain(source)
	case "put", "remove":
		return l.update(source)
	case "merge":
		return mergeOf(source, l.arg(1))
	case "csv::parse", "csv::rows":
		return holding(l.row.Result.Kinds, l.rowType())
	}
	return resultOf(l.row)
}

// each calls the closure that is the second argument with an item, and holds its result to some kinds.
func (l *libraryCall) each(item *ir.Schema, gives ir.Kinds) *ir.Schema {
	if len(l.args) < 2 {
		return nil
	}
	body := l.args[1]
	result, _ := l.breakable(func() *ir.Schema { return l.apply(body.from, body.value, argument{l.args[0].from, item}) })
	return l.operand(body.from.Extent(), result, gives, "the result of this closure, for "+l.row.Name+",")
}

func (l *libraryCall) fold(item *ir.Schema) *ir.Schema {
	if len(l.args) < 3 || !is(l.arg(2), ir.Closure) {
		return nil
	}
	body := l.args[2]
	result, _ := l.breakable(func() *ir.Schema {
		return l.settled(l.arg(1), func(state *ir.Schema) *ir.Schema {
			args := []argument{{l.args[0].from, item}}
			if params := body.value.Params; len(params) == 2 && params[1].Name == "@" {
				args = append(args, argument{l.args[1].from, state})
			} else if code, ok := body.value.Code.(*closure); ok && code.inPlace {
				defer func(outer *scope) { code.scope = outer }(code.scope)
				code.scope = &scope{parent: code.scope, names: map[string]*variable{"@": {value: state}}}
			}
			return l.apply(body.from, body.value, args...)
		})
	})
	return result
}

func (l *libraryCall) sort(source, items *ir.Schema) *ir.Schema {
	l.each(items, ir.Anything)
	switch {
	case is(source, ir.Sources|ir.String):
		return holding(ir.List, items)
	case is(source, ir.Keyed) && !mayIterate(source):
		sorted := copyOf(source)
		sorted.Kinds = ir.Ordered
		return sorted
	}
	return nil
}

func (l *libraryCall) chain(value *ir.Schema) *ir.Schema {
	steps := l.arg(1)
	if !is(steps, ir.List) {
		return l.each(value, ir.Anything)
	}
	// The elements of a literal that has spreads are in order too, and those that are spread say nothing.
	if steps.Elements == nil {
		return nil
	}
	for _, step := range steps.Elements {
		value = l.apply(l.at, step, argument{l.args[0].from, value})
	}
	return value
}

// update is put and remove.
func (l *libraryCall) update(collection *ir.Schema) *ir.Schema {
	puts := l.row.Name == "put"
	switch {
	case len(l.args) != len(l.row.Params):
		return nil
	case is(collection, ir.List) && puts:
		return holding(ir.List, join(collection.Item, l.arg(2)))
	case is(collection, ir.List):
		return holding(ir.List, collection.Item)
	case !is(collection, ir.Keyed):
		return nil
	}
	changed := copyOf(collection)
	switch name, isLiteral := literalText(l.args[1].from); {
	case puts:
		l.add(changed, l.args[1].from, l.arg(2))
	case isLiteral:
		changed.Fields = slices.DeleteFunc(changed.Fields, func(f ir.SchemaField) bool { return f.Name == name })
	default:
		// Any key may be gone, so none is one too many.
		for i, f := range changed.Fields {
			changed.Fields[i] = ir.SchemaField{Name: f.Name, Schema: f.Schema, Optional: true, Incidental: true}
		}
	}
	return changed
}

// rowType is what the option `type` says of the rows of a CSV file.
func (l *libraryCall) rowType() *ir.Schema {
	if options := l.arg(1); is(options, ir.Dict) {
		if option, _ := options.Field("type"); is(option.Schema, ir.TypeValue) && !option.Optional {
			row := option.Schema.Denotes
			if row != nil && row.Keys == ir.DeclaredKeys {
				row = copyOf(row)
				row.Keys = ir.ExactKeys // The other columns are left out.
			}
			return row
		}
	}
	return nil
}
