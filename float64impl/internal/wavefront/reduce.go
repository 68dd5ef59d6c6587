package wavefront

import (
	"context"
	"errors"
	"math"

	"github.com/tnverify/tnverify/float64impl/wide"
	"github.com/tnverify/tnverify/internal/progress"
)

// ErrUnsupported means that the BD has a negative entry, or that an exponent
// passed ±2^25. The scalar reduction takes such a BD.
var ErrUnsupported = errors.New("the BD is outside the wavefront's domain")

// Bands is the BD of a tridiagonal matrix. Its slices have the same length, and
// Below and Above end with a zero.
type Bands struct{ Pivots, Below, Above []wide.Float }

// NewBands reads the bands of a BD of order n.
func NewBands(n int, at func(i, j int) wide.Float) Bands {
	bands := Bands{make([]wide.Float, n), make([]wide.Float, n), make([]wide.Float, n)}
	for i := range n {
		bands.Pivots[i] = at(i, i)
		if i+1 < n {
			bands.Below[i], bands.Above[i] = at(i+1, i), at(i, i+1)
		}
	}
	return bands
}

// Tridiagonalize returns the BD of a tridiagonal matrix similar to the square one
// whose BD, with nonzero pivots, is given.
func (k Kernel) Tridiagonalize(ctx context.Context, entries *wide.Matrix) (Bands, error) {
	return toBands(k.reduce(ctx, entries, func(v view, i int) {
		v.eliminate(i)
		v.t().eliminate(i)
	}))
}

// Bidiagonalize returns the BD of a square upper bidiagonal matrix with the singular
// values of the matrix whose BD, with nonzero pivots, is given.
func (k Kernel) Bidiagonalize(ctx context.Context, entries *wide.Matrix) (Bands, error) {
	return toBands(k.reduce(ctx, entries, func(v view, i int) {
		v.tall().rotate(i, i+1, nil)
		v.tall().t().rotate(i, i+2, nil)
	}))
}

// Triangularize returns the BD of the R in A = Q·R, with A's shape. It reports each rotation
// [c s; -s c] of rows j-1 and j that is not the identity.
func (k Kernel) Triangularize(
	ctx context.Context, entries *wide.Matrix, report func(j int, c, s wide.Float),
) (func(i, j int) wide.Float, error) {
	v, err := k.reduce(ctx, entries, func(v view, i int) { v.rotate(i, i+1, report) })
	return v.entry, err
}

// reduce calls clearColumn for each pivot of the BD.
func (k Kernel) reduce(ctx context.Context, entries *wide.Matrix, clearColumn func(v view, i int)) (view, error) {
	v, ok := load(entries, k)
	if !ok {
		return v, ErrUnsupported
	}
	task := progress.Begin(ctx, "reducing the BD", min(v.rows, v.cols))
	defer task.End()
	for i := 0; i < min(v.rows, v.cols) && ctx.Err() == nil; i++ {
		if clearColumn(v, i); v.outOfReach.Load() {
			return v, ErrUnsupported
		}
		task.Step()
	}
	return v, ctx.Err()
}

func toBands(v view, err error) (Bands, error) {
	if err != nil {
		return Bands{}, err
	}
	return NewBands(v.tall().cols, v.tall().entry), nil
}

// eliminate zeroes column i below the subdiagonal by similarities.
func (v view) eliminate(i int) {
	v.sweep(i, i+2, func(j int) (x, y number) { return v.take(j, i), unit })
}

// rotate zeroes column i from row first down by Givens rotations of the rows. It may report them.
func (v view) rotate(i, first int, report func(j int, c, s wide.Float)) {
	r := unit
	v.t().sweep(i, first, func(j int) (x, y number) {
		x = v.take(j, i).mul(r).normalize() // the rotation before this one rescaled it
		if x.isZero() {
			r = unit
			return zero, unit
		}
		r = unit.add(x.mul(x)).sqrt().normalize()
		if x = x.quo(r); report != nil {
			report(j, unit.quo(r).unpack(), x.unpack())
		}
		return x, r
	})
}

func (x number) sqrt() number {
	return number{math.Sqrt(x.frac * float64(1+x.exp&1)), x.exp>>1 + bias/2}
}
