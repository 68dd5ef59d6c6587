package matfile

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/tnverify/tnverify/cmd/verify/internal/matfile/internal/lex"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/fraction"
)

// decimal is the number ±digits·10^lastPlace, as written.
type decimal struct {
	negative bool
	// The digits, without leading zeros, on either side of the point.
	whole, fraction string
	lastPlace       int
}

const leastNormal = 0x1p-1022

func leadingDigits(text string) (digits, rest string) {
	n := 0
	for n < len(text) && text[n] >= '0' && text[n] <= '9' {
		n++
	}
	return text[:n], text[n:]
}

func cutSign(text string) (negative bool, rest string) {
	if text != "" && (text[0] == '-' || text[0] == '+') {
		return text[0] == '-', text[1:]
	}
	return false, text
}

func isInteger(text string) bool {
	_, text = cutSign(text)
	digits, rest := leadingDigits(text)
	return digits != "" && rest == ""
}

func isDecimal(text string) bool {
	_, rest, ok := scanDecimal(text)
	return ok && rest == ""
}

var precisionMark = lex.Pattern("^``?(-?\\d+\\.?\\d*)?")

// scanDecimal reads a number such as -1.5, 1.5e-3, 1.5D-3 or 1.5`20.*^-3 from the
// start of text.
func scanDecimal(text string) (d decimal, rest string, ok bool) {
	d.negative, rest = cutSign(text)
	whole, rest := leadingDigits(rest)
	fraction := ""
	if strings.HasPrefix(rest, ".") {
		fraction, rest = leadingDigits(rest[1:])
	}
	if whole == "" && fraction == "" {
		return d, text, false
	}
	if strings.HasPrefix(rest, "`") {
		rest = rest[len(precisionMark().FindString(rest)):]
	}
	exponent, rest := scanExponent(rest)
	d.whole, d.fraction, d.lastPlace = strings.TrimLeft(whole, "0"), fraction, exponent-len(fraction)
	if d.whole == "" {
		d.fraction = strings.TrimLeft(fraction, "0")
	}
	return d, rest, true
}

func scanExponent(text string) (exponent int, rest string) {
	if text == "" {
		return 0, text
	}
	rest, marked := strings.CutPrefix(text, "*^")
	if !marked && strings.IndexByte("eEdD", text[0]) >= 0 {
		rest, marked = text[1:], true
	}
	negative, rest := cutSign(rest)
	digits, rest := leadingDigits(rest)
	if !marked || digits == "" {
		return 0, text
	}
	// Out of range, ParseInt gives the largest value, which is past every limit.
	size, _ := strconv.ParseInt(digits, 10, 31)
	if negative {
		size = -size
	}
	return int(size), rest
}

// length is the number of significant digits.
func (d decimal) length() int { return len(d.whole) + len(d.fraction) }

// float64 returns the nearest double, or an infinity.
func (d decimal) float64() float64 {
	// ParseFloat can miscount more than 800 digits before the point.
	size, _ := strconv.ParseFloat("0."+d.whole+d.fraction+"e"+strconv.Itoa(d.length()+d.lastPlace), 64)
	if d.negative {
		return -size
	}
	return size
}

func (d decimal) rat() *big.Rat {
	const wordDigits, manyDigits = 19, 2000
	if d.length() <= wordDigits {
		return scaled(d.negative, appendDigits(appendDigits(0, d.whole), d.fraction), d.lastPlace, d.lastPlace)
	}
	digits, value := d.whole+d.fraction, new(big.Rat)
	if m := value.Num(); len(digits) > manyDigits {
		m.SetString(digits, 10)
	} else { // SetString reads a byte at a time, through an interface
		var word, base big.Int
		base.SetUint64(1e19)
		m.SetBits(make([]big.Word, 0, len(digits)/wordDigits+2))
		for at := (len(digits)-1)%wordDigits + 1; digits != ""; digits, at = digits[at:], wordDigits {
			m.Add(m.Mul(m, &base), word.SetUint64(appendDigits(0, digits[:at])))
		}
	}
	if d.lastPlace == 0 && !d.negative {
		return value
	}
	return fraction.Mul(value, scaled(d.negative, 1, d.lastPlace, d.lastPlace))
}

