package upoly

import "github.com/tnverify/tnverify/exact"

// Over returns the polynomials over the field of c. They all come out as zero once
// failure, which should include c.Err, returns an error.
func Over[T any](c *exact.Calc[T], failure func() error) Ring[T] {
	return Ring[T]{field[T]{c, failure}}
}

type field[T any] struct {
	*exact.Calc[T]
	failure func() error
}

func (f field[T]) Reciprocal(a T) T { return f.Quo(f.Int(1), a) }

func (f field[T]) Spend(int) bool { return f.failure() == nil }

func (f field[T]) AddMultiple(p []T, a T, q []T) {
	for k, x := range q {
		p[k] = f.Add(p[k], f.Mul(a, x))
	}
}

func (f field[T]) Trim(p []T) []T {
	if p = trim(p, f.IsZero); f.failure() != nil {
		return nil
	}
	return p
}
