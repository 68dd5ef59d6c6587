package wide

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"strconv"
	"strings"
)

// exactTextExp is the largest exponent printed by big.Float's exact conversion,
// whose time is quadratic in the exponent.
const exactTextExp = 1 << 12

// String returns x in decimal, with enough digits to identify it.
func (x Float) String() string {
	if value, exact := x.Float64(); exact && x.exp > -halfBias {
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
	return x.Text(17)
}

// Text returns x in the form -d.ddde+dd, rounded to nearest at the given number
// of significant digits (at least one).
func (x Float) Text(digits int) string {
	decimals := max(digits, 1) - 1
	if x.IsNaN() {
		return "NaN"
	}
	if text, ok := x.shortText(decimals); ok {
		return text
	}
	if max(x.exp, -x.exp) <= max(exactTextExp, digits) {
		return x.Big().Text('e', decimals)
	}
	// Divide out a power of ten, at rising precision until both ends of an
	// enclosure print alike. That ends, because x has far more digits than are
	// asked for and so is not a tie.
	tens := int(float64(x.exp) * math.Log10(2))
	for precision := uint(4*decimals + 128); precision < 1<<31; precision *= 2 {
		scaled := timesPowerOfTen(x.Big(), -tens, precision)
		radius := new(big.Float).SetMantExp(scaled, 40-int(precision))
		low := new(big.Float).Sub(scaled, radius).Text('e', decimals)
		if low == scaled.Add(scaled, radius).Text('e', decimals) {
			return shiftExponent(low, tens)
		}
		if max(x.exp, -x.exp) <= int(precision) {
			break // the exact conversion is now as cheap
		}
	}
	return x.Big().Text('e', decimals)
}

// long is (hi·2^64 + lo) × 2^(exp-128), where hi has its top bit set.
type long struct {
	hi, lo uint64
	exp    int
}

// mul has a relative error below 2^-124.
func (x long) mul(y long) long {
	hi, lo := bits.Mul64(x.hi, y.hi)
	left, _ := bits.Mul64(x.hi, y.lo)
	right, _ := bits.Mul64(x.lo, y.hi)
	lo, carry := bits.Add64(lo, left, 0)
	lo, another := bits.Add64(lo, right, 0)
	if hi += carry + another; hi>>63 == 0 {
		return long{hi<<1 | lo>>63, lo << 1, x.exp + y.exp - 1}
	}
	return long{hi, lo, x.exp + y.exp}
}

// shortText is a fast path of Text for up to 17 digits. It declines near a tie.
func (x Float) shortText(decimals int) (string, bool) {
	if x.IsZero() || decimals > 16 {
		return "", false
	}
	// The first estimate is the exponent of the first digit, or one less. Too many digits call for the next.
	for tens := int(math.Floor(float64(x.exp-1)*math.Log10(2) - 1e-6)); ; tens++ {
		power, square := decimals-tens, long{10 << 60, 0, 4}
		if power < 0 {
			power, square = -power, long{0xcccccccccccccccc, 0xcccccccccccccccd, -3}
		}
		// There are under 2^29 errors of 2^-124, so a result below 2^60 is off by under 2^-35.
		scaled := long{uint64(math.Abs(x.frac)*(1<<53)) << 11, 0, x.exp}
		for ; power > 0; power, square = power>>1, square.mul(square) {
			if power&1 == 1 {
				scaled = scaled.mul(square)
			}
		}
		const half, margin = 1 << 63, 1 << 34
		fraction := scaled.hi<<scaled.exp | scaled.lo>>(64-scaled.exp)
		if fraction-(half-margin) < 2*margin {
			return "", false
		}
		digits := strconv.FormatUint(scaled.hi>>(64-scaled.exp)+fraction>>63, 10)
		if len(digits) == decimals+1 {
			mantissa := strings.TrimSuffix(digits[:1]+"."+digits[1:], ".")
			if x.frac < 0 {
				mantissa = "-" + mantissa
			}
			return fmt.Sprintf("%se%+03d", mantissa, tens), true
		}
	}
}

// timesPowerOfTen returns x × 10^n with a relative error below 2^(32-precision).
func timesPowerOfTen(x *big.Float, n int, precision uint) *big.Float {
	power := big.NewFloat(1).SetPrec(precision)
	square := big.NewFloat(10).SetPrec(precision)
	for rest := max(n, -n); rest > 0; rest >>= 1 {
		if rest&1 == 1 {
			power.Mul(power, square)
		}
		square.Mul(square, square)
	}
	if n < 0 {
		return power.Quo(x, power)
	}
	return power.Mul(x, power)
}

// shiftExponent adds tens to the exponent of a number in big.Float's 'e' format.
func shiftExponent(text string, tens int) string {
	mantissa, exponent, _ := strings.Cut(text, "e")
	own, _ := strconv.Atoi(exponent) // always an integer in that format
	return fmt.Sprintf("%se%+d", mantissa, own+tens)
}
