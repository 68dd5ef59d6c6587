package expr

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/internal/radical"
)

func (e *Evaluator[T]) power(base, exponent value[T]) (value[T], error) {
	if base.series != nil || exponent.series != nil {
		return e.seriesPower(base, exponent)
	}
	r := e.exactly(exponent)
	if r != nil && r.IsInt() {
		return e.integerPower(base, r.Num())
	}
	base = e.settled(base) // x − x has powers, but no logarithm
	if r != nil {
		if root, ok, err := e.root(base, r.Denom()); err != nil {
			return base, err
		} else if ok {
			return e.integerPower(root, r.Num())
		}
	}
	if base.is(ratOne) {
		return base, nil
	}
	if base.is(ratZero) {
		sign, err := e.sign(exponent)
		if err == nil && sign < 0 {
			err = exact.ErrDivisionByZero
		}
		return boolean[T](sign == 0), err
	}
	if sign, err := e.sign(base); err == nil && sign < 0 {
		// A negative number has its whole powers, and the exponent may be whole without showing it.
		if n, whole, err := e.floor(exponent); whole {
			return e.integerPower(base, n)
		} else if err != nil && !errors.Is(err, exact.ErrSymbolic) {
			return base, err
		}
	}
	x, xErr := e.element(base)
	y, yErr := e.element(exponent)
	if err := cmp.Or(xErr, yErr, e.admitExponent(exponent, e.growth(base))); err != nil {
		return base, err
	}
	return e.transcendental(func(f exact.Transcendentals[T]) (T, error) { return f.Pow(x, y) })
}

func (e *Evaluator[T]) integerPower(base value[T], n *big.Int) (value[T], error) {
	count := new(big.Int).Abs(n)
	if base.rational != nil && base.size() <= 0 && count.BitLen() > 2 {
		// Powers of 0, 1 and -1 depend only on the exponent's sign and parity.
		count.SetUint64(2 + uint64(count.Bit(0)))
	}
	times, _ := count.Float64()
	bits := times * max(base.size(), 0)
	err := e.admit(max(bits, times))
	if f, rounds := e.field.(rounding); rounds && count.BitLen() < 62 && (err != nil || isLongFraction(base, bits, f)) {
		// What counts in an enclosure is its size, and not the length of the fraction.
		if base.element, err = e.element(base); err == nil {
			bits = times * e.growth(base)
			base, err = value[T]{element: base.element}, e.admit(bits)
		}
	}
	if err != nil {
		return base, err
	}
	var result value[T]
	if base.rational != nil {
		// Powers of coprime numbers are coprime, so there is nothing to normalise.
		result.rational = big.NewRat(1, 1)
		result.rational.Num().Exp(base.rational.Num(), count, nil)
		result.rational.Denom().Exp(base.rational.Denom(), count, nil)
	} else if m := base.multiple; m != nil {
		coefficient, err := e.integerPower(value[T]{rational: m.coefficient}, count)
		if err == nil {
			// The power of the coefficient may be an enclosure.
			result, err = e.arithmetic(Mul, coefficient, multipleOf[T](ratOne, new(multiple).times(m, int(count.Int64()))))
		}
		if err != nil {
			return base, err
		}
	} else {
		c := exact.NewCalc(e.field)
		if result = e.fromElement(c.Pow(base.element, int(count.Int64()))); c.Err() != nil {
			return base, c.Err()
		}
		result.bits = bits
	}
	if n.Sign() < 0 {
		return e.arithmetic(Quo, integer[T](1), result)
	}
	return result, e.admit(result.size())
}

// rounding is a field of enclosures.
type rounding interface{ Precision() uint }

// isLongFraction reports whether a power of that many bits would be a fraction far longer than f can use.
// If its exact value matters after all, a higher precision brings it back.
func isLongFraction[T any](base value[T], bits float64, f rounding) bool {
	return base.rational != nil && !base.rational.IsInt() && bits > float64(4096+16*f.Precision())
}

// growth returns the bits that each factor v adds to the size of a power.
func (e *Evaluator[T]) growth(v value[T]) float64 {
	if _, rounds := e.field.(rounding); rounds {
		x, err := e.element(v)
		if enclosure, ok := any(x).(interface{ Mid() *big.Float }); ok && err == nil && enclosure.Mid().Sign() != 0 {
			fraction := new(big.Float)
			twos := enclosure.Mid().MantExp(fraction)
			leading, _ := fraction.Float64()
			return math.Abs(math.Log2(math.Abs(leading)) + float64(twos))
		}
	}
	return max(v.size(), 1)
}

// admitExponent refuses b^exponent, for a base of the given size, if it is plainly too large.
func (e *Evaluator[T]) admitExponent(exponent value[T], baseBits float64) error {
	if exponent.rational == nil {
		return nil
	}
	times, _ := exponent.rational.Float64()
	return e.admit(math.Abs(times) * baseBits)
}

// maxRootDegree bounds the search for rational roots, which slows with the degree.
const maxRootDegree = 256

// root returns the degree-th root where that needs no logarithm.
func (e *Evaluator[T]) root(v value[T], degree *big.Int) (root value[T], ok bool, err error) {
	if m := v.asMultiple(); m != nil && m.coefficient.Sign() < 0 {
		return v, false, fmt.Errorf("root of a negative number: %w", exact.ErrDomain)
	}
	if v.rational != nil && degree.Cmp(big.NewInt(maxRootDegree)) <= 0 {
		if rational, found := radical.Rat(v.rational, int(degree.Int64())); found {
			return value[T]{rational: rational}, true, nil
		}
	}
	if degree.Cmp(big.NewInt(2)) != 0 {
		return v, false, nil
	}
	if m := v.multiple.sqrt(); m != nil {
		return multipleOf[T](m.coefficient, m.powers), true, nil
	}
	f, hasRoots := e.field.(exact.Radicals[T])
	if !hasRoots {
		return v, false, exact.ErrNotInField
	}
	x, err := e.element(v)
	if err == nil {
		x, err = f.Sqrt(x)
	}
	return value[T]{element: x, bits: max(v.size()/2, 0.5)}, true, err
}

func (e *Evaluator[T]) sqrt(args []value[T]) (value[T], error) {
	root, _, err := e.root(args[0], big.NewInt(2))
	return root, err
}

func (e *Evaluator[T]) transcendental(compute func(exact.Transcendentals[T]) (T, error)) (value[T], error) {
	f, ok := e.field.(exact.Transcendentals[T])
	if !ok {
		return value[T]{}, exact.ErrNotInField
	}
	element, err := compute(f)
	return value[T]{element: element, bits: 1}, err
}

func (e *Evaluator[T]) exp(args []value[T]) (value[T], error) {
	v := args[0]
	if v.is(ratZero) {
		return integer[T](1), nil
	}
	x, err := e.element(v)
	if err = cmp.Or(err, e.admitExponent(v, math.Log2E)); err != nil {
		return v, err
	}
	return e.transcendental(func(f exact.Transcendentals[T]) (T, error) { return f.Exp(x) })
}

func (e *Evaluator[T]) log(args []value[T]) (value[T], error) {
	v := args[0]
	switch {
	case v.is(ratOne):
		return integer[T](0), nil
	case v.rational != nil && v.rational.Sign() <= 0:
		return v, fmt.Errorf("logarithm of a number that is not positive: %w", exact.ErrDomain)
	}
	x, err := e.element(v)
	if err != nil {
		return v, err
	}
	return e.transcendental(func(f exact.Transcendentals[T]) (T, error) { return f.Log(x) })
}
