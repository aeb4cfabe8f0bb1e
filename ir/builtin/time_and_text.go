package builtin

import (
	"strings"

	"github.com/rillc/rillc/ir"
)

// paramsOf reads the parameters of a library function from a list such as "text:string max:number?". A question
// mark makes a parameter optional.
func paramsOf(written string) []ir.BuiltinParam {
	kinds := map[string]ir.Kinds{"string": ir.String, "number": ir.Number, "bool": ir.Bool, "datetime": ir.Datetime, "duration": ir.Duration}
	var params []ir.BuiltinParam
	for word := range strings.FieldsSeq(written) {
		word, optional := strings.CutSuffix(word, "?")
		name, kind, _ := strings.Cut(word, ":")
		param := input(name, kinds[kind])
		if optional {
			param.Kinds |= ir.Unset
		}
		params = append(params, param)
	}
	return params
}

var timeFunctions = []*ir.Builtin{
	{Name: "time::iso", Go: "zones.ISO", Params: paramsOf("dt:datetime zone:string"), Result: givesString, Effects: ir.Halts},
	{Name: "time::date", Go: "zones.Date", Params: paramsOf("dt:datetime zone:string"), Result: givesString, Effects: ir.Halts},
	{Name: "time::time", Go: "zones.Clock", Params: paramsOf("dt:datetime zone:string"), Result: givesString, Effects: ir.Halts},
	{Name: "time::offset", Go: "zones.Offset", Params: paramsOf("zone:string dt:datetime?"), Result: givesNumber, Effects: limited | ir.Observable},
	{Name: "time::zones", Go: "zones.Names", Result: givesStrings},
	{Name: "time::format", Go: "zones.Format", Params: paramsOf("dt:datetime pattern:string zone:string?"), Result: givesString, Effects: limited},
	{Name: "time::parse", Go: "zones.Parse", Params: paramsOf("str:string pattern:string zone:string?"), Result: givesDatetime, Effects: ir.Halts},
	{Name: "time::add", Go: "zones.Add", Params: paramsOf("dt:datetime duration:duration zone:string?"), Result: givesDatetime, Effects: ir.Halts},
	{Name: "time::subtract", Go: "zones.SubtractIn", Params: paramsOf("dt:datetime duration:duration zone:string?"), Result: givesDatetime, Effects: ir.Halts},
	{Name: "time::start_of", Go: "zones.StartOf", Params: paramsOf("dt:datetime unit:string zone:string?"), Result: givesDatetime, Effects: ir.Halts},
	{Name: "time::days_between", Go: "zones.DaysBetween", Params: paramsOf("from:datetime to:datetime zone:string?"), Result: givesNumber, Effects: ir.Halts},
}

var textFunctions = []*ir.Builtin{
	textFunction("html_to_text", "markup.ToText", "html:string include_links:bool? word_wrap:bool? word_wrap_width:number?", givesString),
	textFunction("html_to_markdown", "markdown.FromHTML", "html:string", givesString),
	textFunction("extract_content", "markup.ExtractContent", "html:string", givesString),
	textFunction("decode_entities", "prose.DecodeEntities", "text:string", givesString),
	textFunction("decode_quoted_printable", "prose.DecodeQuotedPrintable", "text:string", givesString),
	textFunction("strip_diacritics", "accents.Strip", "text:string", givesString),
	textFunction("collapse_whitespace", "prose.CollapseWhitespace", "text:string preserve_newlines:bool?", givesString),
	textFunction("dedent", "prose.Dedent", "text:string", givesString),
	textFunction("trim_lines", "prose.TrimLines", "text:string", givesStrings),
	textFunction("extract_urls", "prose.ExtractURLs", "text:string", givesStrings),
	textFunction("extract_emails", "prose.ExtractEmails", "text:string", givesStrings),
	textFunction("split_paragraphs", "prose.SplitParagraphs", "text:string", givesStrings),
	textFunction("window", "prose.Window", "text:string size:number step:number?", givesStrings),
	textFunction("truncate", "prose.Truncate", "text:string max:number word_boundary:bool? ellipsis:string?", givesString),
}

func textFunction(name, goName, params string, result ir.Result) *ir.Builtin {
	return &ir.Builtin{Name: "text::" + name, Go: goName, Params: paramsOf(params), Result: result, Effects: limited}
}

// Mounted presents the built-in functions of a namespace, such as time, as a host of the given name. That lets a
// project mount them as an extension.
func Mounted(namespace, name string) *ir.Host {
	host := &ir.Host{Name: name}
	for _, row := range Functions() {
		if short, ok := strings.CutPrefix(row.Name, namespace+"::"); ok {
			fn := &ir.HostFunc{Builtin: *row, Library: row, Fallible: row.Effects&ir.Halts != 0}
			fn.Name, host.Funcs = short, append(host.Funcs, fn)
		}
	}
	return host
}
