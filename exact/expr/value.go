package expr

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/fraction"
)

// value stays rational for as long as it can, so that indices and conditions
// are exact even over a field that rounds.
type value[T any] struct {
	// The value is the one of these that is not nil, or else element.
	rational *big.Rat
	multiple *multiple
	series   *series[T]
	element  T
	// serial, unless it is 0, identifies a function's argument.
	serial int
	// origin, unless it is 0, is shared only by copies of this value.
	origin int
	// bits estimates the size of element, which the field does not reveal.
	bits float64
}

func integer[T any](n int) value[T] {
	return value[T]{rational: fraction.Small(int64(n), 1)}
}

// index is integer, without a new fraction each time for the numbers that index a matrix.
func (e *Evaluator[T]) index(n int) value[T] {
	if n < 0 || n > 4*len(e.indices)+4 || n > 1<<13 {
		return integer[T](n)
	}
	for len(e.indices) <= n {
		e.indices = append(e.indices, fraction.Small(int64(len(e.indices)), 1))
	}
	return value[T]{rational: e.indices[n]}
}

// short returns v, if that is a whole number of at most 15 bits.
func (v value[T]) short() (int, bool) {
	if v.rational == nil || !v.rational.IsInt() || v.rational.Num().BitLen() > 15 {
		return 0, false
	}
	return int(v.rational.Num().Int64()), true
}

var ratZero, ratOne = new(big.Rat), big.NewRat(1, 1)

func boolean[T any](holds bool) value[T] {
	if holds {
		return value[T]{rational: ratOne}
	}
	return value[T]{rational: ratZero}
}

func (v value[T]) is(r *big.Rat) bool {
	return v.rational != nil && v.rational.IsInt() && v.rational.Num().Cmp(r.Num()) == 0
}

// size is about log2 of the larger of numerator and denominator, and never more.
func (v value[T]) size() float64 {
	switch {
	case v.rational == nil:
		return v.bits
	case v.rational.IsInt():
		return float64(v.rational.Num().BitLen() - 1)
	}
	return float64(max(v.rational.Num().BitLen(), v.rational.Denom().BitLen()) - 1)
}

func (e *Evaluator[T]) fromElement(element T) value[T] {
	if r, ok := e.field.Rat(element); ok {
		return value[T]{rational: r}
	}
	return value[T]{element: element, bits: 1}
}

func (e *Evaluator[T]) element(v value[T]) (T, error) {
	switch {
	case v.rational != nil:
		return e.field.FromRat(v.rational)
	case v.multiple != nil:
		return e.embed(v.multiple)
	case v.series != nil:
		return e.field.Zero(), errNoDerivative
	}
	return v.element, nil
}

// exactly returns v as a rational number, or nil if it is not known to be one.
func (e *Evaluator[T]) exactly(v value[T]) *big.Rat {
	if !v.isElement() {
		return v.rational
	}
	return e.fromElement(v.element).rational
}

// settled returns v, as a fraction if it is known to be one.
func (e *Evaluator[T]) settled(v value[T]) value[T] {
	if r := e.exactly(v); r != nil {
		return value[T]{rational: r}
	}
	return v
}

func (v value[T]) isElement() bool { return v.rational == nil && v.multiple == nil && v.series == nil }

// isSymbolic asks a field that can give signs at some point whether v is more than a number.
func (e *Evaluator[T]) isSymbolic(v value[T]) bool {
	f, ok := e.field.(interface{ IsSymbolic(T) bool })
	return ok && v.isElement() && f.IsSymbolic(v.element)
}

func ratFloor(r *big.Rat) *big.Int { return new(big.Int).Div(r.Num(), r.Denom()) }

func (e *Evaluator[T]) toBigInt(v value[T]) (*big.Int, error) {
	r := e.exactly(v)
	switch {
	case r == nil:
		if n, whole, err := e.floor(v); whole || err != nil && !errors.Is(err, exact.ErrSymbolic) {
			return n, err
		}
		element, err := e.element(v)
		return nil, cmp.Or(err, fmt.Errorf("%w, not %s", ErrNotInteger, abbreviate(e.field.Format(element))))
	case !r.IsInt():
		return nil, fmt.Errorf("%w, not %s", ErrNotInteger, abbreviate(r.RatString()))
	}
	return r.Num(), nil
}

// floor returns the integer part of v, and whether that is all of it. It needs only
// signs, so it fails with [exact.ErrPrecision] on an enclosure that holds an integer.
func (e *Evaluator[T]) floor(v value[T]) (n *big.Int, whole bool, err error) {
	if r := e.exactly(v); r != nil {
		return ratFloor(r), r.IsInt(), nil
	}
	if e.isSymbolic(v) {
		return nil, false, exact.ErrSymbolic
	}
	if v.multiple != nil {
		element, err := e.embed(v.multiple)
		if err != nil {
			return nil, false, err
		}
		v = value[T]{element: element}
	}
	if enclosure, ok := any(v.element).(interface{ Bounds() (lo, hi *big.Float) }); ok && v.isElement() {
		low, high := enclosure.Bounds() // which spares the search, for a number of many digits
		lo, _ := low.Rat(nil)
		hi, _ := high.Rat(nil)
		if n = ratFloor(hi); lo.Cmp(new(big.Rat).SetInt(n)) <= 0 {
			return nil, false, exact.ErrPrecision
		}
		return n, false, nil
	}
	reaches := func(k *big.Int) bool {
		order := 0
		if err = cmp.Or(err, e.ctx.Err()); err == nil {
			order, err = e.compare(v, value[T]{rational: new(big.Rat).SetInt(k)})
			whole = whole || err == nil && order == 0
		}
		return order >= 0
	}
	// Widen [n, n + width) until it holds v, and then halve it.
	n, width := big.NewInt(-1), big.NewInt(2)
	for (!reaches(n) || reaches(new(big.Int).Neg(n))) && err == nil {
		n.Mul(n, width)
		width.Lsh(new(big.Int).Neg(n), 1)
	}
	for width.Rsh(width, 1).Sign() > 0 && err == nil {
		if middle := new(big.Int).Add(n, width); reaches(middle) {
			n = middle
		}
	}
	return n, whole && err == nil, err
}

