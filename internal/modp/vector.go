package modp

import (
	"math/big"
	"math/bits"
)

// VectorBits is the size of the numbers that the vector units multiply.
const VectorBits = 52

// Wide is a signed integer of 128 bits, in two's complement.
type Wide struct{ hi, lo uint64 }

// Widen returns x.
func Widen(x int64) Wide { return Wide{uint64(x >> 63), uint64(x)} }

// Add returns w + v.
func (w Wide) Add(v Wide) Wide {
	lo, carry := bits.Add64(w.lo, v.lo, 0)
	return Wide{w.hi + v.hi + carry, lo}
}

// Sub returns w - v.
func (w Wide) Sub(v Wide) Wide {
	lo, borrow := bits.Sub64(w.lo, v.lo, 0)
	return Wide{w.hi - v.hi - borrow, lo}
}

// DivMod returns the floor of w/p, and the residue of w.
func (p Prime) DivMod(w Wide) (quotient Wide, residue uint64) {
	hi, rest := int64(0), int64(w.hi)
	if rest >= int64(p) || rest < -int64(p) {
		hi, rest = rest/int64(p), rest%int64(p)
	}
	lo, residue := bits.Div64(p.Wrap(uint64(rest)), w.lo, uint64(p))
	return Wide{uint64(hi + rest>>63), lo}, residue
}

// Dot returns the sum of the a[j]·b[j], for numbers below 2^VectorBits. It must be below 2^127.
func Dot(a, b []uint64) (sum Wide) {
	b = b[:len(a)]
	if !Vectorized {
		return dotPortable(a, b)
	}
	for len(a) > 0 {
		// So many halves of products add up within a word.
		count := min(len(a), 1<<(64-VectorBits))
		hi, lo := dotVector(&a[0], &b[0], count)
		sum = sum.Add(Wide{hi >> (64 - VectorBits), hi << VectorBits}).Add(Wide{0, lo})
		a, b = a[count:], b[count:]
	}
	return sum
}

func dotPortable[W uint64 | big.Word](a []W, b []uint64) (sum Wide) {
	b = b[:len(a)]
	for j, x := range a {
		hi, lo := bits.Mul64(uint64(x), b[j])
		var carry uint64
		sum.lo, carry = bits.Add64(sum.lo, lo, 0)
		sum.hi, _ = bits.Add64(sum.hi, hi, carry)
	}
	return sum
}

// SubMultiple subtracts m·src from dst. With Shoup's precomputed m·2^64/p, the
// quotient of m·x by p is known to within one, and the loop does not divide.
func (p Prime) SubMultiple(dst []uint64, m uint64, src []uint64) {
	if m == 0 || len(src) == 0 {
		return
	}
	scaled, _ := bits.Div64(m, 0, uint64(p))
	dst = dst[:len(src)]
	if Vectorized && p < 1<<(VectorBits-1) {
		subMultipleVector(&dst[0], &src[0], len(src), m, scaled>>(64-VectorBits), uint64(p))
		return
	}
	for j, x := range src {
		quotient, _ := bits.Mul64(scaled, x)
		dst[j] = p.Wrap(dst[j] - p.Wrap(m*x-quotient*uint64(p)-uint64(p)))
	}
}
