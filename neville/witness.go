package neville

import (
	"context"
	"fmt"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/progress"
)

// window names a submatrix by its rows and its columns.
type window [2][]int

// block returns the adjacent rows and columns that end at (i, j), order of each.
func block(i, j, order int) window {
	return window{span(max(i+1-order, 0), i+1), span(max(j+1-order, 0), j+1)}
}

// search looks for a minor that shows why a matrix is in no better class.
//
// It deletes rows and columns for as long as the class does not improve. When
// none can go, every smaller minor is innocent, so what is left is square and
// its determinant is the witness.
type search[T any] struct {
	field exact.Field[T]
	a     *exact.Matrix[T]
	class Class
}

func findWitness[T any](ctx context.Context, f exact.Field[T], a *exact.Matrix[T], found finding) (*Minor[T], error) {
	defer progress.Begin(ctx, "looking for a witness", 0).End()
	s := search[T]{field: f, a: a, class: found.class}
	w, err := s.start(ctx, found.suspect)
	if err != nil {
		return nil, err
	}
	// Trimming the ends takes few tests, and is enough where no smaller minor is zero.
	for _, endsOnly := range []bool{true, false} {
		for axis := range w {
			if w, err = s.shrink(ctx, w, axis, endsOnly); err != nil {
				return nil, err
			}
		}
		if minor, err := s.confirm(ctx, w); minor != nil || err != nil {
			return minor, err
		}
	}
	return nil, fmt.Errorf("the test says %v, but no minor confirms it: %w", s.class, exact.ErrPrecision)
}

// start returns the smallest window that is easily seen to hold a witness.
func (s search[T]) start(ctx context.Context, suspect window) (window, error) {
	for order := 1; order <= min(2, len(suspect[0])); order++ {
		for i := order - 1; i < s.a.Rows(); i++ {
			for j := order - 1; j < s.a.Cols(); j++ {
				if s.smallBlockIsWitness(i, j, order) {
					return block(i, j, order), nil
				}
			}
			if err := ctx.Err(); err != nil {
				return window{}, err
			}
		}
	}
	if guilty, err := s.holdsWitness(ctx, suspect); guilty || err != nil {
		return suspect, err
	}
	return window{span(0, s.a.Rows()), span(0, s.a.Cols())}, nil
}

// smallBlockIsWitness tries the block of order 1 or 2 that ends at (i, j).
func (s search[T]) smallBlockIsWitness(i, j, order int) bool {
	c := exact.NewCalc(s.field)
	minor := s.a.At(i, j)
	if order == 2 {
		minor = c.Sub(c.Mul(minor, s.a.At(i-1, j-1)), c.Mul(s.a.At(i-1, j), s.a.At(i, j-1)))
	}
	return classOfSign(c.Sign(minor)) == s.class && c.Err() == nil
}

// holdsWitness reports whether the window is certainly in no better class than the matrix.
func (s search[T]) holdsWitness(ctx context.Context, w window) (bool, error) {
	if len(w[0]) == 0 || len(w[1]) == 0 {
		return false, nil
	}
	found, err := examine(ctx, s.field, s.a.Submatrix(w[0], w[1]), s.class+1)
	if isDoubt(err) {
		return false, nil
	}
	return err == nil && found.class <= s.class, err
}

// shrink deletes rows (axis 0) or columns (axis 1) that the witness does not need.
func (s search[T]) shrink(ctx context.Context, w window, axis int, endsOnly bool) (window, error) {
	w, err := s.deleteRun(ctx, w, axis, func(lines []int, count int) []int { return lines[:len(lines)-count] })
	for at := 0; err == nil && at < len(w[axis])-1 && (at == 0 || !endsOnly); at++ {
		w, err = s.deleteRun(ctx, w, axis, func(lines []int, count int) []int {
			return slices.Concat(lines[:at], lines[min(at+count, len(lines)):])
		})
	}
	return w, err
}

// deleteRun cuts as many lines as it can at one place, doubling the count while that works.
func (s search[T]) deleteRun(ctx context.Context, w window, axis int, cut func(lines []int, count int) []int) (window, error) {
	for count := 1; count > 0; {
		smaller := w
		smaller[axis] = cut(w[axis], min(count, len(w[axis])))
		if len(smaller[axis]) == len(w[axis]) {
			break
		}
		guilty, err := s.holdsWitness(ctx, smaller)
		switch {
		case err != nil:
			return w, err
		case guilty:
			w, count = smaller, 2*count
		default:
			count /= 2
		}
	}
	return w, nil
}

// confirm returns the window's determinant if it is a witness, and otherwise nil.
func (s search[T]) confirm(ctx context.Context, w window) (*Minor[T], error) {
	if len(w[0]) != len(w[1]) {
		return nil, nil
	}
	value, err := independentDet(ctx, s.field, s.a.Submatrix(w[0], w[1]))
	if err != nil {
		return nil, err
	}
	sign, err := s.field.Sign(value)
	if err != nil || classOfSign(sign) != s.class {
		return nil, err
	}
	return &Minor[T]{Rows: w[0], Cols: w[1], Value: value}, nil
}

// independentDet is a determinant that does not use Neville elimination.
func independentDet[T any](ctx context.Context, f exact.Field[T], a *exact.Matrix[T]) (T, error) {
	q, ok := overQ(f, a)
	if !ok {
		return detPlain(ctx, f, a)
	}
	det, err := detRational(ctx, q, false)
	return as[T](det), err
}
