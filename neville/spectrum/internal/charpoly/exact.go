package charpoly

import (
	"math/big"

	"github.com/tnverify/tnverify/exact/ball"
)

// Exact is a monic polynomial with exact real coefficients.
type Exact interface {
	Enclose(f *ball.Field) ([]ball.Ball, error)
	// Multiplicity returns how many times t is a root.
	Multiplicity(t *big.Rat) (int, error)
	// SquareFree returns coprime factors that have simple roots.
	SquareFree() ([]Factor, error)
	// OnLine returns a divisor of s ↦ p(z(s)), for the line z(s), whose real roots
	// are the s at which that vanishes.
	OnLine(direction Direction, t *big.Rat) (Exact, error)
	// Ratios returns the number of distinct roots, and the factor of those z for which t·z is no root.
	Ratios(t *big.Rat) (distinct int, unless Exact, err error)
}

// Factor is Base^Power.
type Factor struct {
	Base  Exact
	Power int
}

// Direction says which way a line z(s) runs through the complex plane.
type Direction bool

// The lines t + si and s + ti.
const (
	Vertical   Direction = true
	Horizontal Direction = false
)

type polynomial[T any] struct {
	ring         *Ring[T]
	coefficients []T
}

func (p polynomial[T]) Enclose(f *ball.Field) (balls []ball.Ball, err error) {
	enclose, balls := p.ring.Encloser(f), make([]ball.Ball, len(p.coefficients))
	for k := 0; k < len(balls) && err == nil; k++ {
		balls[k], err = enclose(p.coefficients[k])
	}
	return balls, err
}

func (p polynomial[T]) Multiplicity(t *big.Rat) (int, error) {
	c := p.ring.calc()
	rest, linear := p.coefficients, []T{c.Neg(c.Rat(t)), c.Int(1)}
	for count := 0; ; count++ {
		quotient, remainder := c.polys.Divide(rest, linear)
		if len(remainder) > 0 || c.failure() != nil {
			return count, c.failure()
		}
		rest = quotient
	}
}

// SquareFree is Yun's algorithm. At each power, distinct has one of each root of at
// least that multiplicity, and slope - distinct′ vanishes at those of exactly that.
func (p polynomial[T]) SquareFree() (factors []Factor, err error) {
	c := p.ring.calc()
	distinct, slope := p.coefficients, c.polys.Derivative(p.coefficients)
	for power := 0; len(distinct) > 1; power++ {
		if power > 0 {
			slope = c.polys.Subtract(slope, c.polys.Derivative(distinct))
		}
		common := c.gcd(distinct, slope)
		if power > 0 && len(common) > 1 {
			factors = append(factors, Factor{polynomial[T]{p.ring, common}, power})
		}
		distinct, _ = c.polys.Divide(distinct, common)
		slope, _ = c.polys.Divide(slope, common)
	}
	return factors, c.failure()
}

func (p polynomial[T]) OnLine(direction Direction, t *big.Rat) (Exact, error) {
	c := p.ring.calc()
	// z = x + yi, and Horner's rule gives p(z) = re + im·i.
	x, y := []T{c.Int(0), c.Int(1)}, []T{c.Rat(t)}
	if direction == Vertical {
		x, y = y, x
	}
	minusY := c.polys.Subtract(nil, y)
	var re, im []T
	for k := len(p.coefficients) - 1; k >= 0; k-- {
		next := c.polys.AddProduct(c.polys.AddProduct(p.coefficients[k:k+1], x, re), minusY, im)
		re, im = next, c.polys.AddProduct(c.polys.Product(x, im), y, re)
	}
	return polynomial[T]{p.ring, c.gcd(re, im)}, c.failure()
}

func (p polynomial[T]) Ratios(t *big.Rat) (int, Exact, error) {
	c := p.ring.calc()
	distinct := c.without(p.coefficients, c.polys.Derivative(p.coefficients))
	scaled := make([]T, len(distinct))
	for k, coefficient := range distinct {
		scaled[k] = c.Mul(coefficient, c.Pow(c.Rat(t), k))
	}
	return len(distinct) - 1, polynomial[T]{p.ring, c.without(distinct, scaled)}, c.failure()
}
