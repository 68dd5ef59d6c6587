package householder

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func (z words) magnitude() *big.Int { return append(slices.Clone(z), 0).signed() }

// Words of all ones make every carry, and the worst truncation.
func TestProductsAreWithinTheirBound(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for trial := range 3000 {
		size := 1 + trial%13
		draw := func() (z words) {
			for range size {
				z = append(z, []uint{0, 1, ^uint(0), ^uint(0), r.Uint(), r.Uint()}[r.IntN(6)])
			}
			return z
		}
		z, x, y, sign := draw(), draw(), draw(), -uint(r.IntN(2))
		want := new(big.Int).Mul(x.magnitude(), y.magnitude())
		if want.Rsh(want, uint(size*wordBits)); sign != 0 {
			want.Neg(want)
		}
		want.Add(want, z.signed())
		slices.Reverse(y)
		portable := slices.Clone(z)
		portable.addProductPortable(x, y, sign)
		if addProduct(z, x, y, sign); !slices.Equal(z, portable) {
			t.Fatalf("%x·%x: %x, and %x in portable code", x, y, z, portable)
		}
		modulus := new(big.Int).Lsh(big.NewInt(1), uint(size*wordBits))
		off := make(words, size).set(want.Mod(want.Sub(want, z.signed()), modulus)).signed()
		if off.CmpAbs(big.NewInt(int64(size))) > 0 {
			t.Fatalf("%x·%x is off by %v", x, y, off)
		}
	}
}
