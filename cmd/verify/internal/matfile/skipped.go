package matfile

import (
	"slices"
	"strings"

	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/lex"
	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/paste"
	"github.com/tnverify/tnverify/exact/expr"
)

// noteSkipped reports a title or a header, and keeps it for checkSkipped.
func (r *reader) noteSkipped(what string, row []token) {
	line := row[0].With(joined(row))
	r.Notef(line, "skipped the %s %s", what, lex.Quote(line.Text))
	if what == "header" && len(row) > 1 {
		line.Text = strings.TrimRight(line.Text, "+-*") // as in the names "x+, x-"
	}
	if what != "header" || r.Layout.header != yes {
		r.skipped = append(r.skipped, line)
	}
}

var (
	// scaleWords matches a title that states a factor, or that leads into the matrix as "inverse of" does.
	scaleWords = lex.Pattern(`(?i)\b(scal\w*|factor|units?)( is | by | of |\s*[:=]\s*)\$?[-+]?\.?\d` +
		`|\b(scal\w*|factor|units?) (0?\.\d|[\d.]+e[-+]?\d|10[0^])` +
		`|\b(times|multipl\w*|divid\w*)( by)?[\s:=]*\$?[-+]?\.?\d` +
		`|((^|[^\pL\d])x|[×*·/]|\\times|\\cdot)\s*(10\s*(\^|\*\*|[⁻⁰¹²³⁴-⁹])|1(\.0*)?e[-+]?\d)|[(\[] ?[x×*/] ?\d` +
		`|\bin (thousand|million|hundred|percent)` +
		`|\b((inverse|transpose|negative|square|root|power|half) of|times|twice|minus)$`)
	// A title may describe the entries, as "Inverse of the Hilbert matrix" does. It acts on them if it names
	// an operation and points at them, gives an order, or is only a function's name or an amount.
	operationWord = lex.Pattern(`(?i)\b(hal(f|ve)|third|quarter|tenth|twice|thrice|double the|triple|times|minus|plus` +
		`|negat(e|ed|ive of)|inver(se|t)|reciprocal|transpos|multipl[yi]|divid|subtract|add |scaled|squared|square of` +
		`|root|power|log(arithm)?s? of|exp(onential)? of|percent|revers)`)
	pointer = lex.Pattern(`(?i)\b(this|these|below|following|follows|next|(each|every|all)( of)?( the)? ` +
		`(entr|value|number|element))`)
	order = lex.Pattern(`(?i)^((please|now|then|first) )?((multiply|divide|subtract|negate|halve|invert|take)\b` +
		`|(add|scale|transpose|square|double) (\d|it\b|the |by ))|\b(must|should|to) be (\w+ed|read by col)` +
		`|^(half( of)?|twice|thrice|minus|(\w+ )?times|one \w+ of)( the)?( matrix| entries| values)?:?$` +
		`|^(inv|pinv|expm|logm|sqrtm)$|\b(factor|denominator|multiplier|divisor)s?:? (is |of )?-?\d+/\d` +
		`|\bcommon (factor|denominator|scale)\b`)
	// definition matches "x = 2" and R's "x <- 2", and declaration what only makes x a symbol.
	definition  = lex.Pattern(`(\pL[\pL\w]*(?:\s*,\s*\pL[\pL\w]*)*)\s*(?::?=|<-)\s*([^=\s].*?)(?:[;,]|$)`)
	declaration = lex.Pattern(`^[\w.]*(symbols|Symbol|sym|var)\(\s*['"]\pL`)
)

func mayChangeValues(title string) bool {
	return paste.IsUnfinished(title) || scaleWords().MatchString(title) || order().MatchString(title) ||
		operationWord().MatchString(title) && pointer().MatchString(title)
}

// checkSkipped refuses a skipped line that could change the values: code that goes
// on below it, a scale factor, an operation in words, or the value of a name that the entries use.
func (r *reader) checkSkipped(cells grid) error {
	for _, line := range r.skipped {
		if mayChangeValues(line.Text) {
			return r.withSkipHint(r.Errorf(line, "%s may change the values, so it is not skipped",
				lex.Quote(line.Text)), line)
		}
		for _, match := range definition().FindAllStringSubmatch(line.Text, -1) {
			for name := range strings.SplitSeq(match[1], ",") {
				name = expr.CanonicalName(strings.TrimSpace(name))
				if !declaration().MatchString(match[2]) && !r.isDeclared(name) && uses(cells, name) {
					return r.Errorf(line,
						"%s gives %s a value, and the entries use it; give it with --set %[2]s=VALUE, "+
							"or pass --symbols %[2]s",
						lex.Quote(line.Text), name)
				}
			}
		}
	}
	return nil
}

func uses(cells grid, name string) bool {
	return slices.ContainsFunc(formulas(cells), func(cell *Cell) bool {
		return name == "pi" && strings.Contains(cell.Text, name) ||
			slices.ContainsFunc(cell.Formula.Free(), func(use *expr.Node) bool { return use.Name == name })
	})
}
