// Package modp is arithmetic modulo a prime that fits a word.
package modp

import (
	"math/big"
	"math/bits"
	"slices"
)

// Prime is arithmetic on the residues 0..p-1, for an odd prime p below 2^63.
type Prime uint64

// Big returns p.
func (p Prime) Big() *big.Int { return new(big.Int).SetUint64(uint64(p)) }

// Wrap maps -p..p-1, in two's complement, to 0..p-1.
func (p Prime) Wrap(x uint64) uint64 { return x + uint64(p)&uint64(int64(x)>>63) }

// Neg returns -a.
func (p Prime) Neg(a uint64) uint64 { return p.Wrap(-a) }

// Mul returns a·b.
func (p Prime) Mul(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	_, r := bits.Div64(hi, lo, uint64(p))
	return r
}

// Inverse returns 1/a, for a nonzero a, by Euclid's algorithm.
func (p Prime) Inverse(a uint64) uint64 {
	r, nextR, t, nextT := uint64(p), a, uint64(0), uint64(1)
	for nextR != 0 {
		q := r / nextR
		r, nextR, t, nextT = nextR, r-q*nextR, nextT, t-q*nextT
	}
	return p.Wrap(t)
}

// Inverses inverts nonzero residues with one inversion, that of their product.
func (p Prime) Inverses(values []uint64) []uint64 {
	result := make([]uint64, len(values))
	product := uint64(1)
	for i, value := range values {
		result[i], product = product, p.Mul(product, value)
	}
	inverse := p.Inverse(product)
	for i := len(values) - 1; i >= 0; i-- {
		result[i], inverse = p.Mul(result[i], inverse), p.Mul(inverse, values[i])
	}
	return result
}

// Reduce returns z modulo p.
func (p Prime) Reduce(z *big.Int) (r uint64) {
	for _, word := range slices.Backward(z.Bits()) {
		_, r = p.DivWord(r, word)
	}
	return p.Wrap(r * uint64(z.Sign()))
}

// Reducer returns a [Prime.Reduce] for many numbers and one goroutine. It keeps the residues
// of the powers of the word base, so that a number takes one division, not one for each word.
func (p Prime) Reducer() func(z *big.Int) uint64 {
	powers, mostWords := []uint64{1}, uint64(1)<<bits.LeadingZeros64(uint64(p))/2
	return func(z *big.Int) uint64 {
		words := z.Bits()
		if len(words) == 1 && uint64(words[0]) < uint64(p) {
			return p.Wrap(uint64(words[0]) * uint64(z.Sign()))
		} else if uint64(len(words)) > mostWords {
			return p.Reduce(z)
		}
		for len(powers) < len(words) {
			_, power := p.DivWord(powers[len(powers)-1], 0)
			powers = append(powers, power)
		}
		_, r := p.DivMod(dotPortable(words, powers))
		return p.Wrap(r * uint64(z.Sign()))
	}
}

// DivWord is a step of long division: it divides r·B + word by p, for the word base B and r < p.
func (p Prime) DivWord(r uint64, word big.Word) (big.Word, uint64) {
	quotient, r := bits.Div64(r>>(64-bits.UintSize), r<<(bits.UintSize-1)<<1|uint64(word), uint64(p))
	return big.Word(quotient), r
}

// Power returns x^n.
func (p Prime) Power(x, n uint64) uint64 {
	power := uint64(1)
	for ; n > 0; n, x = n/2, p.Mul(x, x) {
		if n%2 == 1 {
			power = p.Mul(power, x)
		}
	}
	return power
}
