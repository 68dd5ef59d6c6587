package matfile

import (
	"slices"
	"strings"

	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/lex"
)

var (
	// commaDecimal matches 1,5 and 1.234,5, and grouped 1,234 and 1,234.5.
	commaDecimal = lex.Pattern(`^[-+]?(\d+|[1-9]\d{0,2}([.\x{a0}]\d{3})+),\d+([eEdD][-+]?\d+)?$`)
	commaGrouped = lex.Pattern(`^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`)
	pointGrouped = lex.Pattern(`^[-+]?[1-9]\d{0,2}(\.\d{3})+$`)
	spaceGrouped = lex.Pattern(`^[-+]?[1-9]\d{0,2}(\x{a0}\d{3})+([.,]\d+)?$`)
	// surelyFraction matches digits after a comma that nobody writes as an entry.
	surelyFraction = lex.Pattern(`^[-+]?\d+,(0\d|\d{7}|\d+[eEdD])`)
	longWord       = lex.Pattern(`\pL{4}`)
	spaceInNumber  = lex.Pattern(`(^|[^\d.,])\d{1,3}\x{a0}\d{3}($|\D)`)
)

// Verdicts on a line, besides a separator.
const (
	oneCell   rune = -1
	loneComma rune = -2 // 1,5: one number or two
)

// findSeparator lets the lines that look like numbers vote.
func (r *reader) findSeparator(content []token) (rune, error) {
	voters := slices.DeleteFunc(slices.Clone(content), func(line token) bool {
		return lex.StartsWithLetter(line.Text) || longWord().MatchString(line.Text[:min(len(line.Text), 80)])
	})
	if len(voters) == 0 {
		voters = content[len(content)-1:]
	}
	const enough = 10
	votes := map[rune]int{}
	var lone []token
	for _, line := range voters {
		vote := r.vote(line)
		if vote == loneComma {
			lone = append(lone, line.Trim())
		}
		if votes[vote]++; vote > 0 && votes[vote] == enough {
			break
		}
	}
	winner := slices.MaxFunc([]rune{';', ',', blanks}, func(a, b rune) int { return votes[a] - votes[b] })
	switch {
	case votes[winner] == 0 && len(lone) > 0:
		return r.settleLoneCommas(content, lone, votes[oneCell] > 0)
	case winner == blanks && r.isTabbed(voters):
		return '\t', nil
	case votes[winner] == 0:
		return blanks, nil
	}
	return winner, nil
}

func (r *reader) vote(line token) rune {
	if len(r.split(line, ';')) > 1 {
		return ';'
	}
	cells := r.split(line, blanks)
	if byComma := r.split(line, ','); len(byComma) > 1 || strings.HasSuffix(line.Text, ",") {
		for _, cell := range cells {
			inNumber := commaDecimal().MatchString(cell.Text) || len(cells) > 1 && commaGrouped().MatchString(cell.Text)
			if strings.Contains(cell.Text, ",") && !inNumber && len(r.split(cell, ',')) > 1 ||
				strings.HasSuffix(cell.Text, ",") || strings.HasPrefix(cell.Text, ",") {
				return ','
			}
		}
		if strings.Contains(line.Text, `"`) && len(cells) == 1 {
			return ','
		}
		if len(cells) == 1 {
			return loneComma
		}
	}
	if len(cells) > 1 {
		return blanks
	}
	return oneCell
}

// isTabbed reports whether single tabs separate the cells, so that two in a row
// mean an empty cell. Otherwise tabs only align.
func (r *reader) isTabbed(voters []token) bool {
	last := r.split(voters[len(voters)-1], '\t')
	if len(last) < 2 || slices.ContainsFunc(last, func(cell token) bool {
		return !lex.StartsWithLetter(cell.Text) && !spaceGrouped().MatchString(cell.Text) &&
			len(r.split(cell, blanks)) > 1
	}) {
		return false
	}
	alwaysDoubled := true
	for _, line := range voters {
		if strings.Count(line.Text, "\t") != len(last)-1 {
			return false
		}
		alwaysDoubled = alwaysDoubled && strings.Count(line.Text, "\t\t") >= len(r.split(line, blanks))-1
	}
	return !alwaysDoubled
}

// settleLoneCommas decides whether lines such as 1,5 hold one number or two.
func (r *reader) settleLoneCommas(content, lone []token, othersHaveNoComma bool) (rune, error) {
	const oneNumber, twoNumbers = ';', ','
	hasFraction := slices.ContainsFunc(lone, func(line token) bool { return surelyFraction().MatchString(line.Text) })
	hasCommaHeader := slices.ContainsFunc(content, func(line token) bool {
		return line.Line == lone[0].Line-1 && len(r.split(line, ',')) == 2
	})
	switch {
	case r.Layout.decimalComma == yes:
		return oneNumber, nil
	case r.Layout.decimalComma == no, hasCommaHeader:
		return twoNumbers, nil
	case r.Shape != Vector:
		if r.Shape == AnyMatrix && len(lone) != 2 {
			r.Notef(lone[0], "read %s as two entries; for one number, pass %s", lex.Quote(lone[0].Text),
				r.flag("decimal-comma"))
		}
		return twoNumbers, nil
	case len(lone) == 1 && !othersHaveNoComma && r.Length > 1:
		return twoNumbers, nil
	case othersHaveNoComma, hasFraction:
		return oneNumber, nil
	}
	return 0, r.Errorf(lone[0], "ambiguous: %s is one number with a decimal comma, or two entries; pass %s or %s",
		lex.Quote(lone[0].Text), r.flag("decimal-comma"), r.flag("decimal-point"))
}

