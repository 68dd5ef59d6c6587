package formal

import (
	"cmp"
	"context"
	"errors"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/poly"
	"github.com/tnverify/tnverify/exact/surd"
)

// Field is [Atoms] made safe to compute in. It calls a value nonzero, and divides by it,
// only once an enclosure at some point has shown that. Otherwise it fails with
// [exact.ErrPrecision].
type Field struct{ *Atoms }

// Run calls compute with a new field, and again whenever the field has had to change its atoms.
func Run[R any](
	ctx context.Context, limits exact.Limits, declared []string, form Form, compute func(Field) (R, error),
) (R, error) {
	f := Field{NewAtoms(ctx, limits, declared)}
	for f.form = form; ; {
		if result, err := compute(f); !errors.Is(err, ErrRestart) {
			return result, err
		}
	}
}

// Symbol returns the parameter with this name.
func (f Field) Symbol(name string) (poly.Frac, error) { return f.Var(name), nil }

// IsZero reports whether a is zero, for all values of the parameters.
func (f Field) IsZero(a poly.Frac) (bool, error) {
	if !f.HasAtoms(a) {
		return f.Field.IsZero(a)
	}
	if zero, err := f.Atoms.IsZero(a); zero || err != nil {
		return zero, err
	}
	sign, err := f.probe(a)
	if err == nil && sign == 0 && f.IsSymbolic(a) {
		err = exact.ErrPrecision
	}
	return sign == 0 && err == nil, err
}

// IsKnownZero spares the enclosure, for elimination, which only looks for work to skip.
func (f Field) IsKnownZero(a poly.Frac) bool {
	zero, err := f.Atoms.IsZero(a)
	return zero && err == nil
}

// Quo returns a/b.
func (f Field) Quo(a, b poly.Frac) (poly.Frac, error) {
	if zero, err := f.IsZero(b); err != nil || zero {
		return a, cmp.Or(err, exact.ErrDivisionByZero)
	}
	inverse, err := f.inverse(b)
	if err != nil {
		return a, err
	}
	return f.Mul(a, inverse)
}

// shortened returns a factor as one sine or cosine, or with the relations applied if that is shorter.
func (f *Atoms) shortened(p poly.Frac) (poly.Frac, error) {
	contracted, err := f.contracted(p)
	if err != nil || len(f.Vars(contracted)) < len(f.Vars(p)) {
		return contracted, err
	}
	reduced, err := f.reduce(p)
	return f.shorter(p, reduced), err
}

func (f *Atoms) shorter(a, b poly.Frac) poly.Frac {
	if len(f.Field.Format(b)) < len(f.Field.Format(a)) {
		return b
	}
	return a
}

// Simplify returns a result in a short form, and its text. It is of no use for more arithmetic.
func (f Field) Simplify(x poly.Frac) (poly.Frac, string, error) {
	if f.form == AsWritten {
		// A zero in disguise is worth another try, in the expanded form.
		if _, err := f.IsZero(x); errors.Is(err, exact.ErrPrecision) {
			return x, "", err
		}
	}
	c := f.calc()
	above, aboveErr := f.reduce(f.Num(x))
	below, belowErr := f.reduce(f.Den(x))
	byFactors, err := f.eachFactor(x)
	if err = cmp.Or(aboveErr, belowErr, err); err != nil {
		return x, "", err
	}
	whole, err := f.eachFactor(c.Quo(above, below))
	if err = cmp.Or(c.Err(), err); err != nil {
		return x, "", err
	}
	x = f.shorter(byFactors, whole)
	roots := surd.Over[poly.Frac](f.Field).Within(f.ctx, f.limits)
	number, err := f.overRoots(roots, x)
	if r, ok := roots.Rat(number); ok && err == nil {
		return c.Rat(r), r.RatString(), nil
	}
	return x, f.tidy(roots.Format(number)), err
}

// eachFactor shortens the factors of x, and lowers the powers of roots.
func (f Field) eachFactor(x poly.Frac) (poly.Frac, error) {
	scale, factors, err := f.Factor(x)
	if err != nil {
		return x, err
	}
	c := f.calc()
	product := c.Rat(scale)
	for _, factor := range factors {
		base, err := f.shortened(factor.Base)
		if err != nil {
			return x, err
		}
		if a := f.lone(base); a != nil && a.function == "root" {
			product = c.Mul(product, c.Pow(a.argument, factor.Power/len(a.relation)))
			factor.Power %= len(a.relation)
		}
		product = c.Mul(product, c.Pow(base, factor.Power))
	}
	return product, c.Err()
}

// overRoots multiplies out the square roots of fractions within each factor of x, but not
// the factors themselves, so that (x + sqrt(2))^6 stays a power.
func (f Field) overRoots(roots *surd.Field[poly.Frac], x poly.Frac) (surd.Number[poly.Frac], error) {
	scale, factors, err := f.Factor(x)
	if err != nil {
		return roots.Zero(), err
	}
	// A sum over several roots becomes a variable, which no product expands.
	bracketed := func(x surd.Number[poly.Frac]) surd.Number[poly.Frac] {
		if variable, err := roots.Embed(f.Var("(" + roots.Format(x) + ")")); err == nil && len(x.Terms()) > 1 {
			return variable
		}
		return x
	}
	c := exact.NewCalc(roots)
	constant, product, symbolic := c.Rat(scale), roots.One(), false
	for _, factor := range factors {
		base, err := f.withRoots(roots, factor.Base)
		switch {
		case err != nil:
			return base, err
		case !f.IsSymbolic(factor.Base) && (factor.Power > 0 || !f.mentions(factor.Base, f.isNoSurd)):
			constant = c.Mul(constant, c.Pow(base, factor.Power))
		case len(factors) == 1 && factor.Power == 1 && scale.Num().CmpAbs(scale.Denom()) == 0:
			product = base
		default:
			product, symbolic = c.Mul(product, c.Pow(bracketed(base), factor.Power)), true
		}
	}
	if symbolic {
		constant = bracketed(constant)
	}
	return c.Mul(constant, product), c.Err()
}

// isNoSurd reports whether a variable is anything but the square root of a fraction.
func (f Field) isNoSurd(a *atom) bool {
	return a == nil || a.function != "root" || len(a.relation) != 2 || len(f.Vars(a.argument)) > 0
}

func (f Field) withRoots(roots *surd.Field[poly.Frac], p poly.Frac) (surd.Number[poly.Frac], error) {
	c, sum := exact.NewCalc(roots), roots.Zero()
	terms, err := f.Terms(p)
	for _, term := range terms {
		product := c.Rat(term.Coefficient)
		for name, power := range term.Powers {
			variable, variableErr := roots.Embed(f.Var(name))
			if a := f.atom(name); !f.isNoSurd(a) {
				radicand, _ := f.Rat(a.argument)
				variable, variableErr = roots.Sqrt(c.Rat(radicand))
			}
			product, err = c.Mul(product, c.Pow(variable, power)), cmp.Or(err, variableErr)
		}
		sum = c.Add(sum, product)
	}
	return sum, cmp.Or(err, c.Err())
}