func appendDigits(m uint64, digits string) uint64 {
	for k := range len(digits) {
		m = 10*m + uint64(digits[k]-'0')
	}
	return m
}

// isWithin reports whether the places of all digits are, as powers of ten.
func (d decimal) isWithin(most int) bool {
	return d.length() == 0 || d.length()+d.lastPlace-1 <= most && -d.lastPlace <= most
}

func (r *reader) checkExponent(d decimal, text string) error {
	if most := r.Limits.Exponent; !d.isWithin(most) {
		return &exact.LimitError{Limit: exact.LimitExponent, Max: most, What: "the number " + lex.Quote(text)}
	}
	return nil
}

var hexFloat = lex.Pattern(`^[-+]?0[xX][0-9a-fA-F]\.?[0-9a-fA-F]{0,13}[pP][-+]?\d{1,4}$`)

// realCell returns nil if text is not one real number.
func (r *reader) realCell(text string) (*Cell, error) {
	d, rest, ok := scanDecimal(text)
	switch {
	case ok && rest == "":
		return r.decimalCell(d, text)
	case ok && rest[0] == '/' && isInteger(rest[1:]) && isInteger(text[:len(text)-len(rest)]):
		below, _, _ := scanDecimal(rest[1:])
		if below.length() == 0 {
			return nil, fmt.Errorf("%s: %w", lex.Quote(text), exact.ErrDivisionByZero)
		}
		if err := r.checkExponent(d, text); err != nil {
			return nil, err
		}
		if err := r.checkExponent(below, text); err != nil {
			return nil, err
		}
		return &Cell{Text: text, Rat: new(big.Rat).SetFrac(d.rat().Num(), below.rat().Num())}, nil
	case ok && hexFloat().MatchString(text):
		value, _ := new(big.Rat).SetString(text)
		return &Cell{Text: text, Rat: value, Binary: true}, nil
	}
	if special, ok := specialValue(text); ok {
		return &Cell{Text: text, Special: special}, nil
	}
	return nil, nil
}

func (r *reader) decimalCell(d decimal, text string) (*Cell, error) {
	if err := r.checkExponent(d, text); err != nil {
		return nil, err
	}
	cell := &Cell{Text: text, Digits: d.length(), LastPlace: d.lastPlace}
	if !r.AsFloat64 {
		cell.Rat = d.rat()
		return cell, nil
	}
	nearest := d.float64()
	cell.Rat = fromFloat64(nearest)
	if cell.Rat != nil && (d.length() == 0 || math.Abs(nearest) > leastNormal || d.couldPrint(cell.Rat)) {
		return cell, nil
	}
	// No double prints so. This is how float64impl's results past that range come back.
	cell.Rat, _ = new(big.Float).SetPrec(53).SetRat(d.rat()).Rat(nil)
	if !r.pastRange {
		r.pastRange = true
		r.Notef(token{}, "numbers such as %s are past the range of float64; they keep 53 bits and their exponents",
			lex.Quote(text))
	}
	return cell, nil
}

// couldPrint reports whether x is within a unit in the last place of d.
func (d decimal) couldPrint(x *big.Rat) bool { return isNear(d.rat(), x, d.lastPlace) }

// isNear reports whether |x - y| < 10^place.
func isNear(x, y *big.Rat, place int) bool {
	gap := new(big.Rat).Sub(x, y)
	return gap.Abs(gap).Cmp(scaled(false, 1, place, place)) < 0
}

func specialValue(text string) (Special, bool) {
	negative, rest := cutSign(text)
	if len(rest) > len("indeterminate") {
		return Finite, false
	}
	switch strings.ToLower(rest) {
	case "nan", "nan(ind)", "indeterminate":
		return NaN, true
	case "inf", "infinity", "∞":
		if negative {
			return NegInf, true
		}
		return PosInf, true
	}
	return Finite, false
}

