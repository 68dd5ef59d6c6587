// Package upoly is dense polynomials in one variable. A polynomial is the slice of its
// coefficients, from the constant term up to one that is not zero. The arithmetic is
// written once, for coefficients in a field, modulo a prime, or modulo any integer.
// [Gaps] separates real roots. No method of a [Ring] changes its arguments, except those of its [Coefficients].
package upoly

import "slices"

// Coefficients is the arithmetic that a [Ring] is built on.
type Coefficients[T any] interface {
	Int(n int) T
	Mul(a, b T) T
	// Reciprocal returns 1/a, for an a that has one.
	Reciprocal(a T) T
	// AddMultiple adds a·q to the start of p, in place. It may leave the sums unreduced.
	AddMultiple(p []T, a T, q []T)
	// Trim reduces coefficients in place, and drops the leading zeros.
	Trim(p []T) []T
	// Spend is told of products before they are computed, and reports whether to go on.
	// Once it does not, Trim returns nil, which ends every loop over polynomials.
	Spend(products int) bool
}

// Ring is the polynomials over some coefficients.
type Ring[T any] struct{ Coefficients[T] }

// AddTerm returns p + a·xᵏ·q, which may end in zeros. It never asks whether a number is zero.
func (r Ring[T]) AddTerm(p []T, a T, k int, q []T) []T {
	sum := r.padded(p, len(q)+k)
	r.AddMultiple(sum[k:], a, q)
	return sum
}

func (r Ring[T]) padded(p []T, length int) []T {
	sum := append(make([]T, 0, max(len(p), length)), p...)
	for zero := r.Int(0); len(sum) < length; {
		sum = append(sum, zero)
	}
	return sum
}

// AddProduct returns p + q·s.
func (r Ring[T]) AddProduct(p, q, s []T) []T {
	r.Spend(len(q) * len(s))
	sum := r.padded(p, len(q)+len(s)-1)
	for k, a := range q {
		r.AddMultiple(sum[k:], a, s)
	}
	return r.Trim(sum)
}

// Product returns p·q.
func (r Ring[T]) Product(p, q []T) []T { return r.AddProduct(nil, p, q) }

// Subtract returns p - q.
func (r Ring[T]) Subtract(p, q []T) []T { return r.Trim(r.AddTerm(p, r.Int(-1), 0, q)) }

// Derivative returns p′.
func (r Ring[T]) Derivative(p []T) (d []T) {
	for k := 1; k < len(p); k++ {
		d = append(d, r.Mul(r.Int(k), p[k]))
	}
	return r.Trim(d)
}

// Monic divides p by its leading coefficient.
func (r Ring[T]) Monic(p []T) []T {
	if len(p) == 0 {
		return nil
	}
	return r.Product([]T{r.Reciprocal(p[len(p)-1])}, p)
}

// Divide divides p by a monic q.
func (r Ring[T]) Divide(p, q []T) (quotient, remainder []T) {
	if len(q) == 0 || len(p) < len(q) {
		return nil, p
	}
	p, degree, minusOne := slices.Clone(p), len(q)-1, r.Int(-1)
	for top := len(p) - 1; top >= degree; top-- {
		if len(r.Trim(p[top:top+1])) > 0 && r.Spend(len(q)) {
			r.AddMultiple(p[top-degree:], r.Mul(minusOne, p[top]), q[:degree])
		}
	}
	return r.Trim(p[degree:]), r.Trim(p[:degree:degree])
}

// Modulo returns p + q·s, modulo a monic g.
func (r Ring[T]) Modulo(g, p, q, s []T) []T {
	_, remainder := r.Divide(r.AddProduct(p, q, s), g)
	return remainder
}

// Euclid returns a greatest common divisor, which is monic unless q is zero.
func (r Ring[T]) Euclid(p, q []T) []T {
	for len(q) > 0 {
		q = r.Monic(q)
		_, remainder := r.Divide(p, q)
		p, q = q, remainder
	}
	return p
}

// Inverse returns 1/p modulo a monic g that is coprime to p. Throughout, x·p = a and y·p = b.
func (r Ring[T]) Inverse(p, g []T) []T {
	a, b, x, y := g, p, []T(nil), []T{r.Int(1)}
	for len(b) > 0 {
		scale := []T{r.Reciprocal(b[len(b)-1])}
		b, y = r.Product(scale, b), r.Product(scale, y)
		quotient, remainder := r.Divide(a, b)
		a, b, x, y = b, remainder, y, r.Subtract(x, r.Product(quotient, y))
	}
	return x
}

// trim drops leading zeros.
func trim[T any](p []T, isZero func(T) bool) []T {
	for len(p) > 0 && isZero(p[len(p)-1]) {
		p = p[:len(p)-1]
	}
	return p
}
