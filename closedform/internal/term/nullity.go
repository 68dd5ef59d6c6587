package term

import (
	"context"
	"math/big"
	"math/rand/v2"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/neville"
)

// Nullity counts independent rational vectors x for which a·x has the form of zero, as
// with equal columns, or rows that add up to nothing. They are null vectors whatever
// values the products have, so any integers in their place propose them.
func Nullity(ctx context.Context, a *exact.Matrix[Number]) (count int, err error) {
	null, err := neville.Nullspace(ctx, exact.Q, exact.Build(a.Rows(), a.Cols(), func(i, j int) *big.Rat {
		sum := new(big.Rat)
		for _, s := range a.At(i, j).summands {
			value := new(big.Rat).SetUint64(rand.NewPCG(uint64(s.of.serial), 1).Uint64() >> 40)
			sum.Add(sum, value.Mul(value, s.coefficient))
		}
		return sum
	}))
	for k := 0; err == nil && k < null.Cols(); k++ {
		if annihilates(a, null, k) {
			count++
		}
		err = ctx.Err()
	}
	return count, err
}

func annihilates(a *exact.Matrix[Number], vectors *exact.Matrix[*big.Rat], k int) bool {
	for i := range a.Rows() {
		sums := map[*node]*big.Rat{}
		for j, entry := range a.Row(i) {
			for _, s := range entry.times(vectors.At(j, k)).summands {
				if sum := sums[s.of]; sum == nil {
					sums[s.of] = s.coefficient
				} else if sum.Add(sum, s.coefficient).Sign() == 0 {
					delete(sums, s.of)
				}
			}
		}
		if len(sums) > 0 {
			return false
		}
	}
	return true
}
