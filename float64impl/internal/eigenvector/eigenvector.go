// Package eigenvector finds the eigenvectors of a nonnegative BD, at a precision
// that rises until every entry is accurate.
//
// Similarities reduce A to a tridiagonal T without subtraction, so their parameters,
// T's BD and its eigenvalues all lose only a few bits. An eigenvector of T is a
// column of the adjugate of T - λ, and the similarities carry it back. Each entry is
// thus a polynomial in numbers of high relative accuracy. The same polynomial with
// every sign made positive, its size, bounds what their errors can do to it.
package eigenvector

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/float64impl/wide"
	"github.com/tnverify/tnverify/internal/progress"
)

// All in bits.
const (
	firstPrecision = 256
	guard          = 64   // allowed for all the errors but cancellation
	wanted         = 60   // correct in each entry
	repeated       = 1000 // to which two eigenvalues agree before they count as one
	leastDepth     = 1100 // by which an entry cancels, at least, before it counts as zero
)

var (
	// ErrRepeated means that two coupled eigenvalues could not be told apart.
	ErrRepeated = errors.New("an eigenvalue is repeated, so the eigenvectors may not form a basis")
	// ErrRange means that a number passed the range of a wide.Float.
	ErrRange = errors.New("an eigenvector is beyond the wide range")
)

type pair struct {
	value  *big.Float
	vector []wide.Float // nil until it is accurate
}

// Find returns the unit eigenvectors as columns, by decreasing eigenvalue. The BD
// must be square and nonnegative, with positive pivots.
func Find(ctx context.Context, bd *wide.Matrix) (*wide.Matrix, error) {
	n, _ := bd.Dims()
	pairs := make([]pair, n)
	for precision := uint(firstPrecision); slices.ContainsFunc(pairs, pair.pending); precision *= 2 {
		if precision > wide.MaxExp {
			return nil, ErrRange
		}
		if err := attempt(ctx, bd, &arithmetic{precision: precision}, pairs); err != nil {
			return nil, err
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return b.value.Cmp(a.value) })
	rows := wide.NewMatrix(n, n)
	for k, p := range pairs {
		copy(rows.Row(k), p.vector)
	}
	return rows.T(), nil
}

func (p pair) pending() bool { return p.vector == nil }

// attempt fills in those pending pairs for which the precision is enough.
func attempt(ctx context.Context, bd *wide.Matrix, c *arithmetic, pairs []pair) error {
	defer progress.Begin(ctx, fmt.Sprintf("at %d bits", c.precision), 0).End()
	r, err := reduce(ctx, c, bd)
	if err != nil {
		return err
	}
	depth := zeroDepth(bd)
	task := progress.Begin(ctx, "eigenvectors", len(pairs))
	defer task.End()
	for _, t := range r.blocks() {
		estimates, err := t.estimates(ctx)
		if err != nil {
			return err
		}
		for k, estimate := range estimates {
			task.Step()
			p := &pairs[t.offset+k]
			if !p.pending() {
				continue
			}
			if p.value, err = t.eigenvalue(ctx, k, estimate); err != nil {
				return err
			}
			if p.value == nil {
				break // a higher precision is needed anyway
			}
			v := make([]sum, len(pairs))
			copy(v[t.offset:], t.eigenvector(p.value))
			r.carryBack(v)
			if p.vector, err = settle(v, c.precision, depth); err != nil {
				return err
			}
		}
	}
	return nil
}

// zeroDepth returns the bits by which an entry must cancel to count as zero. No
// precision can show that it is, so this goes past the range of float64, and well
// past what the scales of the BD explain.
func zeroDepth(bd *wide.Matrix) int {
	n, _ := bd.Dims()
	widest := 0
	for i := range n {
		for _, x := range bd.Row(i) {
			_, exp := x.Frexp()
			widest = max(widest, exp, -exp)
		}
	}
	return leastDepth + 8*min(widest, wide.MaxExp/8)
}

// settle returns v with unit norm, or nil if too much of an entry has cancelled.
func settle(v []sum, precision uint, depth int) ([]wide.Float, error) {
	noise := func(x sum) wide.Float { return x.size.Ldexp(guard - int(precision)) }
	c := arithmetic{precision: firstPrecision}
	squares, sign := c.number(), 0
	var doubtful []int
	for i, x := range v {
		if noise(x).IsNaN() || x.magnitude().IsNaN() {
			return nil, ErrRange
		}
		if x.magnitude().Ldexp(-wanted).Cmp(noise(x)) < 0 {
			doubtful = append(doubtful, i)
		} else if !x.size.IsZero() {
			c.addProduct(squares, x.value, x.value)
			if sign == 0 {
				sign = x.value.Sign()
			}
		}
	}
	if sign == 0 {
		return nil, nil
	}
	norm := squares.Sqrt(squares)
	for _, i := range doubtful {
		most := v[i].magnitude().Add(noise(v[i])).Ldexp(depth)
		if most.Cmp(v[i].size) > 0 || most.Cmp(wide.FromBig(norm)) > 0 {
			return nil, nil
		}
		v[i] = sum{}
	}
	if sign < 0 {
		norm.Neg(norm)
	}
	unit := make([]wide.Float, len(v))
	for i, x := range v {
		if !x.size.IsZero() {
			unit[i] = wide.FromBig(c.quo(x.value, norm))
		}
	}
	if slices.ContainsFunc(unit, wide.Float.IsNaN) {
		return nil, ErrRange
	}
	return unit, nil
}
