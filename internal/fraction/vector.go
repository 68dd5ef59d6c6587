package fraction

import (
	"context"
	"math/big"
	"math/bits"
	"slices"
)

// Vector is the fractions Num[k]/Den, with Den > 0. Arithmetic on it takes a few GCDs in all.
// Whatever takes a context here gives a meaningless result once that is done.
type Vector struct {
	Num []*big.Int
	Den *big.Int
}

// CommonDenominator returns the least one.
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

// Whole returns the fractions over their least common denominator.
func Whole(ctx context.Context, line []*big.Rat) Vector {
	v := Vector{make([]*big.Int, len(line)), CommonDenominator(ctx, line)}
	for k, entry := range line {
		if v.Num[k] = new(big.Int); entry.Sign() != 0 && ctx.Err() == nil {
			v.Num[k].Mul(v.Num[k].Quo(v.Den, denominator(entry)), entry.Num())
		}
	}
	return v
}

// Reduce divides the terms, in place, by the factor that they all share.
func (v Vector) Reduce(ctx context.Context) {
	shared := v.Den
	for k := 0; k < len(v.Num) && !isUnit(shared) && ctx.Err() == nil; k++ {
		shared = GCD(shared, v.Num[k])
	}
	if shared = new(big.Int).Set(shared); !isUnit(shared) && ctx.Err() == nil {
		for _, num := range v.Num {
			num.Quo(num, shared)
		}
		v.Den.Quo(v.Den, shared)
	}
}

// SharedWith returns the GCD of z and the product of the others that are not zero. That is a multiple
// of what z shares with any of them, and seldom long. It is 0 if z is.
func SharedWith(ctx context.Context, z *big.Int, others []*big.Int) *big.Int {
	if z.Sign() == 0 {
		return z
	}
	product, next, quotient := big.NewInt(1), new(big.Int), new(big.Int)
	for _, other := range others {
		if other.Sign() != 0 && ctx.Err() == nil {
			quotient.QuoRem(next.Mul(product, other), z, product)
		}
	}
	return GCD(product, z)
}

// Rats returns the fractions, with one long GCD in all.
func (v Vector) Rats(ctx context.Context) []*big.Rat {
	shared, fractions := SharedWith(ctx, v.Den, v.Num), make([]*big.Rat, len(v.Num))
	var above, below big.Int
	for k, num := range v.Num {
		if num.Sign() == 0 || ctx.Err() != nil {
			fractions[k] = new(big.Rat)
		} else if g := GCD(num, shared); isUnit(g) {
			fractions[k] = Coprime(num, v.Den)
		} else {
			fractions[k] = Coprime(above.Quo(num, g), below.Quo(v.Den, g))
		}
	}
	return fractions
}