// normalize rewrites the numbers in rows with a decimal point and no grouping.
func (r *reader) normalize(rows [][]token, separator rune) error {
	if r.knownPlain = r.Layout.decimalComma != yes && r.allPlain(rows); r.knownPlain {
		return nil
	}
	commas, err := r.usesDecimalCommas(rows, separator)
	if err != nil {
		return err
	}
	for _, row := range rows {
		for j, cell := range row {
			if row[j].Text, err = r.withDecimalPoint(cell, commas); err != nil {
				return err
			}
			if strings.HasPrefix(cell.Text, "(") && ledgerNegative().MatchString(row[j].Text) {
				return r.Errorf(cell,
					"ambiguous: spreadsheets write a negative number as %s; use a minus sign, "+
						"or remove the parentheses", lex.Quote(cell.Text))
			}
			if isNumericSum(row[j].Text) {
				return r.Errorf(cell,
					"%s is not a number: a separator, an entry or an exponent's e seems to be missing; "+
						"if it is a formula, put it in parentheses", lex.Quote(cell.Text))
			}
		}
	}
	return nil
}

func (r *reader) usesDecimalCommas(rows [][]token, separator rune) (bool, error) {
	if r.Layout.decimalComma != detect {
		return r.Layout.decimalComma == yes, nil
	}
	var doubtful []token
	for _, row := range rows {
		for _, cell := range row {
			if !strings.Contains(cell.Text, ",") {
				continue
			}
			decimal, grouped := commaDecimal().MatchString(cell.Text), commaGrouped().MatchString(cell.Text)
			switch {
			case decimal && len(rows) == 1 && separator == ';' && r.Shape == AnyMatrix:
				return false, r.Errorf(cell,
					"ambiguous: one row with decimal commas, or rows that end at semicolons; pass %s, "+
						"or put the matrix in [ ]", r.flag("decimal-comma"))
			case decimal && grouped:
				doubtful = append(doubtful, cell)
			case decimal, grouped:
				return decimal, nil
			}
		}
	}
	// Spreadsheets separate by semicolons exactly where the comma is the decimal mark.
	if len(doubtful) == 0 || separator == ';' && len(rows[0]) > 1 {
		return len(doubtful) > 0, nil
	}
	return false, r.Errorf(doubtful[0],
		"ambiguous: the comma in %s is a decimal mark, or groups thousands; pass %s or %s",
		lex.Quote(doubtful[0].Text), r.flag("decimal-comma"), r.flag("decimal-point"))
}

func (r *reader) withDecimalPoint(cell token, decimalCommas bool) (string, error) {
	text := cell.Text
	if strings.ContainsRune(text, lex.GroupSpace) && spaceGrouped().MatchString(text) {
		text = strings.ReplaceAll(text, string(lex.GroupSpace), "")
	}
	switch {
	case !decimalCommas && strings.Contains(text, ",") && commaGrouped().MatchString(text):
		return strings.ReplaceAll(text, ",", ""), nil
	case !decimalCommas:
		return text, nil
	case commaDecimal().MatchString(text), pointGrouped().MatchString(text) && r.Layout.decimalComma == yes:
		return strings.Replace(strings.ReplaceAll(text, ".", ""), ",", ".", 1), nil
	case pointGrouped().MatchString(text):
		return "", r.Errorf(cell, "ambiguous: %s has a point, and other numbers have decimal commas; "+
			"if the point groups thousands, pass %s", lex.Quote(text), r.flag("decimal-comma"))
	case strings.Contains(text, "."):
		return "", r.Errorf(cell, "%s has a decimal point, and other numbers have decimal commas", lex.Quote(text))
	}
	return text, nil
}

var ledgerNegative = lex.Pattern(`^\(\s*[\d.]+([eE][-+]?\d+)?\s*\)$`)

var date = lex.Pattern(`^\d+/\d+/\d+$`)

// isNumericSum matches 1-2, 1 - 2, 2024-01-02, 1/2/2024 and Fortran's 1.5-103, which
// are valid formulas and almost never meant as such.
func isNumericSum(text string) bool {
	terms := 0
	for rest := text; rest != ""; terms++ {
		if terms > 0 {
			if rest[0] != '+' && rest[0] != '-' {
				return rest[0] == '/' && strings.Count(text, "/") == 2 && date().MatchString(text)
			}
			rest = strings.TrimLeftFunc(rest[1:], lex.IsBlank)
		}
		_, after, ok := scanDecimal(rest)
		if !ok {
			return false
		}
		rest = strings.TrimLeftFunc(after, lex.IsBlank)
	}
	return terms > 1
}
