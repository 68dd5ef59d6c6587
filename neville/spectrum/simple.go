package spectrum

import (
	"cmp"
	"errors"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/neville/spectrum/internal/charpoly"
	"github.com/tnverify/tnverify/neville/spectrum/internal/diagonal"
	"github.com/tnverify/tnverify/neville/spectrum/internal/fixed"
)

// inBalls finds the vectors of simple values, and of the zeros of a low rank.
func (s *vectorFinder) inBalls(f *ball.Field, values []Complex) (*Vectors, error) {
	first, end := s.lowRankZeros(values)
	simple, repeated := slices.Concat(values[:first], values[end:]), 0
	for k, z := range simple {
		if slices.ContainsFunc(simple[:k], z.overlaps) || s.singular && z.isZero() {
			repeated++
		}
	}
	if repeated > 0 {
		return nil, doubt{errRepeat, repeated}
	}
	s.values = values
	sides, err := s.sides(f, simple)
	for side := 0; side < len(sides) && err == nil && first < end; side++ {
		var null [][]Complex
		null, err = s.complement(f, sides[side], end-first)
		sides[side] = slices.Insert(sides[side], first, null...)
	}
	if err != nil {
		return nil, err
	}
	found, err := s.assemble(f, values, func(_ plane, k int, _ Complex) (w []Complex, _ prover, _ error) {
		for _, side := range sides {
			w = append(w, side[k]...)
		}
		if first <= k && k < end {
			return w, provesNothing, nil
		}
		return w, s.bySymmetry(w), nil
	})
	if err == nil && end-first > 1 {
		found.Repeats = []Repeat{{first, end - first, end - first}}
	}
	return found, err
}

// sides returns the eigenvectors of simple values, or their right and their left singular vectors.
func (s *vectorFinder) sides(f *ball.Field, values []Complex) ([][][]Complex, error) {
	a, err := s.enclose(f)
	if err != nil {
		return nil, err
	}
	if !s.singular {
		vectors, err := s.eigenvectors(f, a, values)
		return [][][]Complex{vectors}, err
	}
	wide, isWide := a, a.Rows() < a.Cols()
	if !isWide {
		wide = a.Transpose()
	}
	gram, gramErr := s.times(f, wide, wide.Transpose())
	squares, err := s.rootsOf(f, values)
	if err := cmp.Or(gramErr, err); err != nil {
		return nil, err
	}
	short, err := s.eigenvectors(f, gram, squares)
	if err != nil {
		return nil, err
	}
	images, err := s.times(f, exact.Build(len(short), wide.Rows(), func(k, i int) ball.Ball { return short[k][i].Re }), wide)
	long := make([][]Complex, len(short))
	for k := 0; k < len(long) && err == nil; k++ {
		long[k], err = onRealLine(images.Row(k), nil)
	}
	if isWide {
		return [][][]Complex{long, short}, err
	}
	return [][][]Complex{short, long}, err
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
	if s.reducible = len(components(a)) > 1; s.diagonalizes(f) {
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
