package modular

import (
	"math/big"
	"math/bits"
	"slices"
)

// shortRun is the most digits that are converted one at a time. Longer runs are halved.
const shortRun = 32

// digitCount is enough digits for a number of so many bits.
func digitCount(size int) int { return max((size+primeBits-1)/primeBits, 1) }

// radix converts integers to and from digits in base p, the lowest first. It is for one goroutine.
type radix struct {
	prime   prime
	squares []*big.Int // p, p², p⁴, …
	scratch []big.Word
}

// half returns the largest power of two below count, and p to that power.
func (r *radix) half(count int) (int, *big.Int) {
	level := bits.Len(uint(count-1)) - 1
	if r.squares == nil {
		r.squares = []*big.Int{r.prime.Big()}
	}
	for len(r.squares) <= level {
		last := r.squares[len(r.squares)-1]
		r.squares = append(r.squares, new(big.Int).Mul(last, last))
	}
	return 1 << level, r.squares[level]
}

// split fills digits with those of z, each with the sign of z.
func (r *radix) split(digits []int64, z *big.Int) {
	if len(digits) > shortRun && len(z.Bits()) > 1 {
		at, power := r.half(len(digits))
		upper, lower := new(big.Int).QuoRem(z, power, new(big.Int))
		r.split(digits[:at], lower)
		r.split(digits[at:], upper)
		return
	}
	r.scratch = append(r.scratch[:0], z.Bits()...)
	words := r.scratch
	for t := range digits {
		var digit uint64
		for i, word := range slices.Backward(words) {
			words[i], digit = r.prime.DivWord(digit, word)
		}
		if top := len(words) - 1; top >= 0 && words[top] == 0 {
			words = words[:top]
		}
		digits[t] = int64(digit) * int64(z.Sign())
	}
}

// join returns the number with these digits.
func (r *radix) join(digits []uint64) *big.Int {
	if len(digits) > shortRun {
		at, power := r.half(len(digits))
		z := r.join(digits[at:])
		return z.Add(z.Mul(z, power), r.join(digits[:at]))
	}
	_, p := r.half(2)
	z, digit := new(big.Int).SetBits(make([]big.Word, 0, len(digits)+2)), new(big.Int)
	for _, d := range slices.Backward(digits) {
		z.Add(z.Mul(z, p), digit.SetUint64(d))
	}
	return z
}
