package analysis

import (
	"maps"
	"slices"
	"strings"

	"github.com/rillc/rillc/ir"
	"github.com/rillc/rillc/ir/builtin"
	"github.com/rillc/rillc/ir/lower"
	"github.com/rillc/rillc/ir/resolve"
	"github.com/rillc/rillc/parser"
)

// Completion is a name that can stand at the cursor.
type Completion struct {
	Text        string
	Class       Class
	Detail, Doc string
}

// placeholder stands for the name that is being typed, so that the compiler says what could be there.
const placeholder = "rillc_cursor"

// Complete gives the names that fit at an offset, best first, and the text that one would replace.
func (w *Workspace) Complete(path string, offset int) (parser.Span, []Completion) {
	file := w.File(path)
	start, end := offset, offset
	for start > 0 && isWordPart(file.Text[start-1]) {
		start--
	}
	for end < len(file.Text) && isWordPart(file.Text[end]) {
		end++
	}
	head, typed := file.Text[:start], file.Text[start:offset]
	replaced := parser.Span{Start: start, End: offset}
	ends := func(suffix string) bool { return strings.HasSuffix(head, suffix) }

	name, complete := placeholder, (*View).completeName
	switch {
	case typed != "" && '0' <= typed[0] && typed[0] <= '9':
		return replaced, nil
	case ends("#") && typed != "" && 'A' <= typed[0] && typed[0] <= 'Z':
		name, complete = strings.ToUpper(name), (*View).atoms
		replaced.Start--
	case ends("$"):
		complete = (*View).variables
		replaced.Start--
	case ends("use<"):
		name += ":name"
	case ends(".") && !ends("..."), ends(".?"), ends(".!"), ends("::"), strings.Contains(head[strings.LastIndexAny(head, " \n>")+1:], "use<"):
	case strings.HasSuffix(strings.TrimRight(head, " \n"), "->"):
		name, complete = "."+name, (*View).pipeTargets
	default:
		name, complete = "$"+name, (*View).operands
	}
	text, ok := w.mend(path, head+name, file.Text[end:])
	if !ok {
		return replaced, nil
	}
	v := w.withHosts(func() *View {
		return w.analyze(path, map[string]string{path: text}, &parser.Span{Start: start, End: start})
	})
	// In a comment or in a string's text, the placeholder is no token.
	token, ok := v.nameAt(len(head) + len(".r"))
	if !ok || !strings.EqualFold(strings.TrimLeft(v.text(token.Span), "$#"), placeholder) {
		return replaced, nil
	}
	return replaced, complete(v, token.Span)
}

// completeName serves the places where the placeholder is a bare word.
func (v *View) completeName(at parser.Span) []Completion {
	nodes := nodesAround(v.tree, at)
	switch n := nodes[len(nodes)-1].(type) {
	case *parser.Member:
		return v.members(n)
	case *parser.String:
		if exists, ok := nodes[len(nodes)-2].(*parser.Exists); ok {
			return fields(v.info.Types[resolve.ReceiverOf(v.site(exists.Key))])
		}
	case *parser.Probe:
		return named(Property, parser.StatusFields)
	case *parser.Call:
		prefix, _, _ := strings.Cut(n.Name, placeholder)
		return within(prefix, v.functions(ir.Anything))
	case *parser.Use:
		return v.resources(n)
	}
	return nil
}

// members gives the fields of a receiver, and then its methods.
func (v *View) members(n *parser.Member) []Completion {
	receiver, t := v.origin(written{v.tree, n.Receiver}), v.receiverType(n)
	if use, ok := receiver.node.(*parser.Use); ok && use.Scheme == "ext" {
		return within(strings.Join(use.Path, "::")+"::", v.functions(ir.Anything))
	}
	all := fields(t)
	if dict, ok := receiver.node.(*parser.Dict); ok && len(all) == 0 {
		for _, entry := range dict.Entries {
			if key, _ := keyOf(entry); isName(key) {
				all = append(all, Completion{Text: key, Class: Property})
			}
		}
	}
	for i, item := range all {
		if c := v.callee(&parser.Member{Receiver: n.Receiver, Name: item.Text}); c != nil && field(receiver, item.Text).node != nil {
			all[i] = c.completion(item.Text, Function)
		}
	}
	return append(all, methods("", t)...)
}

func isName(text string) bool {
	return text != "" && (text[0] < '0' || text[0] > '9') && !slices.ContainsFunc([]byte(text), func(c byte) bool { return !isWordPart(c) })
}

func fields(t *ir.Type) (all []Completion) {
	if t == nil {
		return nil
	}
	for _, f := range t.Fields {
		if isName(f.Name) {
			all = append(all, Completion{Text: f.Name, Class: Property, Detail: typeText(f.Type)})
		}
	}
	return all
}

func methods(prefix string, receiver *ir.Type) (all []Completion) {
	for _, name := range slices.Compact(slices.Sorted(slices.Values(builtin.MethodNames(receiver.Kinds)))) {
		all = append(all, method(name, receiver).completion(prefix+name, Method))
	}
	return all
}

