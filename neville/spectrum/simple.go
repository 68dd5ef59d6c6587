package spectrum

import (
	"errors"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/neville/spectrum/internal/charpoly"
	"github.com/tnverify/tnverify/neville/spectrum/internal/diagonal"
	"github.com/tnverify/tnverify/neville/spectrum/internal/fixed"
)

// inBalls finds the vectors of simple values.
func (s *vectorFinder) inBalls(f *ball.Field, values []Complex) (*Vectors, error) {
	repeated := 0
	for k, z := range values {
		if slices.ContainsFunc(values[:k], z.overlaps) || s.singular && z.isZero() {
			repeated++
		}
	}
	if repeated > 0 {
		return nil, doubt{errRepeat, repeated}
	}
	s.values = values
	a, err := s.enclose(f)
	if err != nil {
		return nil, err
	}
	square, tall, isWide := a, a, a.Rows() < a.Cols()
	if isWide {
		tall = a.Transpose()
	}
	if s.singular {
		if square, err = s.times(f, tall.Transpose(), tall); err != nil {
			return nil, err
		}
	}
	s.reducible = len(components(square)) > 1
	roots, err := s.rootsOf(f, values)
	if err != nil {
		return nil, err
	}
	short, err := s.eigenvectors(f, square, roots)
	if err != nil {
		return nil, err
	}
	long := exact.Build[ball.Ball](len(values), 0, nil)
	if s.singular {
		reals := exact.Build(len(values), len(values), func(k, i int) ball.Ball { return short[k][i].Re })
		if long, err = s.times(f, reals, tall.Transpose()); err != nil {
			return nil, err
		}
	}
	return s.assemble(f, values, func(_ plane, k int, _ Complex) ([]Complex, prover, error) {
		w := short[k]
		other, _ := onRealLine(long.Row(k), nil)
		if isWide {
			w, other = other, w
		}
		w = slices.Concat(w, other)
		return w, s.bySymmetry(w), nil
	})
}

// rootsOf returns the eigenvalues of the square matrix that has the vectors.
func (s *vectorFinder) rootsOf(f *ball.Field, values []Complex) ([]Complex, error) {
	roots, c := slices.Clone(values), newPlane(f)
	for k := 0; k < len(roots) && s.singular; k++ {
		roots[k].Re = c.Mul(roots[k].Re, roots[k].Re)
	}
	return roots, c.Err()
}

// times keeps exact entries exact in a small product, and is fast for a large one.
func (s *vectorFinder) times(f *ball.Field, a, b *exact.Matrix[ball.Ball]) (*exact.Matrix[ball.Ball], error) {
	if a.Rows() < leastDiagonalized {
		return exact.Product[ball.Ball](s.ctx, f, a, b)
	}
	const guardBits = 32
	return fixed.Product(s.ctx, a, b, int(f.Precision())+guardBits)
}

// diagonalizes reports whether discs give the vectors. They would blur the zeros that blocks force.
func (s *vectorFinder) diagonalizes(f *ball.Field) bool {
	return !s.reducible && s.diagonalizer.suits(min(s.sample.Rows(), s.sample.Cols()), f)
}

// eigenvectors returns a vector for each value of a.
func (s *vectorFinder) eigenvectors(f *ball.Field, a *exact.Matrix[ball.Ball], values []Complex) ([][]Complex, error) {
	if s.diagonalizes(f) {
		discs, err := s.discs(f, a)
		if err == nil {
			return vectorsFromDiscs(discs, values)
		}
		if !errors.Is(err, diagonal.ErrNoBasis) {
			return nil, err
		}
	}
	hessenberg, err := s.hessenberg(f, a)
	if err != nil {
		return nil, err
	}
	return s.nullVectors(f, a, hessenberg, values)
}

// hessenberg returns nil where elimination is the better way, or the only one.
func (s *vectorFinder) hessenberg(f *ball.Field, a *exact.Matrix[ball.Ball]) (*exact.Matrix[ball.Ball], error) {
	const small, bitsPerLine = 12, 16
	if s.eliminates = s.eliminates || a.Rows() < small || s.reducible; s.eliminates {
		return nil, nil
	}
	h, err := charpoly.Hessenberg(s.ctx, f, a)
	if h != nil || err != nil {
		return h, err
	}
	// A pivot that is still unknown at this precision is likely a zero.
	if s.eliminates = int(f.Precision()) > bitsPerLine*a.Rows() || s.isLast(f); !s.eliminates {
		return nil, errWide
	}
	return nil, nil
}
