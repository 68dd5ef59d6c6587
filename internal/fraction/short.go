package fraction

import (
	"math/big"
	"math/bits"
)

// shortRatio looks for coprime words p and q with |a|/|b| = p/q. Neighbouring rows
// of a structured matrix tend to have such a ratio, and it takes no long division.
//
// If x and y are the leading bits of a and b, then |q·x - p·y| < max(p, q). The
// candidate is the first convergent of x/y that is so close, and a product checks it.
func shortRatio(a, b *big.Int) (p, q uint, ok bool) {
	shift := max(a.BitLen(), b.BitLen()) - bits.UintSize
	if shift <= 0 || a.Sign() == 0 || b.Sign() == 0 {
		return 0, 0, false
	}
	x, y := wordAtBit(a.Bits(), shift), wordAtBit(b.Bits(), shift)
	p, q = 1, 0
	// Euclid's algorithm leaves |q·x - p·y| in y.
	for lastP, lastQ := uint(0), uint(1); y >= max(p, q); {
		quotient := x / y
		x, y = y, x-quotient*y
		p, q, lastP, lastQ = quotient*p+lastP, quotient*q+lastQ, p, q
	}
	return p, q, equalMultiples(a.Bits(), q, b.Bits(), p)
}

func wordAt(words []big.Word, i int) uint {
	if i < len(words) {
		return uint(words[i])
	}
	return 0
}

func wordAtBit(words []big.Word, bit int) uint {
	i, offset := bit/bits.UintSize, bit%bits.UintSize
	return wordAt(words, i)>>offset | wordAt(words, i+1)<<(bits.UintSize-offset)
}

// equalMultiples reports whether x·m = y·n.
func equalMultiples(x []big.Word, m uint, y []big.Word, n uint) bool {
	var xCarry, yCarry uint
	for i := range max(len(x), len(y)) {
		var xLow, yLow uint
		xCarry, xLow = mulAdd(wordAt(x, i), m, xCarry)
		yCarry, yLow = mulAdd(wordAt(y, i), n, yCarry)
		if xLow != yLow {
			return false
		}
	}
	return xCarry == yCarry
}

func mulAdd(x, m, carry uint) (hi, lo uint) {
	hi, lo = bits.Mul(x, m)
	lo, carry = bits.Add(lo, carry, 0)
	return hi + carry, lo
}

// withSignOf returns word, negated if z is negative.
func withSignOf(z *big.Int, word uint) *big.Int {
	result := new(big.Int).SetUint64(uint64(word))
	if z.Sign() < 0 {
		result.Neg(result)
	}
	return result
}
