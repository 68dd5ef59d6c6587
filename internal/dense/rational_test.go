package dense

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/tnverify/tnverify/exact"
)

// Equal texts also mean lowest terms.
func TestProductOfFractionsAgreesWithMathBig(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		most := int64(2) << random.IntN(61)
		entry := func(_, _ int) *big.Rat { return big.NewRat(random.Int64N(most)-most/2, 1+random.Int64N(most)) }
		terms := 1 + random.IntN(8)
		a, b := exact.Build(1+random.IntN(5), terms, entry), exact.Build(terms, 1+random.IntN(5), entry)
		want := exact.Build(a.Rows(), b.Cols(), func(i, j int) *big.Rat {
			sum := new(big.Rat)
			for k := range terms {
				sum.Add(sum, new(big.Rat).Mul(a.At(i, k), b.At(k, j)))
			}
			return sum
		})
		if got, err := Product(t.Context(), exact.Q, a, b); err != nil || got.String() != want.String() {
			t.Fatalf("%v times %v: %v, %v; want %v", a, b, got, err, want)
		}
	}
}
