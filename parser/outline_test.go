package parser

import (
	"fmt"
	"strconv"
	"strings"
)

// form writes an S-expression, leaving out empty parts.
func form(parts ...any) string {
	var texts []string
	for _, part := range parts {
		if text := outline(part); text != "" {
			texts = append(texts, text)
		}
	}
	return "(" + strings.Join(texts, " ") + ")"
}

func joined[T any](items []T) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = outline(item)
	}
	return strings.Join(texts, " ")
}

func when(condition bool, yes, no any) any {
	if condition {
		return yes
	}
	return no
}

func orBlank(n Node) any { return when(n == nil, "_", n) }

func labelled(label string, n Node) any { return when(n == nil, "", form(label, n)) }

// outline shows how a tree is grouped, without its positions.
func outline(part any) string {
	switch n := part.(type) {
	case nil:
		return ""
	case string:
		return n
	case []Node:
		return joined(n)
	case []Annotation:
		return outline(when(len(n) == 0, "", form("^", joined(n))))
	case Annotation:
		return outline(when(n.Key == "", n.Value, form(n.Key, n.Value)))
	case Param:
		return form("p", n.Annotations, n.Name, n.Type, labelled("=", n.Default))
	case Entry:
		return outline(when(n.Key == nil, n.Value, form(":", n.Key, n.Value)))
	case Pattern:
		return form("pat", n.Key, when(n.Capture != nil, n.Capture, when(n.Nested != nil, n.Nested, "_")))
	case Clause:
		return form(when(n.Resume, "resume", "catch"), joined(n.On), n.Name, n.Body)
	case *Script:
		return joined(n.Statements)
	case *Bad:
		return "BAD"
	case *Chain:
		return form("->", n.Head, n.Stages)
	case *Capture:
		return form("=>", n.Name, n.Type)
	case *Number:
		return strconv.FormatFloat(n.Value, 'f', -1, 64)
	case *Bool:
		return strconv.FormatBool(n.Value)
	case *String:
		if len(n.Exprs) == 0 {
			return strconv.Quote(n.Text[0])
		}
		parts := []any{"str"}
		for i, text := range n.Text {
			parts = append(parts, when(text == "", "", strconv.Quote(text)))
			if i < len(n.Exprs) {
				parts = append(parts, form("i", n.Exprs[i]))
			}
		}
		return form(parts...)
	case *Atom:
		return "#" + n.Name
	case *Variable:
		return "$" + strings.TrimPrefix(n.Name, "$")
	case *Sequence:
		return form(when(n.Tuple, "tuple", "list"), n.Elements)
	case *Dict:
		return form(when(n.Ordered, "ordered", "dict"), joined(n.Entries))
	case *Spread:
		return form("...", n.Value)
	case *Group:
		return form("g", n.Inner)
	case *Block:
		return form("{}", n.Statements)
	case *Closure:
		return form("fn", joined(n.Params), n.Body, labelled("ret", n.Returns))
	case *Annotated:
		return form("ann", n.Annotations, n.Target)
	case *Unary:
		return form(n.Op, n.Operand)
	case *Binary:
		return form(n.Op, n.Left, n.Right)
	case *Default:
		return form("??", n.Value, n.Fallback)
	case *Call:
		return form("call", n.Name, n.Args)
	case *Invoke:
		return form("inv", n.Callee, n.Args)
	case *Member:
		return form(when(n.Parens, ".()", when(n.Property, ".", ".m")), n.Receiver, n.Name, n.Args)
	case *Index:
		return form("[]", n.Receiver, n.Key)
	case *Computed:
		return form(".c", n.Receiver, n.Key)
	case *Alternatives:
		return form(".alt", n.Receiver, joined(n.Names))
	case *Exists:
		return form(".?", n.Receiver, n.Key, n.Type)
	case *Probe:
		return form(".!", n.Receiver, n.Field)
	case *Reflect:
		return form(".^", n.Receiver, n.Key)
	case *TypeTest:
		return form(when(n.Check, ":?", ":"), n.Value, n.Type)
	case *Convert:
		return form("to", n.Type)
	case *Destruct:
		return form("destruct", joined(n.Patterns))
	case *Slice:
		return form("slice", orBlank(n.Start), orBlank(n.Stop), orBlank(n.Step))
	case *Use:
		return form("use", when(n.Computed != nil, n.Computed, n.Scheme+":"+strings.Join(n.Path, ".")), n.Type)
	case *TypeName:
		return outline(when(n.Parens, form("%"+n.Name, joined(n.Args), labelled("resolves", n.Resolves)), "%"+n.Name))
	case *Union:
		return form("union", n.Members)
	case *Signature:
		return form("sig", joined(n.Params), labelled("ret", n.Returns))
	case *Conditional:
		return form("?", n.Condition, n.Then, orBlank(n.Else))
	case *Loop:
		return form(when(n.BodyFirst, "do", "while"), n.Condition, n.Body, n.Limit)
	case *Jump:
		return n.Keyword
	case *Assert:
		return form("assert", n.Condition, orBlank(n.Message))
	case *Error:
		return form("error", orBlank(n.Message))
	case *Pass:
		return form("pass", when(n.Ignore, "ignore", ""), when(n.Async, "async", ""), when(n.Body != nil, n.Body, ""))
	case *Guard:
		return form("guard", joined(n.On), n.Body)
	case *Retry:
		return form("retry", strconv.Itoa(n.Limit), joined(n.On), n.Backoff, n.Body)
	case *Timeout:
		return form("timeout", when(n.Idle, "idle", "total"), n.Duration, n.Body)
	case *Defer:
		return form(when(n.OnError, "errdefer", "defer"), n.Call)
	case *Try:
		return form(when(n.Must, "must", "try"), n.Call)
	case *Catch:
		return form("call-catch", n.Call, n.Clause)
	case *Handle:
		return form("handle", n.Body, joined(n.Clauses))
	}
	panic(fmt.Sprintf("no outline for %T", part))
}
