package spectrum

import (
	"context"
	"fmt"
	"math/big"
	"sync"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/exact/surd"
	"github.com/tnverify/tnverify/neville"
)

// Source is a real matrix. Get one from [Matrix], [BD], [RealMatrix],
// [EnclosedMatrix], [StructuredMatrix] or [EnclosedBD]. It can serve any number of calls.
type Source struct {
	enclose Enclosure
	// exact, unless it is nil, returns the matrix with operations that obey ctx and the limits.
	exact   func(context.Context, exact.Limits) matrix
	algebra Algebra
	scale   int
	isBD    bool
	err     error
}

// Enclosure evaluates the entries of one fixed array in a ball field. It is
// called again with a finer field when more digits are needed, or when it fails
// with [exact.ErrPrecision].
type Enclosure = func(*ball.Field) (*exact.Matrix[ball.Ball], error)

var errNoMatrix = fmt.Errorf("%w: no matrix is given, or an empty one", exact.ErrShape)

// Matrix returns the matrix with the given entries. Each must be rational, in any
// field, or a [surd.Number] over the rationals; otherwise a call with the result
// fails with [exact.ErrNotInField].
func Matrix[T any](f exact.Field[T], a *exact.Matrix[T]) Source {
	if f == nil || a == nil {
		return Source{err: errNoMatrix}
	}
	rationals, err := exact.Map(a, func(x T) (*big.Rat, error) {
		if r, ok := f.Rat(x); ok && r != nil {
			return r, nil
		}
		return nil, fmt.Errorf("a spectrum needs rational, surd or enclosed entries: %w", exact.ErrNotInField)
	})
	if err == nil {
		return Source{exact: overRationals(rationals)}
	}
	if surds, ok := any(a).(*exact.Matrix[surd.Number[*big.Rat]]); ok {
		return Source{exact: overSurds(surds.Clone())}
	}
	return Source{err: err}
}

// BD returns the product that array describes, in the layout of [neville.NewBD].
// Its entries may have any signs, and must be as for [Matrix].
func BD[T any](f exact.Field[T], array *exact.Matrix[T]) Source {
	src := Matrix(f, array)
	src.isBD = true
	return src
}

// RealMatrix is [Matrix] for any other field of real numbers, such as Q(π), given
// a way to enclose them. Unlike [EnclosedMatrix], it can prove a zero, a tie or a
// repeated eigenvalue, as far as f can.
func RealMatrix[T any](f exact.Field[T], a *exact.Matrix[T], enclose func(*ball.Field, T) (ball.Ball, error)) Source {
	if f == nil || a == nil || enclose == nil {
		return Source{err: errNoMatrix}
	}
	return Source{exact: overReals(f, a.Clone(), enclose)}
}

// EnclosedMatrix is [Matrix] for entries that can only be approximated.
func EnclosedMatrix(entries Enclosure) Source { return Source{enclose: entries} }

// StructuredMatrix is [EnclosedMatrix] for entries of which algebra knows something. It can
// prove the repeated eigenvalues of a symmetric matrix real, and find the zeros of a low rank.
// If the entries have a perturbation as small as 2^-scale, no doubt is given up before the
// precision can show it. Otherwise scale is 0.
func StructuredMatrix(entries Enclosure, algebra Algebra, scale int) Source {
	return Source{enclose: entries, algebra: algebra, scale: scale}
}

// EnclosedBD is [BD] for entries that can only be approximated.
func EnclosedBD(array Enclosure) Source { return Source{enclose: array, isBD: true} }

// matrix is an array of numbers that can be enclosed at any precision.
type matrix struct {
	enclose Enclosure
	// exact is nil unless the entries are known exactly.
	exact exactMatrix
	// algebra is nil if nothing is known but the enclosures.
	algebra Algebra
}

// remembered returns m, evaluated at most once at each precision. The result is
// for one goroutine.
func (m matrix) remembered() matrix {
	var first *exact.Matrix[ball.Ball]
	seen, evaluate := map[uint]*exact.Matrix[ball.Ball]{}, m.enclose
	m.enclose = func(f *ball.Field) (*exact.Matrix[ball.Ball], error) {
		if a := seen[f.Precision()]; a != nil {
			return a, nil
		}
		a, err := evaluate(f)
		switch {
		case err != nil:
			return nil, err
		case a == nil || a.Rows() == 0 || a.Cols() == 0:
			return nil, errNoMatrix
		case first == nil:
			first = a
		case a.Rows() != first.Rows() || a.Cols() != first.Cols():
			return nil, fmt.Errorf("%w: the size of the matrix changed with the precision", exact.ErrShape)
		}
		seen[f.Precision()] = a
		return a, nil
	}
	return m
}

// principal returns the submatrix on the given rows and the same columns.
func (m matrix) principal(lines []int) matrix {
	part := matrix{enclose: func(f *ball.Field) (*exact.Matrix[ball.Ball], error) {
		a, err := m.enclose(f)
		if err != nil {
			return nil, err
		}
		return a.Submatrix(lines, lines), nil
	}}
	if m.exact != nil {
		part.exact = m.exact.principal(lines)
	}
	if m.algebra != nil {
		part.algebra = block{m.algebra, lines}
	}
	return part
}

// product returns the matrix whose BD is m. Where exact algebra is dear it
// multiplies the factors out in balls.
func (m matrix) product(ctx context.Context) (matrix, error) {
	if m.exact != nil && m.exact.worthBits() == 0 {
		return m.exact.expand()
	}
	product := matrix{enclose: func(f *ball.Field) (*exact.Matrix[ball.Ball], error) {
		array, err := m.enclose(f)
		if err != nil {
			return nil, err
		}
		return expand(ctx, f, array)
	}}
	if m.exact != nil {
		product.exact = deferred{sync.OnceValues(m.exact.expand), m.exact.worthBits()}
	}
	return product, nil
}

func expand[T any](ctx context.Context, f exact.Field[T], array *exact.Matrix[T]) (*exact.Matrix[T], error) {
	bd, err := neville.NewBD(f, array)
	if err != nil {
		return nil, err
	}
	return bd.Expand(ctx)
}