func (e *Evaluator[T]) toInt(v value[T]) (int, error) {
	n, err := e.toBigInt(v)
	if err != nil {
		return 0, err
	}
	if n.CmpAbs(big.NewInt(math.MaxInt/2)) > 0 {
		return 0, fmt.Errorf("%s is too large for an index", abbreviate(n.String()))
	}
	return int(n.Int64()), nil
}

// admit refuses a number of the given size if it is past the limit.
func (e *Evaluator[T]) admit(bits float64) error {
	if bits > float64(e.limits.Exponent+1)*(math.Ln10/math.Ln2) {
		return &exact.LimitError{Limit: exact.LimitExponent, Max: e.limits.Exponent, What: "the size of the result"}
	}
	return nil
}

func apply[T any](f exact.Field[T], op Op, a, b T) (T, error) {
	switch op {
	case Add:
		return f.Add(a, b)
	case Sub:
		return f.Sub(a, b)
	case Mul:
		return f.Mul(a, b)
	default:
		return f.Quo(a, b)
	}
}

func (e *Evaluator[T]) arithmetic(op Op, a, b value[T]) (value[T], error) {
	m, aShort := a.short()
	n, bShort := b.short()
	switch {
	case aShort && bShort && (op == Add || op == Sub):
		if op == Sub {
			n = -n
		}
		result := e.index(m + n)
		return result, e.admit(result.size())
	case a.rational != nil && b.rational != nil:
		r, err := apply(exact.Q, op, a.rational, b.rational)
		if err != nil {
			return a, err
		}
		result := value[T]{rational: r}
		return result, e.admit(result.size())
	case op == Mul && (a.is(ratZero) || b.is(ratZero)):
		return integer[T](0), nil
	case a.series != nil || b.series != nil:
		return e.seriesArithmetic(op, a, b)
	case a.multiple != nil || b.multiple != nil:
		x, y := a.asMultiple(), b.asMultiple()
		if powers, ok := x.combined(op, y); ok {
			r, err := apply(exact.Q, op, x.coefficient, y.coefficient)
			if err != nil {
				return a, err
			}
			result := multipleOf[T](r, powers)
			return result, e.admit(result.size())
		}
	}
	bits := max(a.size(), b.size()) + 1
	if op == Mul || op == Quo {
		bits = max(a.size(), 0) + max(b.size(), 0)
	}
	x, xErr := e.element(a)
	y, yErr := e.element(b)
	if err := cmp.Or(xErr, yErr, e.admit(bits)); err != nil {
		return a, err
	}
	element, err := apply(e.field, op, x, y)
	return value[T]{element: element, bits: bits}, err
}

func (e *Evaluator[T]) sign(v value[T]) (int, error) {
	switch {
	case v.rational != nil:
		return v.rational.Sign(), nil
	case v.multiple != nil:
		return v.multiple.coefficient.Sign(), nil
	case v.series != nil:
		if sign, err := e.sign(v.series.terms[0]); err != nil || sign != 0 {
			return sign, err
		}
		return 0, errNoDerivative
	}
	return e.field.Sign(v.element)
}

func (e *Evaluator[T]) compare(a, b value[T]) (int, error) {
	switch {
	case a.rational != nil && b.rational != nil && a.rational.IsInt() && b.rational.IsInt():
		return a.rational.Num().Cmp(b.rational.Num()), nil
	case a.rational != nil && b.rational != nil:
		return a.rational.Cmp(b.rational), nil
	case b.is(ratZero):
		return e.sign(a)
	}
	difference, err := e.arithmetic(Sub, a, b)
	if err != nil {
		return 0, err
	}
	return e.sign(difference)
}

// calc is [exact.Calc] for values: after its first error, every operation returns 0.
// Each product counts as a step.
type calc[T any] struct {
	e   *Evaluator[T]
	err error
}

func (c *calc[T]) keep(v value[T], err error) value[T] {
	if c.err = cmp.Or(c.err, err); c.err != nil {
		return value[T]{rational: ratZero}
	}
	return v
}

func (c *calc[T]) do(op Op, a, b value[T]) value[T] {
	if op == Mul && c.err == nil {
		c.err = c.e.spend(ratOne.Num())
	}
	if c.err != nil {
		return c.keep(a, nil)
	}
	return c.keep(c.e.arithmetic(op, a, b))
}
