package fraction

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// Equal texts also mean lowest terms, and a positive denominator.
func TestArithmeticAgreesWithMathBig(t *testing.T) {
	var values []*big.Rat
	terms := []string{"1", "6", "0x7fffffff", "0x7ffffffe", "0x80000000", "0xffffffff", "0x1000000000000000000", "0xffffffffffffffff", "0x2fffffffffffffffd0000"}
	for _, den := range terms {
		for _, num := range append([]string{"0", "-6", "-0x7fffffff", "-0x80000000", "-0xffffffffffffffff00"}, terms...) {
			value, _ := new(big.Rat).SetString(num + "/" + den)
			values = append(values, value)
		}
	}
	for _, a := range append(values, new(big.Rat)) {
		for _, b := range values {
			before := a.String() + " and " + b.String()
			check := func(op string, got, want *big.Rat) {
				if got.String() != want.String() || a.String()+" and "+b.String() != before {
					t.Fatalf("%s of %s: %v, want %v; the operands are now %v and %v", op, before, got, want, a, b)
				}
			}
			check("sum", Add(a, b), new(big.Rat).Add(a, b))
			check("difference", Sub(a, b), new(big.Rat).Sub(a, b))
			check("product", Mul(a, b), new(big.Rat).Mul(a, b))
			if b.Sign() != 0 {
				check("quotient", Quo(a, b), new(big.Rat).Quo(a, b))
			}
		}
	}
}

func TestCancelOnAndNextToShortRatios(t *testing.T) {
	random, found := rand.New(rand.NewPCG(1, 2)), 0
	word := func() *big.Int { return big.NewInt(int64(random.Uint64())>>random.IntN(64) | 1) }
	for range 20_000 {
		common := new(big.Int).Lsh(word(), random.UintN(130))
		common.Mul(common, word())
		a, b := new(big.Int).Mul(common, word()), new(big.Int).Mul(common, word())
		if random.IntN(2) == 0 {
			a.Add(a, new(big.Int).Lsh(one, random.UintN(200)))
		}
		if _, _, ok := shortRatio(a, b); ok {
			found++
		}
		gcd := new(big.Int).GCD(nil, nil, a, b)
		if p, q := Cancel(a, b); new(big.Int).Mul(p, gcd).Cmp(a) != 0 || new(big.Int).Mul(q, gcd).Cmp(b) != 0 {
			t.Fatalf("%v/%v became %v/%v", a, b, p, q)
		}
	}
	if found < 2000 {
		t.Errorf("only %d ratios were short", found)
	}
}
