package expr

import (
	"fmt"
	"math"
	"math/big"

	"github.com/tnverify/tnverify/exact"
)

// The values of sin, cos, tan, gamma and beta that need no more than fractions.

func (e *Evaluator[T]) sin(args []value[T]) (value[T], error) {
	if r := e.settled(args[0]).overPi(); r != nil {
		return e.cosOfPiTimes(new(big.Rat).Sub(big.NewRat(1, 2), r))
	}
	return e.special(exact.SpecialFunctions[T].Sin, args[0])
}

func (e *Evaluator[T]) cos(args []value[T]) (value[T], error) {
	if r := e.settled(args[0]).overPi(); r != nil {
		return e.cosOfPiTimes(r)
	}
	return e.special(exact.SpecialFunctions[T].Cos, args[0])
}

func (e *Evaluator[T]) tan(args []value[T]) (value[T], error) {
	if r := args[0].overPi(); r != nil && r.Denom().Cmp(big.NewInt(4)) == 0 {
		return integer[T](2 - int(new(big.Int).Mod(r.Num(), r.Denom()).Int64())), nil
	}
	return e.expand("tan", args)
}

// squaredCosines has cos²(rπ) for each r from 0 to 1/2 where that is rational (Niven).
var squaredCosines = map[string]*big.Rat{
	"0": ratOne, "1/6": big.NewRat(3, 4), "1/4": big.NewRat(1, 2), "1/3": big.NewRat(1, 4), "1/2": ratZero,
}

// cosOfPiTimes returns cos(rπ), which is (-1)^k·cos(|r - k|·π) for the integer k nearest r.
func (e *Evaluator[T]) cosOfPiTimes(r *big.Rat) (cosine value[T], err error) {
	k := ratFloor(new(big.Rat).Add(r, big.NewRat(1, 2)))
	r = new(big.Rat).Sub(r, new(big.Rat).SetInt(k))
	square := squaredCosines[r.Abs(r).RatString()]
	// A field with cosines knows how cos(π/6) and cos(π/18) are related, but not how √3 is.
	_, hasCosines := e.field.(exact.SpecialFunctions[T])
	cosine, known := e.cosines[r.RatString()]
	switch {
	case known:
	case square != nil && (!hasCosines || (&multiple{coefficient: square}).sqrt() != nil):
		cosine, err = e.sqrt([]value[T]{{rational: square}})
	default:
		cosine, err = e.special(exact.SpecialFunctions[T].Cos, multipleOf[T](r, powersOfPi))
	}
	if err == nil && len(e.cosines) < mostMemos {
		e.cosines[r.RatString()] = cosine
	}
	if err != nil || k.Bit(0) == 0 {
		return cosine, err
	}
	return e.arithmetic(Sub, integer[T](0), cosine)
}

func (e *Evaluator[T]) gamma(args []value[T]) (value[T], error) {
	x := e.exactly(args[0])
	if x == nil {
		return e.special(exact.SpecialFunctions[T].Gamma, args[0])
	}
	shift := new(big.Rat).SetInt(ratFloor(x))
	rest := new(big.Rat).Sub(x, shift)
	switch steps, _ := shift.Float64(); {
	case x.IsInt() && x.Sign() <= 0:
		return args[0], fmt.Errorf("a pole of gamma: %w", exact.ErrDivisionByZero)
	case x.IsInt():
		return e.factorial([]value[T]{{rational: shift.Sub(x, ratOne)}})
	case e.admit(math.Abs(steps)*float64(x.Num().BitLen())) != nil:
		// The fraction would be too long, though the value may not be too large.
		logarithm, _ := math.Lgamma(math.Abs(steps))
		if err := e.admit(logarithm * math.Log2E); err != nil {
			return args[0], err
		}
		return e.special(exact.SpecialFunctions[T].Gamma, args[0])
	}
	op, lower := Mul, rest
	if x.Sign() < 0 {
		op, lower = Quo, x
	}
	factor, err := e.rising([]value[T]{{rational: lower}, {rational: shift.Abs(shift)}, integer[T](1)})
	if err != nil {
		return factor, err
	}
	return e.arithmetic(op, multipleOf[T](ratOne, map[string]int{rest.RatString(): 1}), factor)
}

// beta is (m-1)!/(a(a+1)…(a+m-1)) when one argument is a positive integer m.
func (e *Evaluator[T]) beta(args []value[T]) (value[T], error) {
	a, m := e.settled(args[0]), e.settled(args[1])
	natural := func(v value[T]) bool { return v.rational != nil && v.rational.IsInt() && v.rational.Sign() > 0 }
	if natural(a) && (!natural(m) || a.rational.Cmp(m.rational) < 0) {
		a, m = m, a
	}
	if !natural(m) {
		return e.expand("beta", args)
	}
	above, err := e.gamma([]value[T]{m})
	if err != nil {
		return a, err
	}
	below, err := e.rising([]value[T]{a, m, integer[T](1)})
	if err != nil {
		return a, err
	}
	return e.arithmetic(Quo, above, below)
}