// variables gives those in scope, innermost first.
func (v *View) variables(at parser.Span) (all []Completion) {
	seen := map[string]bool{}
	for _, definition := range v.info.Visible[v.site(at)] {
		name, site := "$"+definition.Name, definition.Sites[0]
		if seen[name] || definition.Name == "@" {
			continue
		}
		seen[name] = true
		item := Completion{Text: name, Class: Variable}
		item.Detail, item.Doc = v.describeVariable(v.symbolAt(site), site)
		if t := v.info.Types[site]; t != nil && t.Kinds == ir.Closure {
			item.Class = Function
		}
		all = append(all, item)
	}
	// A test is compiled with only the variables of its script that it names.
	if _, reads := innermost(v.tree, at).(*parser.Variable); reads && v.subject != nil {
		for _, item := range outline(v.subject.Statements) {
			if !seen[item.Name] && strings.HasPrefix(item.Name, "$") {
				seen[item.Name] = true
				all = append(all, Completion{Text: item.Name, Class: item.Class})
			}
		}
	}
	return all
}

// operands gives what can start a value, or a type where one is due.
func (v *View) operands(at parser.Span) []Completion {
	nodes := nodesAround(v.tree, at)
	if len(nodes) < 2 {
		return nil
	}
	if _, isCapture := nodes[len(nodes)-1].(*parser.Capture); isCapture {
		return nil
	}
	if isType(nodes[len(nodes)-2], nodes[len(nodes)-1]) {
		return named(Type, parser.TypeNames())
	}
	return slices.Concat(v.variables(at), v.functions(ir.Anything), named(Keyword, keywords), named(Type, []string{"dict", "list", "ordered", "tuple"}))
}

func isType(parent, n parser.Node) bool {
	switch parent := parent.(type) {
	case *parser.Closure:
		return n != parent.Body
	case *parser.TypeTest:
		return n == parent.Type
	case *parser.Capture, *parser.TypeName, *parser.Union, *parser.Signature, *parser.Use:
		return true
	}
	return false
}

// pipeTargets gives what takes the value that is piped.
func (v *View) pipeTargets(at parser.Span) []Completion {
	member, ok := innermost(v.tree, at).(*parser.Member)
	if !ok {
		return nil
	}
	piped := v.receiverType(member)
	accessors := fields(piped)
	for i := range accessors {
		accessors[i].Text = "." + accessors[i].Text
	}
	return slices.Concat(v.functions(piped.Kinds), accessors, methods(".", piped),
		named(Type, []string{"string", "number", "bool", "list", "dict", "tuple"}),
		named(Keyword, []string{"break", "destruct", "guard", "pass", "recover", "return", "slice", "try", "while", "yield"}))
}

// functions gives the hosts' and the built-in ones that take one of these kinds first. Anything gives them all.
func (v *View) functions(piped ir.Kinds) (all []Completion) {
	var names []string
	for _, h := range v.hosts {
		for _, fn := range h.Funcs {
			if fn.Unbindable == "" {
				names = append(names, strings.ReplaceAll(h.Name, ".", "::")+"::"+fn.Name)
			}
		}
	}
	for _, name := range slices.Sorted(slices.Values(lower.FunctionNames())) {
		if space, _, _ := strings.Cut(name, "::"); space == name || v.hostNamed(space) == nil {
			names = append(names, name)
		}
	}
	for _, name := range slices.Compact(names) {
		if c := v.function(name); c != nil && (piped == ir.Anything || c.takes&piped != 0) {
			all = append(all, c.completion(name, Function))
		}
	}
	return all
}

// resources completes the next part of what use<> names.
func (v *View) resources(n *parser.Use) []Completion {
	var names []string
	switch n.Scheme {
	case placeholder:
		return named(Keyword, []string{"context", "ext", "module"})
	case "context":
		names = slices.Sorted(maps.Keys(v.config.Context))
	case "module":
		names = v.moduleNames()
	case "ext":
		for _, h := range v.hosts {
			names = append(names, h.Name)
			for _, fn := range h.Funcs {
				names = append(names, h.Name+"."+fn.Name)
			}
		}
	}
	prefix, _, _ := strings.Cut(strings.Join(n.Path, "."), placeholder)
	return within(prefix, named(Namespace, names))
}

func (c *Callable) completion(text string, class Class) Completion {
	return Completion{Text: text, Class: class, Detail: c.String(), Doc: c.Doc}
}

func named(class Class, names []string) (all []Completion) {
	for _, name := range names {
		all = append(all, Completion{Text: name, Class: class})
	}
	return all
}

// within keeps the completions that start with what is typed already, and takes that off.
func within(prefix string, all []Completion) (kept []Completion) {
	for _, item := range all {
		if rest, ok := strings.CutPrefix(item.Text, prefix); ok {
			item.Text = rest
			kept = append(kept, item)
		}
	}
	return kept
}
