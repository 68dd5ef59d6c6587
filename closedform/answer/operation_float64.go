package answer

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/float64impl"
	"github.com/tnverify/tnverify/float64impl/wide"
	"github.com/tnverify/tnverify/neville/spectrum"
)

// inFloat64 fails with an [unreliableError] where no bound holds.
func (j *operationJob) inFloat64() (*Result, error) {
	if slices.Contains([]OperationKind{Vandermonde, BernsteinVandermonde, Cauchy}, j.Kind) {
		return j.fromNodes()
	}
	if rows, _ := j.in.Dims(); j.Kind == LeastSquaresFit && !j.in.RHS.isVector(rows) {
		return nil, fmt.Errorf("%w: least squares needs a right-hand side of %d entries", exact.ErrShape, rows)
	}
	f, err := j.guaranteed("the input", j.in)
	if err != nil {
		return nil, err
	}
	var times factors
	if j.Kind == Product {
		if times, err = j.guaranteed("the second factor", j.Times); err != nil {
			return nil, err
		}
	}
	if f.bd != nil && (j.Kind != Product || times.bd != nil) {
		result, err := j.onBD(f.bd, times.bd)
		if !errors.Is(err, float64impl.ErrSingular) && !errors.Is(err, float64impl.ErrNoBD) {
			return result, err
		}
	}
	switch j.Kind {
	case Canonical:
		return j.fromPair(f.pair().Submatrix(j.ctx, nil, nil))
	case Transpose:
		return j.fromPair(f.pair().Transpose(), nil)
	case Submatrix:
		return j.fromPair(f.pair().Submatrix(j.ctx, j.Rows, j.Cols))
	case Product:
		return j.fromPair(f.pair().Mul(j.ctx, times.pair()))
	}
	return nil, unreliableError{"the input or the result has no BD"}
}

func (j *operationJob) onBD(bd, times *float64impl.BD) (*Result, error) {
	switch j.Kind {
	case LeastSquaresFit:
		return j.leastSquares(bd)
	case Eigenvectors:
		return j.eigenvectors(bd)
	case FactorQ:
		qr, err := bd.QR(j.ctx)
		if err != nil {
			return nil, err
		}
		q, err := qr.QWide(j.ctx)
		if err != nil {
			return nil, err
		}
		return j.float64Result(q)
	}
	return j.fromBD(j.apply(bd, times))
}

// eigenvectors uses bd only if nothing was rounded to get it. One rounding there can change
// every digit of a small component, or of the vectors of close eigenvalues.
func (j *operationJob) eigenvectors(bd *float64impl.BD) (*Result, error) {
	if det, err := bd.DetWide(); err != nil || det.IsZero() || j.hasFloat64BD() {
		vectors, err := bd.EigenvectorsWide(j.ctx)
		if err != nil {
			return nil, err
		}
		return j.float64Result(vectors)
	}
	certified, err := (&job{j.ctx, Eig, j.in, Want{Form: Decimal, Digits: roundingDigits, Vectors: true}}).numeric()
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(certified.Repeats, func(r spectrum.Repeat) bool { return r.Dimension < r.Multiplicity }) {
		return nil, float64impl.ErrRepeated
	}
	why := unreliableError{"rounding the BD to float64 could change the eigenvectors"}
	return j.float64Result(toWide(certified.Vectors), append(certified.Notes, why.note())...)
}

// hasFloat64BD reports whether every entry of the input's BD is known to have at most 53 bits.
func (j *operationJob) hasFloat64BD() bool {
	if j.in.Diagonals != nil {
		return false
	}
	array, err := j.precisely(j.in.forBD())
	return err == nil && array.all(func(v *Value) bool {
		return v.Rat != nil && new(big.Float).SetPrec(53).SetRat(v.Rat).Acc() == big.Exact
	})
}

func (j *operationJob) guaranteed(name string, in *Input) (factors, error) {
	f, err := j.roundedFactors(in)
	if f.doubt != nil {
		return f, unreliableError{fmt.Sprintf("in %s, %v", name, f.doubt)}
	}
	return f, err
}

