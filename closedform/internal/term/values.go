package term

import (
	"math/big"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
)

var (
	_ exact.Field[Number]            = (*Field)(nil)
	_ exact.Radicals[Number]         = (*Field)(nil)
	_ exact.Transcendentals[Number]  = (*Field)(nil)
	_ exact.SpecialFunctions[Number] = (*Field)(nil)
)

// Enclose returns a ball that holds a. What numbers share is computed once.
func (f *Field) Enclose(balls *ball.Field, a Number) (ball.Ball, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.enclose(balls, a)
}

func (f *Field) enclose(balls *ball.Field, a Number) (sum ball.Ball, err error) {
	c := exact.NewCalc[ball.Ball](balls)
	for _, s := range a.summands {
		value, err := f.valueOf(balls, s.of)
		if err != nil {
			return value, err
		}
		if s.coefficient.Cmp(one) != 0 {
			value = c.Mul(c.Rat(s.coefficient), value)
		}
		sum = c.Add(sum, value)
	}
	return sum, c.Err()
}

func (f *Field) valueOf(balls *ball.Field, n *node) (ball.Ball, error) {
	if n == unit {
		return balls.One(), nil
	}
	if n.bits != balls.Precision() {
		value, err := n.compute(f, balls)
		if err != nil {
			return value, err
		}
		n.value, n.bits = value, balls.Precision()
	}
	return n.value, nil
}

// Sign fails with [exact.ErrPrecision] if the enclosure does not show it.
func (f *Field) Sign(a Number) (int, error) {
	value, err := f.Enclose(f.balls, a)
	if err != nil {
		return 0, err
	}
	return value.Sign()
}

// IsZero fails as [Field.Sign] does.
func (f *Field) IsZero(a Number) (bool, error) {
	sign, err := f.Sign(a)
	return err == nil && sign == 0, err
}

// Format writes the enclosure.
func (f *Field) Format(a Number) string {
	value, _ := f.Enclose(f.balls, a)
	return value.String()
}

// call returns a function's value: a fraction if balls know it to be one, and else an atom.
func (f *Field) call(name string, function func(*ball.Field, []ball.Ball) (ball.Ball, error), arguments ...Number) (Number, error) {
	atom, err := f.atom(name, function, arguments...)
	if err != nil {
		return Number{}, err
	}
	value, err := f.Enclose(f.balls, multiple(one, atom))
	if r, ok := value.Rat(); ok && err == nil {
		return multiple(r, unit), nil
	}
	return multiple(one, atom), err
}

func (f *Field) unary(name string, function func(*ball.Field, ball.Ball) (ball.Ball, error), a Number) (Number, error) {
	return f.call(name, func(balls *ball.Field, x []ball.Ball) (ball.Ball, error) { return function(balls, x[0]) }, a)
}

// unsigned returns whichever of ±a has a positive first coefficient, and that ±1.
func unsigned(a Number) (Number, *big.Rat) {
	if len(a.summands) > 0 && a.summands[0].coefficient.Sign() < 0 {
		return a.times(minusOne), minusOne
	}
	return a, one
}

// Sqrt returns √a.
func (f *Field) Sqrt(a Number) (Number, error) { return f.unary("sqrt", (*ball.Field).Sqrt, a) }

// Exp returns e^a.
func (f *Field) Exp(a Number) (Number, error) { return f.unary("exp", (*ball.Field).Exp, a) }

// Log knows that log(i/j) = -log(j/i).
func (f *Field) Log(a Number) (Number, error) {
	sign := one
	if r, ok := f.Rat(a); ok && r.Sign() > 0 && r.Cmp(one) < 0 {
		a, sign = multiple(new(big.Rat).Inv(r), unit), minusOne
	}
	value, err := f.unary("log", (*ball.Field).Log, a)
	return value.times(sign), err
}

// Pow returns a^b.
func (f *Field) Pow(a, b Number) (Number, error) {
	return f.call("pow", func(balls *ball.Field, x []ball.Ball) (ball.Ball, error) { return balls.Pow(x[0], x[1]) }, a, b)
}

// Pi returns π.
func (f *Field) Pi() (Number, error) {
	return f.call("pi", func(balls *ball.Field, _ []ball.Ball) (ball.Ball, error) { return balls.Pi() })
}

// Sin knows that the sine is odd.
func (f *Field) Sin(a Number) (Number, error) {
	a, sign := unsigned(a)
	value, err := f.unary("sin", (*ball.Field).Sin, a)
	return value.times(sign), err
}

// Cos knows that the cosine is even.
func (f *Field) Cos(a Number) (Number, error) {
	a, _ = unsigned(a)
	return f.unary("cos", (*ball.Field).Cos, a)
}

// Gamma returns Γ(a).
func (f *Field) Gamma(a Number) (Number, error) { return f.unary("gamma", (*ball.Field).Gamma, a) }
