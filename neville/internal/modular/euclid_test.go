package modular

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestAShortFractionIsFoundFromItsResidue(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	term := func(size int) *big.Int {
		digits := make([]byte, 1+random.IntN(size))
		for k := range digits {
			digits[k] = byte(random.UintN(256))
		}
		return new(big.Int).SetBit(new(big.Int).SetBytes(digits), 0, 1)
	}
	for k := range 600 {
		size := []int{2, 10, 40, 200, 1500}[k%5]
		want := new(big.Rat).SetFrac(term(size), term(size))
		if k%2 == 0 {
			want.Neg(want)
		}
		// The modulus is only just long enough.
		length := want.Num().BitLen() + want.Denom().BitLen()
		modulus := new(big.Int).Lsh(big.NewInt(1), uint(length+leastGap(length*33/32+40)+3))
		y := new(big.Int).ModInverse(want.Denom(), modulus)
		num, den := shortFraction(t.Context(), y.Mod(y.Mul(y, want.Num()), modulus), modulus)
		if den == nil || num.Cmp(want.Num()) != 0 || den.Cmp(want.Denom()) != 0 {
			t.Fatalf("got %v/%v, want %v", num, den, want)
		}
	}
}