// apply is for the kinds that take a BD and give one.
func (j *operationJob) apply(bd, times *float64impl.BD) (*float64impl.BD, error) {
	switch ctx := j.ctx; j.Kind {
	case Canonical:
		return bd.Canonical(ctx)
	case Transpose:
		return bd.Transpose(ctx)
	case JInverse:
		return bd.JInverse(ctx)
	case Converse:
		return bd.Converse(ctx)
	case Tridiagonal:
		return bd.Tridiagonal(ctx)
	case SymmetricTridiagonal:
		return bd.SymmetricTridiagonal(ctx)
	case Bidiagonal:
		return bd.Bidiagonal(ctx)
	case Schur:
		return bd.Schur(ctx, j.Block)
	case Submatrix:
		return bd.Submatrix(ctx, j.Rows, j.Cols)
	case FactorR:
		qr, err := bd.QR(ctx)
		return qr.R(), err
	case Product:
		return bd.Mul(ctx, times)
	case Scale:
		left, leftErr := j.scaling(j.Left)
		right, rightErr := j.scaling(j.Right)
		if err := errors.Join(leftErr, rightErr); err != nil {
			return nil, err
		}
		return bd.Scale(ctx, left, right)
	case AddRow:
		multiple, fits := wide.FromRat(j.Multiple).Float64()
		if multiple < 0 || !fits {
			return nil, unreliableError{"the multiple is negative, or past the range of float64"}
		}
		if j.To > j.From {
			return bd.AddToNext(ctx, j.To, multiple)
		}
		return bd.AddToPrevious(ctx, j.From, multiple)
	}
	return nil, fmt.Errorf("unknown operation %q", j.Kind)
}

// scaling rounds one side of a scaling.
func (j *operationJob) scaling(t *Table) ([]float64, error) {
	if t == nil {
		return nil, nil
	}
	values, err := j.roundedVector(t)
	if err != nil {
		return nil, err
	}
	doubles, err := wide.Float64s(values)
	if err != nil || slices.Contains(doubles, 0) {
		return nil, unreliableError{"a factor is zero, or past the range of float64"}
	}
	return doubles, nil
}

func (j *operationJob) leastSquares(bd *float64impl.BD) (*Result, error) {
	rhs, err := j.roundedVector(j.in.RHS)
	if err != nil {
		return nil, err
	}
	x, err := bd.LeastSquaresBounded(j.ctx, rhs)
	if err != nil {
		return nil, err
	}
	if rows, cols := bd.Dims(); 2*x.RelativeError > cancellationTolerance { // doubled, as in accept
		j.isInvertible = rows == cols
		return nil, unreliableError{"terms cancel in some entry of the solution"}
	}
	return j.float64Result(x.Values)
}

// fromBD returns a BD whose entries are accurate, or its matrix.
func (j *operationJob) fromBD(bd *float64impl.BD, err error) (*Result, error) {
	if err != nil {
		return nil, err
	}
	return j.finish(bd, bd.EntriesWide())
}

// fromPair is fromBD for a pair. It gives a BD where there is one.
func (j *operationJob) fromPair(pair *float64impl.Pair, err error) (*Result, error) {
	if err != nil {
		return nil, err
	}
	if bd, err := pair.BD(j.ctx); err == nil {
		return j.fromBD(bd, nil)
	}
	b, c := pair.EntriesWide()
	j.want.Floats = j.want.Floats && j.Expand
	result, err := j.finish(pair, b)
	if err != nil || j.Expand {
		return result, err
	}
	diagonals, err := j.float64Result(c)
	result.Diagonals, result.Notes = diagonals.Values, []string{"the result has no BD, so this is its pair [B, C]"}
	return result, err
}

// A decomposition is a BD or a pair.
type decomposition interface {
	Guarantee() error
	ExpandWide(context.Context) (*wide.Matrix, error)
}

func (j *operationJob) finish(d decomposition, numbers *wide.Matrix) (_ *Result, err error) {
	doubt := d.Guarantee()
	if j.Expand && doubt != nil {
		return nil, unreliableError{"in the result, " + doubt.Error()}
	}
	if j.Expand {
		if numbers, err = d.ExpandWide(j.ctx); err != nil {
			return nil, err
		}
	}
	result, err := j.float64Result(numbers)
	if doubt != nil {
		result.Warnings = []string{fmt.Sprintf("in the result, %v for what is computed from these rounded entries", doubt)}
	}
	return result, err
}
