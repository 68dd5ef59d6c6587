package float64impl

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/tnverify/tnverify/float64impl/internal/leading"
	"github.com/tnverify/tnverify/float64impl/internal/wavefront"
	"github.com/tnverify/tnverify/float64impl/wide"
	"github.com/tnverify/tnverify/internal/parallel"
	"github.com/tnverify/tnverify/internal/progress"
)

// QR is the factorization A = Q·R of an m×n matrix. With k = min(m, n), Q is m×k
// with orthonormal columns, and R is k×n and upper triangular. Get one from [BD.QR].
// It is immutable, and safe for concurrent use.
type QR struct {
	r         *BD
	rows      int
	rotations []rotation // their product, from the last to the first, is Qᵀ
}

// A rotation is [c s; -s c] on rows j-1 and j.
type rotation struct {
	j    int
	c, s wide.Float
}

// apply rotates x, in the opposite sense if s is negated.
func (r rotation) apply(x []wide.Float, s wide.Float) {
	above, below := x[r.j-1], x[r.j]
	if above.IsZero() && below.IsZero() {
		return
	}
	x[r.j-1] = r.c.Mul(above).Add(s.Mul(below))
	x[r.j] = r.c.Mul(below).Sub(s.Mul(above))
}

// QR factors A by Givens rotations, in O(mn·min(m, n)) operations. The pivots must
// be nonzero, and R's diagonal has their signs.
func (b *BD) QR(ctx context.Context) (*QR, error) {
	if err := b.checkPivots(); err != nil {
		return nil, err
	}
	rows, cols := b.Dims()
	qr := &QR{rows: rows}
	r, err := kernel.Triangularize(ctx, b.entries, qr.record)
	if errors.Is(err, wavefront.ErrUnsupported) {
		qr.rotations = nil
		r, err = b.triangularize(ctx, qr.record)
	}
	if err == nil {
		qr.r, err = newGrid(min(rows, cols), cols, func(i, j int) term { return leading.Of(r(i, j)) }).result(ctx, b)
	}
	if err != nil {
		return nil, err
	}
	return qr, nil
}

func (qr *QR) record(j int, c, s wide.Float) { qr.rotations = append(qr.rotations, rotation{j, c, s}) }

// R returns the BD of R, which is totally nonnegative if A is. The bound is that of
// [BD.Canonical], and the measured K is 4n.
func (qr *QR) R() *BD {
	if qr == nil {
		return nil
	}
	return qr.r
}

// Q returns Q, in O(m·min(m, n)²) operations.
//
// Forming it subtracts, so its accuracy is absolute, not relative. For a
// nonnegative BD each entry is within K·u of the true Q's, whatever the condition
// number. The measured K is 2n, for n the larger dimension. An entry too small for
// a float64 is far below that error, and is rounded like any other.
func (qr *QR) Q(ctx context.Context) (*mat.Dense, error) { return rounded(qr.QWide(ctx)) }

// QWide is [QR.Q] without float64's limits on range.
func (qr *QR) QWide(ctx context.Context) (*wide.Matrix, error) {
	if err := qr.R().checkNotEmpty(); err != nil {
		return nil, err
	}
	k, _ := qr.r.Dims()
	columns := wide.NewMatrix(k, qr.rows)
	task := progress.Begin(ctx, "forming Q", k)
	defer task.End()
	if err := parallel.For(ctx, k, func(j int) {
		columns.Set(j, j, one)
		qr.mulQ(columns.Row(j))
		task.Step()
	}); err != nil {
		return nil, err
	}
	return checkExponents(columns.T())
}

// mulQ multiplies x by the square orthogonal matrix whose first columns are Q.
func (qr *QR) mulQ(x []wide.Float) {
	for _, r := range slices.Backward(qr.rotations) {
		r.apply(x, r.s.Neg())
	}
}

// rounded narrows a matrix of unit columns, and lets tiny entries underflow.
func rounded(m *wide.Matrix, err error) (*mat.Dense, error) {
	if err != nil {
		return nil, err
	}
	rows, cols := m.Dims()
	narrow := mat.NewDense(rows, cols, nil)
	for i := range rows {
		for j, x := range m.Row(i) {
			value, _ := x.Float64()
			narrow.Set(i, j, value)
		}
	}
	return narrow, nil
}

// LeastSquares returns the x that minimizes ‖A·x - rhs‖₂, and the shortest such x if
// A has more columns than rows. It takes O(mn·min(m, n)) operations.
//
// The rotations subtract, so no entry has a relative bound. For a nonnegative BD
// and m ≥ n, the error in x[i] is at most K·u·‖rhs‖₂ times the 2-norm of row i of
// the pseudoinverse A⁺. That is what a change of K·u·‖rhs‖₂ in rhs alone can cause:
// the condition number of A does not enter. For m < n the error in each entry is
// at most K·u·‖rhs‖₂ times the Frobenius norm of A⁺. The measured K is 2·max(m, n).
//
// For a square system, [BD.Solve] is faster and has a stronger bound.
func (b *BD) LeastSquares(ctx context.Context, rhs []float64) ([]float64, error) {
	return float64s(b.LeastSquaresWide(ctx, wide.Slice(rhs)))
}

// LeastSquaresWide is [BD.LeastSquares] without float64's limits on range.
func (b *BD) LeastSquaresWide(ctx context.Context, rhs []wide.Float) ([]wide.Float, error) {
	if err := b.checkRHS(rhs); err != nil {
		return nil, err
	}
	rows, cols := b.Dims()
	if rows < cols {
		return b.shortestSolution(ctx, rhs)
	}
	qr, err := b.QR(ctx)
	if err != nil {
		return nil, err
	}
	rotated := slices.Clone(rhs)
	for _, r := range qr.rotations {
		r.apply(rotated, r.s)
	}
	if slices.ContainsFunc(rotated, wide.Float.IsNaN) {
		return nil, ErrExponent
	}
	return qr.r.SolveWide(rotated[:cols])
}

// shortestSolution returns Q·R⁻ᵀ·rhs, where Aᵀ = Q·R.
func (b *BD) shortestSolution(ctx context.Context, rhs []wide.Float) ([]wide.Float, error) {
	qr, err := (&BD{b.entries.T()}).QR(ctx)
	if err != nil {
		return nil, err
	}
	y, err := (&BD{qr.r.entries.T()}).SolveWide(rhs)
	if err != nil {
		return nil, err
	}
	x := make([]wide.Float, qr.rows)
	copy(x, y)
	if qr.mulQ(x); slices.ContainsFunc(x, wide.Float.IsNaN) {
		return nil, ErrExponent
	}
	return x, nil
}
