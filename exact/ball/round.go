package ball

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/tnverify/tnverify/exact"
)

const log2of10 = math.Ln10 / math.Ln2

// Decimal is a rounded number, ±d.ddd × 10^Exponent.
type Decimal struct {
	Negative bool
	// Digits are the significant digits, trailing zeros included. Zero is "0".
	Digits   string
	Exponent int
}

// Scientific writes d as in -1.250e-7, and zero as 0.
func (d Decimal) Scientific() string {
	if d.Digits == "" || d.Digits == "0" {
		return "0"
	}
	return d.pointAfter(d.Digits, 1) + "e" + strconv.Itoa(d.Exponent)
}

// String writes d without an exponent, as in 12.50 or 0.001250, where that
// invents no digit and needs few zeros. Otherwise it is [Decimal.Scientific].
func (d Decimal) String() string {
	if d.Exponent < -4 || d.Exponent >= len(d.Digits) {
		return d.Scientific()
	}
	return d.pointAfter(strings.Repeat("0", max(-d.Exponent, 0))+d.Digits, max(d.Exponent, 0)+1)
}

// Rat returns the value of d. Digits that are no number count as zero.
func (d Decimal) Rat() *big.Rat {
	num, ok := new(big.Int).SetString(d.Digits, 10)
	if !ok {
		return new(big.Rat)
	}
	if d.Negative {
		num.Neg(num)
	}
	shift := d.Exponent - len(d.Digits) + 1
	return new(big.Rat).SetFrac(num.Mul(num, powerOfTen(max(shift, 0))), powerOfTen(max(-shift, 0)))
}

func (d Decimal) pointAfter(digits string, n int) string {
	if n < len(digits) {
		digits = digits[:n] + "." + digits[n:]
	}
	if d.Negative {
		return "-" + digits
	}
	return digits
}

// Round returns r correctly rounded to that many significant digits, or to one
// if that is more. Ties go to the even digit.
func Round(r *big.Rat, digits int) Decimal {
	if r == nil {
		r = new(big.Rat)
	}
	return roundQuotient(r.Num(), r.Denom(), digits)
}

func roundFloat(x *big.Float, digits int) Decimal {
	shift := int(x.MinPrec()) - exponent(x)
	num, _ := new(big.Float).SetMantExp(x, shift).Int(nil)
	den := big.NewInt(1)
	return roundQuotient(num.Lsh(num, uint(max(-shift, 0))), den.Lsh(den, uint(max(shift, 0))), digits)
}

func roundQuotient(num, den *big.Int, digits int) Decimal {
	if num.Sign() == 0 {
		return Decimal{Digits: "0"}
	}
	digits = max(digits, 1)
	// This is at most the decimal exponent, so the quotient has enough digits.
	exp := int(math.Floor(float64(num.BitLen()-den.BitLen()-1)/log2of10)) - 1
	n, d := new(big.Int).Abs(num), new(big.Int).Set(den)
	if shift := digits - exp; shift >= 0 {
		n.Mul(n, powerOfTen(shift))
	} else {
		d.Mul(d, powerOfTen(-shift))
	}
	quotient, remainder := n.QuoRem(n, d, new(big.Int))
	text := quotient.String()
	exp += len(text) - digits - 1
	kept, next := text[:digits], text[digits]
	beyondTie := remainder.Sign() != 0 || strings.Trim(text[digits+1:], "0") != ""
	if next > '5' || next == '5' && (beyondTie || (kept[digits-1]-'0')%2 == 1) {
		quotient.SetString(kept, 10)
		kept = quotient.Add(quotient, big.NewInt(1)).String()
		exp += len(kept) - digits
	}
	return Decimal{Negative: num.Sign() < 0, Digits: kept[:digits], Exponent: exp}
}

// smallPowers keeps powers of ten, which nobody may change.
var smallPowers [1024]atomic.Pointer[big.Int]

func powerOfTen(n int) *big.Int {
	if n >= len(smallPowers) {
		return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil)
	}
	if smallPowers[n].Load() == nil {
		smallPowers[n].Store(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil))
	}
	return smallPowers[n].Load()
}

