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

func (f *Field) enclose(a Number) (ball.Ball, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.balls.of(a)
}

// Sign fails with [exact.ErrPrecision] if the enclosure does not show it.
func (f *Field) Sign(a Number) (int, error) {
	value, err := f.enclose(a)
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
	value, _ := f.enclose(a)
	return value.String()
}

// call returns a function's value: a fraction if balls know it to be one, and else an atom.
func (f *Field) call(name function, arguments ...Number) (Number, error) {
	atom, err := f.atom(name, arguments...)
	if err != nil {
		return Number{}, err
	}
	value, err := f.enclose(multiple(one, atom))
	if r, ok := value.Rat(); ok && err == nil {
		return multiple(r, unit), nil
	}
	return multiple(one, atom), err
}

// unsigned returns whichever of ±a has a positive first coefficient, and that ±1.
func unsigned(a Number) (Number, *big.Rat) {
	if len(a.summands) > 0 && a.summands[0].coefficient.Sign() < 0 {
		return a.times(minusOne), minusOne
	}
	return a, one
}

// Sqrt returns √a.
func (f *Field) Sqrt(a Number) (Number, error) { return f.call(sqrt, a) }

// Exp returns e^a.
func (f *Field) Exp(a Number) (Number, error) { return f.call(exp, a) }

// Log knows that log(i/j) = -log(j/i).
func (f *Field) Log(a Number) (Number, error) {
	sign := one
	if r, ok := f.Rat(a); ok && r.Sign() > 0 && r.Cmp(one) < 0 {
		a, sign = multiple(new(big.Rat).Inv(r), unit), minusOne
	}
	value, err := f.call(log, a)
	return value.times(sign), err
}

// Pow returns a^b.
func (f *Field) Pow(a, b Number) (Number, error) { return f.call(pow, a, b) }

// Pi returns π.
func (f *Field) Pi() (Number, error) { return f.call(pi) }

// Sin knows that the sine is odd.
func (f *Field) Sin(a Number) (Number, error) {
	a, sign := unsigned(a)
	value, err := f.call(sin, a)
	return value.times(sign), err
}

// Cos knows that the cosine is even.
func (f *Field) Cos(a Number) (Number, error) {
	a, _ = unsigned(a)
	return f.call(cos, a)
}

// Gamma returns Γ(a).
func (f *Field) Gamma(a Number) (Number, error) { return f.call(gamma, a) }
