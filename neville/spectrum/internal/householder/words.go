package householder

import (
	"math/big"
	"math/bits"
)

const wordBits = bits.UintSize

// words is an integer modulo W = 2^(wordBits·len), lowest word first. It is read in two's
// complement, or as a magnitude. Unlike a big.Int, it needs no allocation and no branch on
// a sign, and its products skip their lower halves.
type words []uint

// set stores x modulo W.
func (z words) set(x *big.Int) words {
	clear(z)
	for k, word := range x.Bits() {
		z[k] = uint(word)
	}
	z.negateIf(z, uint(x.Sign()>>1))
	return z
}

// signed returns z, in two's complement.
func (z words) signed() *big.Int {
	size, digits := make(words, len(z)), make([]big.Word, len(z))
	size.negateIf(z, z.sign())
	for k, word := range size {
		digits[k] = big.Word(word)
	}
	x := new(big.Int).SetBits(digits)
	if z.sign() != 0 {
		x.Neg(x)
	}
	return x
}

// sign has all its bits set if z is negative, and else none.
func (z words) sign() uint { return uint(int(z[len(z)-1]) >> (wordBits - 1)) }

// negateIf sets z to x, negated if sign is that of a negative number.
func (z words) negateIf(x words, sign uint) {
	carry := sign & 1
	for k, word := range x[:len(z)] {
		z[k], carry = bits.Add(word^sign, 0, carry)
	}
}

// fits reports whether z stays the same without its top word, even if that many bits longer.
func (z words) fits(spare int) bool {
	sign := z.sign()
	return z[len(z)-1] == sign && bits.LeadingZeros(z[len(z)-2]^sign) > spare
}

// addProductPortable adds ±x·y/W to z, for magnitudes x and y, the second with its highest word
// first. It leaves out the columns of the long multiplication that lie below the last one
// under W. With m words the first of those is below (m-1)·W, so the error is less than m + 1.
func (z words) addProductPortable(x, reversed words, sign uint) {
	var low, middle uint
	carry := sign & 1
	for k := range z {
		var high uint
		low, middle, high = column(x[k:], reversed, low, middle)
		if k > 0 {
			z[k-1], carry = bits.Add(z[k-1], low^sign, carry)
		}
		low, middle = middle, high
	}
	z[len(z)-1] += (low ^ sign) + carry
}

// column adds Σ x[k]·y[k] to a number of two words.
func column(x, y words, low, middle uint) (_, _, high uint) {
	y = y[:len(x)]
	for k, word := range x {
		hi, lo := bits.Mul(word, y[k])
		var carry uint
		low, carry = bits.Add(low, lo, 0)
		middle, carry = bits.Add(middle, hi, carry)
		high, _ = bits.Add(high, 0, carry)
	}
	return low, middle, high
}
