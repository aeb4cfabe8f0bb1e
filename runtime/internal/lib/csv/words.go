package csv

import (
	"slices"
	"strings"
	"unicode"
)

// A vocabulary is a set of lower-case words, with a space before and after each. It is a constant so that a
// binary builds nothing when it starts.
type vocabulary string

func (v vocabulary) has(word string) bool {
	return word != "" && strings.Contains(string(v), " "+word+" ")
}

const (
	// columnWords are common as the names of columns, and rare as values.
	columnWords vocabulary = " id name date day time year month amount price cost quantity qty units count number value balance currency" +
		" description note notes memo comment details reference payee account category type status item product sku code tags" +
		" customer email phone address city country region age role department first last surname town state zip company team" +
		" label score question answer url" +
		" datum buchungstag betrag währung verwendungszweck menge preis libellé montant nom prix fecha importe concepto nombre" +
		" data valor descrição importo descrizione bedrag omschrijving naam dato beløb belopp kwota "
	titleWords vocabulary = " report list export statement summary overview table sheet history "

	// totalsWords mark a row of totals, but may also be in a name, such as that of a firm.
	totalsWords vocabulary = " total totals sum summe gesamt totalt totale totali totaal totaux totales totais somme suma soma summa" +
		" razem celkem yhteensä toplam összesen итого всего "
	// certainWords are in no name.
	certainWords vocabulary = " subtotal subtotals grandtotal subtotaal subtotale zwischensumme gesamtsumme gesamtbetrag endsumme insgesamt "
	// qualifiers make a word of totals certain, as in "Grand total" and "Total (2 rows)".
	qualifiers vocabulary = " grand sub sous général general rows records items entries lines transactions "
	// weakWords mark a row of totals only if its cell has no others, and its sums agree.
	weakWords vocabulary = " all overall net closing ending final balance saldo "

	// balanceWords and statisticsWords label the lines of a summary that are no sums.
	balanceWords    vocabulary = " opening initial beginning starting closing ending final balance saldo kontostand anfangssaldo endsaldo solde "
	statisticsWords vocabulary = " average avg mean median count minimum maximum durchschnitt mittelwert moyenne "
)

// unspacedTotals are the words for totals in scripts that have no spaces.
var unspacedTotals = [...]string{"合计", "合計", "总计", "總計", "小计", "小計", "합계"}

func wordsOf(cell string) []string {
	return strings.FieldsFunc(strings.ToLower(cell), func(c rune) bool { return !unicode.IsLetter(c) })
}

// isColumnName tells whether a cell is a usual name of a column, such as "Amount" or "Posting date".
func isColumnName(cell string) bool {
	if len(cell) > longestLabel || hasDigit(cell) || strings.ContainsAny(cell, ",;\t|") {
		return false
	}
	words := wordsOf(cell)
	return len(words) > 0 && len(words) <= 2 && columnWords.has(words[len(words)-1])
}

// isKey tells whether a cell is written as programs name a field, in one lower-case word.
func isKey(cell string) bool {
	return cell != "" && !strings.ContainsFunc(cell, func(c rune) bool { return !unicode.IsLower(c) && c != '_' })
}

// readsAsTitle tells whether a text says more than the name of a column would.
func readsAsTitle(text string) bool {
	words := wordsOf(text)
	return len(strings.Fields(text)) > 2 || len(words) > 0 && hasDigit(text) || strings.Contains(text, ": ") ||
		slices.ContainsFunc(words, titleWords.has)
}

// wording is how strongly a cell says that its row holds totals.
type wording int

const (
	unworded     wording = iota
	mentioned            // "Total Wine", "Balance"
	labelled             // "Account total", "Total for March"
	plainlyTotal         // "Total"
	surelyTotal          // "Subtotal", "Total (2 rows)"
)

// longestLabel is the most bytes of a cell that is taken for a name or a label rather than for prose.
const longestLabel = 80

func wordingOf(cell string) wording {
	if len(cell) > longestLabel {
		return unworded
	}
	if slices.ContainsFunc(unspacedTotals[:], func(word string) bool { return strings.Contains(cell, word) }) {
		return labelled
	}
	words := wordsOf(cell)
	at := slices.IndexFunc(words, totalsWords.has)
	switch {
	case slices.ContainsFunc(words, certainWords.has):
		return surelyTotal
	case at < 0 && len(words) > 0 && !slices.ContainsFunc(words, func(word string) bool { return !weakWords.has(word) }):
		return mentioned
	case at < 0:
		return unworded
	case len(words) == 1:
		return plainlyTotal
	case len(words) == 2 && qualifiers.has(words[1-at]):
		return surelyTotal
	case at == len(words)-1 || words[at+1] == "for" || words[at+1] == "of" || columnWords.has(words[at+1]):
		return labelled
	}
	return mentioned
}

// lower is the bit that makes an ASCII letter lower case.
const lower = 0x20

// hasBytesOfLabel is the test of hasEndOfLabel on the first and the last byte alone.
func hasBytesOfLabel(cell string) bool {
	if len(cell) < 3 || cell[0]-'0' <= 9 {
		return false
	}
	first, last := cell[0]|lower, cell[len(cell)-1]|lower
	return first == 't' || first == 's' || first == 'g' || first == 'z' || last == 'l' || last == ':'
}

// hasEndOfLabel tells whether a cell that passed hasBytesOfLabel starts or ends like the most usual words of
// totals. The two spare nearly every row the cost of wordingOf.
func hasEndOfLabel(cell string) bool {
	if last := cell[len(cell)-1]; last == ':' || last|lower == 'l' && startsWith(cell[max(len(cell)-len("total"), 0):], "total") {
		return true
	}
	switch cell[0] | lower {
	case 't':
		return startsWith(cell, "tot")
	case 's':
		return cell[1]|lower == 'u' && (startsWith(cell, "sum") && !startsWith(cell, "summer") ||
			startsWith(cell, "subt") || startsWith(cell, "sub ") || startsWith(cell, "sub-"))
	case 'g':
		return startsWith(cell, "grand") || startsWith(cell, "gesamt")
	}
	return cell[0]|lower == 'z' && startsWith(cell, "zwi")
}

// startsWith tells whether a cell starts with a lower-case ASCII prefix, in any case.
func startsWith(cell, prefix string) bool {
	return len(cell) >= len(prefix) && strings.EqualFold(cell[:len(prefix)], prefix)
}
