package fraction

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestAVectorKeepsItsFractionsAndTheLeastDenominator(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	// Products of a few numbers share many factors, and often more than a word of them.
	term := func() *big.Int {
		z := big.NewInt(1)
		for range random.IntN(6) {
			z.Mul(z, big.NewInt([]int64{2, 6, 35, 1 << 31, 1<<61 - 1, 1<<40 + 15}[random.IntN(6)]))
		}
		return z
	}
	for range 500 {
		line, least := make([]*big.Rat, random.IntN(8)), big.NewInt(1)
		for k := range line {
			line[k] = new(big.Rat).SetFrac(new(big.Int).Mul(term(), big.NewInt(random.Int64N(3)-1)), term())
			least.Mul(least, new(big.Rat).SetFrac(least, line[k].Denom()).Denom())
		}
		v, extra := Whole(t.Context(), line), term()
		if v.Den.Cmp(least) != 0 {
			t.Fatalf("%v has the denominator %v, want %v", line, v.Den, least)
		}
		for _, z := range append([]*big.Int{v.Den}, v.Num...) {
			z.Mul(z, extra)
		}
		got := fmt.Sprint(v.Rats(t.Context()))
		if v.Reduce(t.Context()); got != fmt.Sprint(line) || fmt.Sprint(v.Rats(t.Context())) != got || v.Den.Cmp(least) != 0 {
			t.Fatalf("%v, extended by %v, became %s and then %v", line, extra, got, v)
		}
	}
}