var (
	// complexPair is Octave's and C++'s (1,2); imaginary ends 1+2i, (1+2j), 1 + 2*I and Julia's 1 + 2im.
	complexPair = lex.Pattern(`^\(([^,()]+),([^,()]+)\)$`)
	imaginary   = lex.Pattern(`^\(?(.*?)(?:\*?I|[ij]|im)\)?$`)
	partsOfSum  = lex.Pattern(`^(.*[^eEdD^\s]|.*[nN]|.*f)\s*([-+])\s*(.*)$`)
)

// complexParts splits text that is written like a complex number.
func complexParts(text string) (re, im string, ok bool) {
	if match := complexPair().FindStringSubmatch(text); match != nil {
		return strings.TrimSpace(match[1]), strings.TrimSpace(match[2]), true
	}
	match := imaginary().FindStringSubmatch(text)
	if match == nil || strings.HasPrefix(text, "(") != strings.HasSuffix(text, ")") {
		return "", "", false
	}
	if parts := partsOfSum().FindStringSubmatch(match[1]); parts != nil {
		return parts[1], parts[2] + parts[3], true
	}
	return "0", match[1], true
}

// plainCell returns nil if text is neither a real nor a complex number.
func (r *reader) plainCell(text string) (*Cell, error) {
	if cell, err := r.realCell(text); cell != nil || err != nil {
		return cell, err
	}
	reText, imText, ok := complexParts(text)
	if !ok {
		return nil, nil
	}
	if imText = strings.TrimSpace(imText); r.Results && strings.Trim(imText, "+-") == "" {
		imText += "1" // as in 2 + I; in a matrix, a lone i is a parameter
	}
	re, err := r.realCell(reText)
	if re == nil {
		return nil, err
	}
	im, err := r.realCell(imText)
	if im == nil {
		return nil, err
	}
	return joinParts(text, re, im), nil
}

func joinParts(text string, re, im *Cell) *Cell {
	cell := *re
	if im.Special != Finite || re.Special == Finite && re.Digits < im.Digits {
		cell = *im
	}
	if cell.Text = text; cell.Special == Finite {
		if cell.Rat = re.Rat; im.Rat.Sign() != 0 {
			cell.Imag = im.Rat
		}
	}
	return &cell
}

// numberCell returns nil if at is not a plain number.
func (r *reader) numberCell(at token) (*Cell, error) {
	cell, err := r.plainCell(at.Text)
	if cell != nil {
		cell.Line, cell.Column = at.Line, at.Column
		err = r.admit(cell)
	}
	if err != nil {
		return nil, r.Errorf(at, "%w", err)
	}
	return cell, nil
}

func (r *reader) admit(cell *Cell) error {
	switch {
	case r.Results:
	case cell.Special != Finite:
		return fmt.Errorf("%s is not a finite number", lex.Quote(cell.Text))
	case cell.Imag != nil:
		return fmt.Errorf("%s is complex; entries must be real", lex.Quote(cell.Text))
	}
	return nil
}

// notePrintedDoubles warns when the long decimals are all roundings of doubles and
// one differs from its double: the file's author probably meant the doubles.
func (r *reader) notePrintedDoubles(cells grid) {
	const doubleDigits, sample = 16, 1000
	if r.AsFloat64 || r.Rounded || r.Results {
		return
	}
	var inexact Cell
	seen := 0
	for cell := range decimals(cells) {
		if cell.Digits < doubleDigits {
			continue
		}
		if cell.Rat == nil {
			d, _, _ := scanDecimal(cell.Text)
			cell.Rat = d.rat()
		}
		nearest, isExact := cell.Rat.Float64()
		if math.IsInf(nearest, 0) || !isNear(cell.Rat, fromFloat64(nearest), cell.LastPlace) {
			return
		}
		if !isExact && inexact.Rat == nil {
			inexact = cell
		}
		if seen++; seen == sample {
			break
		}
	}
	if inexact.Rat != nil {
		r.Notef(inexact.token(), "numbers such as %s look like printed doubles; they are read exactly as written, "+
			"and --as-float64 reads the nearest doubles instead", lex.Quote(inexact.Text))
	}
}
