// Package hints says what to write in rill for the functions and methods of other languages, such as toFixed.
// The compiler adds a hint to its message where it can tell that a name is unknown, and the runtime adds one
// where that shows only when the script runs.
package hints

import "strings"

// Instead returns advice on what to write for a name that rill lacks, or "" if it has none. The name's case
// and underscores are ignored.
func Instead(name string) string {
	name = strings.ToLower(strings.ReplaceAll(name, "_", ""))
	for line := range strings.Lines(table) {
		names, hint, _ := strings.Cut(line, "= ")
		if strings.Contains(" "+names, " "+name+" ") && name != "" {
			return "write " + strings.TrimSpace(hint)
		}
	}
	return ""
}

// table has a line for each hint: the names, an equals sign, and what to write. It is text and not a map, so
// that it costs a binary no time at start-up. Functions that rill does have are listed too, for a script that
// calls one as a method.
const table = `round = round($x), or round($x, places)
fixed tofixed = fixed($x, places)
floor trunc int = floor($x), which rounds down; text needs -> number first
ceil ceiling = ceil($x)
abs fabs = abs($x)
sqrt = sqrt($x)
pow power = pow($x, $y)
ln log = ln($x) for the natural logarithm
log10 = ln($x) / ln(10)
log2 = ln($x) / ln(2)
exp = exp($x)
sum sumby fsum = $items -> sum, or $items -> sum({ $.amount })
avg average mean = sum($items) / $items.len
min minby = $items -> min, or $items -> min({ key }); for two values, min(list[$a, $b])
max maxby = $items -> max, or $items -> max({ key }); for two values, max(list[$a, $b])
groupby group = $items -> group_by({ key })
countby counter tally valuecounts = $items -> count_by({ key })
indexby keyby = $items -> index_by({ key })
unique uniq uniqby distinct dedupe set = $items -> unique, or $items -> unique({ key })
flatten flat = $items -> flatten
flatmap = $items -> seq({ … }) -> flatten
zip = zip($a, $b)
todict fromentries = $pairs -> to_dict
find = $items -> find({ test }), or $text.index_of($part)
some any = $items -> some({ test })
every all = $items -> every({ test })
put = put($collection, key, value)
remove delete del pop = remove($collection, key), which gives a new collection
map each foreach collect = $items -> seq({ … }), or $items -> lazy::map({ … }) for a stream
filter select where = $items -> filter({ test })
fold reduce inject = $items -> fold(seed, { $@ + $ })
sort sorted sortby tosorted orderby = $items -> sort, or $items -> sort({ key })
sortdescending sortdesc orderbydescending = $items -> sort_descending, or $items -> sort_descending({ key })
deepmerge mergedeep = merge($a, $b)
take = $items -> take(n)
skip drop = $items -> skip(n)
batch chunk = $items -> batch(n)
enumerate = $items -> enumerate
slice substring substr = $value -> slice<start:stop>
push append concat extend = list[...$items, $item], or list[...$a, ...$b]
length size = $value.len
includes = $items.has($item), or $text.contains($part)
tostring = $value -> string
parsefloat parseint tonumber float = $text -> number
touppercase toupper = $text.upper
tolowercase tolower = $text.lower
strip = $text.trim
stringify dumps = json::compact($value)
loads = json::parse($text)
safeload parseyaml = yaml::parse($text)
btoa b64encode = base64::encode($text)
atob b64decode = base64::decode($text)
encodeuricomponent urlencode quote = url::encode($text)
decodeuricomponent urldecode unquote = url::decode($text)
readcsv parsecsv dictreader = csv::parse($text)
tocsv dictwriter = csv::format($rows)
`
