package modp

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestArithmeticAgreesWithBigIntegers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, p := range []Prime{3, 101, 1<<32 - 5, 1<<63 - 25} {
		for range 200 {
			x := new(big.Int).Lsh(big.NewInt(rng.Int64()-1<<62), rng.UintN(100))
			a, b, n := p.Reduce(x), 1+rng.Uint64N(uint64(p)-1), rng.Uint64N(99)
			y, difference := new(big.Int).SetUint64(b), []uint64{b}
			p.SubMultiple(difference, a, []uint64{b})
			product := new(big.Int).Mul(x, y)
			got := []uint64{a, p.Mul(a, b), difference[0], p.Inverse(b), p.Power(b, n)}
			for k, want := range []*big.Int{x, product, new(big.Int).Sub(y, product),
				new(big.Int).ModInverse(y, p.Big()), new(big.Int).Exp(y, big.NewInt(int64(n)), nil)} {
				if want := new(big.Int).Mod(want, p.Big()).Uint64(); got[k] != want {
					t.Fatalf("operation %d on %v and %d modulo %d: got %d, want %d", k, x, b, p, got[k], want)
				}
			}
		}
	}
}
