package spectrum

import (
	"cmp"
	"errors"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/neville/spectrum/internal/diagonal"
)

// leastDiagonalized is the order from which approximating and checking is the fastest way.
const leastDiagonalized = 12

// diagonalizer has the work on the matrix, or on its Gram matrix, which values and vectors share.
type diagonalizer struct {
	basis  diagonal.Basis
	failed bool
}

// suits reports whether the method is worth trying. Its sweeps grow in number with the precision.
func (d *diagonalizer) suits(order int, f *ball.Field) bool {
	const bitsPerLine, leastBits = 64, 1200
	return !d.failed && order >= leastDiagonalized && int(f.Precision()) <= max(bitsPerLine*order, leastBits)
}

// discs fails with [diagonal.ErrNoBasis] if another method must serve.
func (p *problem) discs(f *ball.Field, a *exact.Matrix[ball.Ball]) (*diagonal.Discs, error) {
	// The bound loses about this much, which exact entries can make up for.
	const lostBits = 32
	discs, err := p.diagonalizer.basis.Enclose(p.ctx, a, int(f.Precision())+lostBits)
	p.diagonalizer.failed = errors.Is(err, diagonal.ErrNoBasis)
	return discs, err
}

// byDiscs returns the eigenvalues, if they are simple but for the zeros of a low rank, and
// float64 can tell their vectors apart.
func (p *problem) byDiscs() (values []Complex, found bool, err error) {
	zeros := zeroProver{problem: p, answers: map[int]bool{}}
	var last error
	values, err = refine(p, func(f *ball.Field) ([]Complex, error) {
		if !p.diagonalizer.suits(p.sample.Rows(), f) {
			return nil, diagonal.ErrNoBasis
		}
		a, err := p.enclose(f)
		if err != nil {
			return nil, err
		}
		discs, err := p.discs(f, a)
		if err != nil {
			return nil, err
		}
		values, err := zeros.fromDiscs(f, discs)
		// The polynomial can prove an equality, from exact entries or from a pattern of zeros.
		if (isSameDoubt(err, last) || err != nil && p.isLast(f)) && (p.exact != nil || !p.isDense()) {
			return nil, diagonal.ErrNoBasis
		}
		last = err
		return values, err
	})
	if errors.Is(err, diagonal.ErrNoBasis) {
		return nil, false, nil
	}
	return values, err == nil, err
}

func boxOf(discs *diagonal.Discs, k int) Complex {
	re, im := discs.Box(k)
	return Complex{re, im}
}

func (z *zeroProver) fromDiscs(f *ball.Field, discs *diagonal.Discs) ([]Complex, error) {
	n := z.sample.Rows()
	// A size is positive for a lone disc that leaves out zero. If all the others hold zero,
	// they hold as many eigenvalues, and the rank may show that so many are zero.
	re, im, sizes, crowded := make([]ball.Ball, n), make([]ball.Ball, n), make([]ball.Ball, n), 0
	for k := range n {
		box := boxOf(discs, k)
		switch re[k], im[k], sizes[k] = box.Re, box.Im, box.Re; {
		case box.mayBeZero():
			sizes[k] = ball.Ball{}.Widened(box.Re)
		case !discs.IsLone(k):
			crowded++
		case box.Im.Mid().Sign() == 0:
			im[k] = ball.Ball{}
		case box.Im.Accuracy() > box.Re.Accuracy() || box.Re.Overlaps(ball.Ball{}):
			sizes[k] = box.Im
		}
	}
	if crowded == 0 {
		z.pinZeros(sizes)
	}
	switch open := countOpen(sizes); {
	case crowded > 0:
		return nil, doubt{errEqual, open + crowded}
	case open > 0:
		return nil, z.zeroDoubt(f, doubt{errZero, open})
	}
	for k, size := range sizes {
		if size.IsZero() {
			re[k], im[k] = size, size
		}
	}
	if err := cmp.Or(z.settle(f, re, noneKnown), z.settle(f, im, noneKnown)); err != nil {
		return nil, err
	}
	values := make([]Complex, n)
	for k := range values {
		values[k] = Complex{re[k], im[k]}
	}
	arrange(values)
	return values, nil
}

// vectorsFromDiscs returns the vector of each value, or errWide if the discs do
// not show which is whose.
func vectorsFromDiscs(discs *diagonal.Discs, values []Complex) ([][]Complex, error) {
	boxes := make([]Complex, discs.Len())
	for k := range boxes {
		boxes[k] = boxOf(discs, k)
	}
	own := make([]int, len(values))
	for k, value := range values {
		own[k] = slices.IndexFunc(boxes, value.overlaps)
		if own[k] < 0 || slices.ContainsFunc(boxes[own[k]+1:], value.overlaps) || !discs.IsLone(own[k]) {
			return nil, errWide
		}
	}
	vectors := make([][]Complex, len(values))
	for k := range values {
		re, im := discs.Vector(own[k])
		for i := range re {
			vectors[k] = append(vectors[k], Complex{re[i], im[i]})
		}
	}
	return vectors, nil
}
