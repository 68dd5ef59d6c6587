package spectrum

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/exact/surd"
	"github.com/tnverify/tnverify/internal/progress"
	"github.com/tnverify/tnverify/neville"
	"github.com/tnverify/tnverify/neville/spectrum/internal/charpoly"
)

// exactMatrix is an array over an exact field, whichever that is.
type exactMatrix interface {
	principal(lines []int) exactMatrix
	// expand takes the array as a BD, and decompose is its inverse.
	expand() (matrix, error)
	decompose() (matrix, error)
	// gram returns the smaller of AᵀA and AAᵀ.
	gram() (exactMatrix, error)
	characteristic() (charpoly.Exact, error)
	// spaces returns the eigenspaces, or those of the singular vectors.
	spaces(singular bool) ([]charpoly.Space, error)
	// worthBits is the precision at which ball arithmetic has become about as dear
	// as exact algebra.
	worthBits() int
}

// over is an exactMatrix with entries of type T.
type over[T any] struct {
	ctx     context.Context
	ring    *charpoly.Ring[T]
	entries *exact.Matrix[T]
	// bitsPerEntry is 0 where exact algebra is always worth it.
	bitsPerEntry int
}

func overRationals(a *exact.Matrix[*big.Rat]) func(context.Context, exact.Limits) matrix {
	return func(ctx context.Context, limits exact.Limits) matrix {
		return over[*big.Rat]{ctx, charpoly.OverRationals(ctx, limits), a, 0}.matrix()
	}
}

func overSurds(a *exact.Matrix[surd.Number[*big.Rat]]) func(context.Context, exact.Limits) matrix {
	// Exact products grow dearer with the number of radicands. So many are enough to know.
	const many = 40
	var radicands []*big.Int
	for i := range a.Rows() {
		for _, entry := range a.Row(i) {
			for _, term := range entry.Terms() {
				if len(radicands) < many && !slices.ContainsFunc(radicands, func(r *big.Int) bool { return r.Cmp(term.Radicand) == 0 }) {
					radicands = append(radicands, term.Radicand)
				}
			}
		}
	}
	return func(ctx context.Context, limits exact.Limits) matrix {
		return over[surd.Number[*big.Rat]]{ctx, charpoly.OverSurds(ctx, limits), a, 2 + len(radicands)*len(radicands)/8}.matrix()
	}
}

func overReals[T any](f exact.Field[T], a *exact.Matrix[T], enclose func(*ball.Field, T) (ball.Ball, error)) func(context.Context, exact.Limits) matrix {
	// The field may be a dear one, so balls get a long turn first.
	const bitsPerEntry = 16
	encloser := func(balls *ball.Field) func(T) (ball.Ball, error) {
		return func(x T) (ball.Ball, error) { return enclose(balls, x) }
	}
	return func(ctx context.Context, limits exact.Limits) matrix {
		return over[T]{ctx, charpoly.Over(ctx, limits, f, encloser), a, bitsPerEntry}.matrix()
	}
}

func (o over[T]) with(entries *exact.Matrix[T]) over[T] {
	o.entries = entries
	return o
}

func (o over[T]) matrix() matrix { return matrix{o.enclose, o, o} }

func (o over[T]) worthBits() int { return o.bitsPerEntry * o.entries.Rows() * o.entries.Cols() }

func (o over[T]) enclose(f *ball.Field) (*exact.Matrix[ball.Ball], error) {
	enclose := o.ring.Encloser(f)
	return exact.Map(o.entries, func(x T) (ball.Ball, error) {
		b, err := enclose(x)
		return b, cmp.Or(err, o.ctx.Err())
	})
}

func (o over[T]) Equal(i, j, sign, k, l int) bool {
	c := exact.NewCalc(o.ring.Field)
	combine := c.Sub
	if sign < 0 {
		combine = c.Add
	}
	return c.IsZero(combine(o.entries.At(i, j), o.entries.At(k, l))) && c.Err() == nil
}

// RankAtMost eliminates irrational entries only for a few steps, since they swell.
func (o over[T]) RankAtMost(rows, cols []int, rank int) bool {
	const fewSteps = 8
	if o.bitsPerEntry > 0 && rank > fewSteps {
		return false
	}
	found, err := neville.Rank(o.ctx, o.ring.Field, o.entries.Submatrix(rows, cols))
	return err == nil && found <= rank
}

func (o over[T]) principal(lines []int) exactMatrix { return o.with(o.entries.Submatrix(lines, lines)) }

func (o over[T]) expand() (matrix, error) {
	a, err := expand(o.ctx, o.ring.Field, o.entries)
	return o.with(a).matrix(), err
}

func (o over[T]) decompose() (matrix, error) {
	bd, err := decomposeSigned(o.ctx, o.ring.Field, o.entries)
	return o.with(bd).matrix(), err
}

func (o over[T]) gram() (exactMatrix, error) {
	a, err := o.ring.Gram(o.entries)
	return o.with(a), err
}

func (o over[T]) characteristic() (charpoly.Exact, error) { return o.ring.Characteristic(o.entries) }

func (o over[T]) spaces(singular bool) ([]charpoly.Space, error) {
	defer progress.Begin(o.ctx, "finding the exact eigenspaces", 0).End()
	if singular {
		return o.ring.SingularSpaces(o.entries)
	}
	symmetric, err := exact.EqualMatrices(o.ring.Field, o.entries, o.entries.Transpose())
	return o.ring.Eigenspaces(o.entries, symmetric && err == nil)
}

// deferred is an exactMatrix that is dear to compute, and may never be needed.
type deferred struct {
	compute func() (matrix, error)
	worth   int
}

// then applies an operation to the matrix.
func then[R any](d deferred, operation func(exactMatrix) (R, error)) (result R, err error) {
	a, err := d.compute()
	if err != nil {
		return result, err
	}
	return operation(a.exact)
}

func (d deferred) worthBits() int             { return d.worth }
func (d deferred) expand() (matrix, error)    { return then(d, exactMatrix.expand) }
func (d deferred) decompose() (matrix, error) { return then(d, exactMatrix.decompose) }
func (d deferred) gram() (exactMatrix, error) { return then(d, exactMatrix.gram) }
func (d deferred) characteristic() (charpoly.Exact, error) {
	return then(d, exactMatrix.characteristic)
}

func (d deferred) spaces(singular bool) ([]charpoly.Space, error) {
	return then(d, func(a exactMatrix) ([]charpoly.Space, error) { return a.spaces(singular) })
}

func (d deferred) principal(lines []int) exactMatrix {
	return deferred{func() (matrix, error) {
		a, err := d.compute()
		if err != nil {
			return a, err
		}
		return a.principal(lines), nil
	}, d.worth}
}
