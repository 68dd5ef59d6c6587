package charpoly

import (
	"cmp"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/upoly"
)

// calc is an [exact.Calc] for polynomials too. Once it has failed, or its context
// has ended, they all come out as zero, which ends every loop over them.
type calc[T any] struct {
	*exact.Calc[T]
	polys upoly.Ring[T]
	ring  *Ring[T]
	err   error
}

func (r *Ring[T]) calc() *calc[T] {
	c := &calc[T]{Calc: exact.NewCalc(r.Field), ring: r}
	c.polys = upoly.Over(c.Calc, c.failure)
	return c
}

func (c *calc[T]) failure() error { return cmp.Or(c.err, c.Err(), c.ring.ctx.Err()) }

// gcd returns the monic greatest common divisor.
func (c *calc[T]) gcd(p, q []T) []T {
	if len(p) == 0 || len(q) == 0 {
		return c.polys.Monic(slices.Concat(p, q))
	}
	g, err := c.ring.gcd(p, q)
	c.err = cmp.Or(c.err, err)
	return c.polys.Monic(g)
}

// without divides p by what it has in common with q.
func (c *calc[T]) without(p, q []T) []T {
	quotient, _ := c.polys.Divide(p, c.gcd(p, q))
	return quotient
}

func (r *Ring[T]) euclid(p, q []T) ([]T, error) {
	c := r.calc()
	return c.polys.Euclid(p, q), c.failure()
}