// roundAtOnce is a fast path of [Ball.Decimal], for a narrow ball that is near neither a tie nor a
// power of ten. There one scaling shows the digits, where rounding both ends takes two divisions.
func (b Ball) roundAtOnce(digits int) (Decimal, bool) {
	const spare = 64
	if b.IsZero() || b.Accuracy() < 2 || digits < 1 {
		return Decimal{}, false
	}
	size := above(b.mid)
	exp := int(math.Floor((math.Log2(size.frac) + float64(size.exp)) / log2of10))
	shift, work := digits-1-exp, Field{prec: Bits(digits) + spare}
	scale := Ball{mid: new(big.Float).SetInt(powerOfTen(max(shift, -shift)))}
	var y Ball
	if shift >= 0 {
		y = work.mul(b, scale)
	} else {
		y = work.quo(b, scale)
	}
	// Any integer serves as the guess. If all of y is within 1/2 of it, it is the rounding.
	guess, _ := newFloat(work.prec).Add(y.mid, big.NewFloat(math.Copysign(0.5, float64(y.mid.Sign())))).Int(nil)
	gap, slack := sum(y.mid, new(big.Float).SetInt(guess.Neg(guess)), spare)
	if !above(gap).add(slack).add(y.rad).less(powerOfTwo(-1)) ||
		guess.CmpAbs(powerOfTen(digits-1)) <= 0 || guess.CmpAbs(powerOfTen(digits)) >= 0 {
		return Decimal{}, false
	}
	return Decimal{Negative: y.mid.Sign() < 0, Digits: guess.Abs(guess).String(), Exponent: exp}, true
}

// Decimal returns the number correctly rounded, as by [Round]. It fails with
// [exact.ErrPrecision] if the numbers in b do not all round alike.
func (b Ball) Decimal(digits int) (Decimal, error) {
	if b.rat != nil {
		return Round(b.rat, digits), nil
	}
	if d, ok := b.roundAtOnce(digits); ok {
		return d, nil
	}
	if _, err := b.Sign(); err != nil {
		return Decimal{}, err
	}
	lo, hi := b.Bounds()
	d := roundFloat(lo, digits)
	if !b.IsExact() && d != roundFloat(hi, digits) {
		return Decimal{}, fmt.Errorf("rounding to %d digits: %w", digits, exact.ErrPrecision)
	}
	return d, nil
}

// Float64 returns the nearest float64, with ties to even: a subnormal number,
// a signed zero or an infinity where IEEE 754 rounds so. It fails with
// [exact.ErrPrecision] if the numbers in b do not all round alike.
func (b Ball) Float64() (float64, error) {
	if b.rat != nil {
		x, _ := b.rat.Float64()
		return x, nil
	}
	if sign, err := b.Sign(); err != nil || sign == 0 {
		return 0, err
	}
	lo, hi := b.Bounds()
	x, _ := lo.Float64()
	if y, _ := hi.Float64(); x != y {
		return 0, fmt.Errorf("rounding to float64: %w", exact.ErrPrecision)
	}
	return x, nil
}

// String writes an exact number as a fraction, and any other as an enclosure
// such as [1.4142135623730950488 +/- 1.7e-21].
func (b Ball) String() string {
	if r, ok := b.Rat(); ok {
		return r.RatString()
	}
	mid, rad := b.center(), b.rad
	digits := int(float64(min(exponent(mid)-rad.exp, int(mid.Prec()))) / log2of10)
	shown := roundFloat(mid, digits)
	bound, _ := rad.float().Rat(nil)
	printed := shown.Rat()
	center, _ := mid.Rat(nil)
	bound.Add(bound, printed.Abs(printed.Sub(printed, center)))
	// Rounding to two digits takes away less than a twentieth.
	return fmt.Sprintf("[%s +/- %s]", shown, Round(bound.Mul(bound, big.NewRat(106, 100)), 2).Scientific())
}

// approximately writes x for a message, quickly whatever its exponent.
func approximately(x *big.Float) string {
	if exp := exponent(x); max(exp, -exp) > 1000 {
		return fmt.Sprintf("%se%.0f", strconv.Itoa(x.Sign()), float64(exp)/log2of10)
	}
	return x.Text('g', 6)
}
