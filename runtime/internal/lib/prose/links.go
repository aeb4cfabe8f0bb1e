package prose

import (
	"iter"
	"regexp"
	"strings"
	"sync"

	"github.com/rillc/rillc/runtime/internal/core"
)

// linkPattern has a group for a URL's scheme, one for the @ of an address, and one for the end of a
// bare host's name. Names are in Latin letters, so that text of another script may touch them.
var linkPattern = sync.OnceValue(func() *regexp.Regexp {
	const (
		letters = `\p{Latin}\d`
		labels  = `(?:[` + letters + `][` + letters + `-]*\.)+`
		ending  = `(?:xn--[a-z\d-]+|\p{Latin}{2,})`
		rest    = `[^\s\pZ\pC<>"` + "`" + `“”«»，。、；！？（）「」]`
	)
	return regexp.MustCompile(`(\b(?i:https?|ftps?)://)` + rest + `+` +
		`|[` + letters + `_][` + letters + `_.%+'=-]*(@)` + labels + ending +
		`|` + labels + `(` + ending + `)(?::\d{1,5})?(?:[/?#]` + rest + `*)?`)
})

// topLevel has the top-level domains that make a name without a scheme count as a host. It lacks md, py, rs
// and sh, which more often end the name of a file.
const topLevel = " com org net edu gov mil int info biz name pro aero asia coop museum shop app dev xyz tech blog cloud online site " +
	"ac ad ae af ag ai al am ao aq ar as at au aw ax az ba bb bd be bf bg bh bi bj bm bn bo br bs bt bw by bz " +
	"ca cc cd cf cg ch ci ck cl cm cn co cr cu cv cw cx cy cz de dj dk dm do dz ec ee eg er es et eu fi fj fk fm fo fr " +
	"ga gd ge gf gg gh gi gl gm gn gp gq gr gs gt gu gw gy hk hm hn hr ht hu id ie il im in io iq ir is it je jm jo jp " +
	"ke kg kh ki km kn kp kr kw ky kz la lb lc li lk lr ls lt lu lv ly ma mc me mg mh mk ml mm mn mo mp mq mr ms mt mu " +
	"mv mw mx my mz na nc ne nf ng ni nl no np nr nu nz om pa pe pf pg ph pk pl pm pn pr ps pt pw qa re ro ru rw " +
	"sa sb sc sd se sg si sk sl sm sn so sr ss st su sv sx sy sz tc td tf tg th tj tk tl tm tn to tr tt tv tw tz " +
	"ua ug uk us uy uz va vc ve vg vi vn vu wf ws ye yt za zm zw "

// links yields each URL or e-mail address in a text, and whether it is an address. A bare host gets http://
// before it.
func links(text string) iter.Seq2[string, bool] {
	return func(yield func(string, bool) bool) {
		for _, at := range linkPattern().FindAllStringSubmatchIndex(text, -1) {
			link, isAddress := text[at[0]:at[1]], at[4] >= 0
			switch {
			case at[2] >= 0:
				link = trimLink(link)
				if len(link) <= at[3]-at[2] {
					continue
				}
			case isAddress:
			case isHost(text[:at[0]], link, text[at[6]:at[7]], text[at[7]:]):
				link = "http://" + trimLink(link)
			default:
				continue
			}
			if !yield(link, isAddress) {
				return
			}
		}
	}
}

// isHost tells a bare host from a file, a part of a path, and two sentences with no space between them.
func isHost(before, link, ending, after string) bool {
	if strings.TrimRight(before, `/\@_`) != before || strings.TrimLeft(after, "_@(0123456789") != after {
		return false
	}
	lower := strings.ToLower(ending)
	if ending != lower && ending != strings.ToUpper(ending) {
		return false
	}
	return strings.Contains(topLevel, " "+lower+" ") || strings.HasPrefix(lower, "xn--") || strings.HasPrefix(strings.ToLower(link), "www.") ||
		strings.Contains(" md py rs sh ", " "+lower+" ") && strings.HasPrefix(after, "/")
}

// trimLink ends a link at a bracket that it did not open, and leaves out the punctuation of its sentence.
func trimLink(link string) string {
	var open [3]int
	for at, c := range link {
		if kind := strings.IndexRune("([{", c); kind >= 0 {
			open[kind]++
		} else if kind := strings.IndexRune(")]}", c); kind >= 0 {
			open[kind]--
			if open[kind] < 0 {
				link = link[:at]
				break
			}
		}
	}
	return strings.TrimRight(link, ".,;:!?'’*([{…")
}

func extract(t core.Thread, text core.Value, addresses bool) (core.Value, *core.Halt) {
	return listOf(t, func(yield func(string) bool) {
		// No link has a space, and every link has a dot or a colon inside. So the slow pattern sees few words.
		for word := range strings.FieldsFuncSeq(text.Text(), isSpace) {
			if !strings.ContainsAny(strings.TrimRight(word, ".:"), ".:") {
				continue
			}
			for link, isAddress := range links(word) {
				if isAddress == addresses && !yield(link) {
					return
				}
			}
		}
	})
}

// ExtractURLs is `text::extract_urls`.
func ExtractURLs(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	return extract(t, text, false)
}

// ExtractEmails is `text::extract_emails`.
func ExtractEmails(t core.Thread, text core.Value) (core.Value, *core.Halt) {
	return extract(t, text, true)
}
