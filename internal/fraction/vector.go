package fraction

import (
	"context"
	"math/big"
	"math/bits"
	"slices"
)

// CommonDenominator returns the least one. Like the others here, it is meaningless if ctx is done.
func CommonDenominator(ctx context.Context, line []*big.Rat) *big.Int {
	lcm, quotient, remainder := big.NewInt(1), new(big.Int), new(big.Int)
	include := func(den *big.Int) {
		if quotient.QuoRem(lcm, den, remainder); remainder.Sign() != 0 {
			missing, _ := Cancel(den, remainder)
			lcm.Mul(lcm, missing)
		}
	}
	// Short denominators are gathered in a word first.
	gathered, word := uint64(1), new(big.Int)
	// From the right, where the denominator that the others divide tends to be.
	for _, entry := range slices.Backward(line) {
		switch {
		case entry.IsInt():
		case entry.Denom().IsUint64():
			den := entry.Denom().Uint64()
			excess, both := bits.Mul64(gathered, den/GCD64(gathered, den))
			if excess != 0 {
				include(word.SetUint64(gathered))
				both = den
			}
			gathered = both
		case entry.Denom().Cmp(lcm) != 0 && ctx.Err() == nil:
			include(entry.Denom())
		}
	}
	include(word.SetUint64(gathered))
	return lcm
}

// Whole writes a vector as integers over its least common denominator.
func Whole(ctx context.Context, line []*big.Rat) (nums []*big.Int, den *big.Int) {
	den = CommonDenominator(ctx, line)
	for _, entry := range line {
		z := new(big.Int)
		if entry.Sign() != 0 && ctx.Err() == nil {
			z.Mul(z.Quo(den, denominator(entry)), entry.Num())
		}
		nums = append(nums, z)
	}
	return nums, den
}

// Over returns each nums[k]/den, for a positive den, with one long GCD in all. What a numerator
// shares with den divides what their product does, and that is seldom long.
func Over(ctx context.Context, nums []*big.Int, den *big.Int) []*big.Rat {
	product, next, quotient := big.NewInt(1), new(big.Int), new(big.Int)
	for _, num := range nums {
		if num.Sign() != 0 && ctx.Err() == nil {
			quotient.QuoRem(next.Mul(product, num), den, product)
		}
	}
	shared, fractions := GCD(product, den), make([]*big.Rat, len(nums))
	for k, num := range nums {
		if num.Sign() == 0 || ctx.Err() != nil {
			fractions[k] = new(big.Rat)
		} else if g := GCD(num, shared); isUnit(g) {
			fractions[k] = Coprime(num, den)
		} else {
			fractions[k] = Coprime(next.Quo(num, g), quotient.Quo(den, g))
		}
	}
	return fractions
}
