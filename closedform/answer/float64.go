package answer

// A float64 result is given only where its error is bounded: the BD has no negative entry,
// or a running bound shows that little has cancelled. Everything else is computed exactly or
// in balls from the input as given, and rounded at the end, with a note.

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/float64impl"
	"github.com/tnverify/tnverify/float64impl/wide"
	"github.com/tnverify/tnverify/neville"
)

const (
	// cancellationTolerance is the largest bound on the relative error that a result may have
	// once terms have cancelled in it.
	cancellationTolerance = 1e-12
	// roundingDigits is what a value is known to before it is rounded to 53 bits, so that
	// rounding twice adds under 1e-8 u.
	roundingDigits = 25
)

// An unreliableError says why the float64 algorithms cannot be trusted with an input.
type unreliableError struct{ why string }

func (e unreliableError) Error() string { return e.why }

func (e unreliableError) note() string {
	return e.why + "; this result is from exact or certified arithmetic, rounded to float64"
}

func (j *job) inFloat64() (*Result, error) {
	result, err := j.fromRoundedBD()
	unreliable, ok := errors.AsType[unreliableError](err)
	if !ok {
		return result, err
	}
	if result, err = j.precisely(j.op, j.in); err != nil {
		return nil, err
	}
	if !result.all((*Value).IsReal) {
		j.want.Form = Decimal
		if result, err = j.numeric(); err != nil {
			return nil, err
		}
		result.Notes = []string{"the eigenvalues are not all real, so they are certified, and not rounded to float64"}
		return result, nil
	}
	return j.float64Result(toWide(result.Values), unreliable.note())
}

func (j *job) fromRoundedBD() (*Result, error) {
	f, err := j.roundedFactors(j.in)
	if err != nil {
		return nil, err
	}
	bd := f.bd
	if bd == nil || j.op == Expand && j.in.Diagonals != nil {
		return j.fromPair(f.pair())
	}
	var bounded float64impl.Bounded
	switch doubt := bd.Guarantee(); {
	case j.op == Det: // a product cancels nothing
		det, err := bd.DetWide()
		return j.float64Column([]wide.Float{det}, err)
	case j.op.IsSpectrum() && doubt != nil:
		return nil, unreliableError{doubt.Error()}
	case j.op.IsSpectrum():
		spectrum := map[Op]func(context.Context) ([]wide.Float, error){Eig: bd.EigenvaluesWide, SVD: bd.SingularValuesWide}
		values, err := spectrum[j.op](j.ctx)
		if errors.Is(err, float64impl.ErrSingular) {
			return j.fromPair(f.pair())
		}
		return j.float64Column(values, err)
	case j.op == Solve:
		rhs, err := j.roundedVector(j.in.RHS)
		if err != nil {
			return nil, err
		}
		if bounded, err = bd.SolveBounded(rhs); err != nil {
			return nil, err
		}
		return j.accept(bounded, bd.SolveGuaranteeWide(rhs))
	case j.op == Expand:
		bounded, err = bd.ExpandBounded(j.ctx)
	case j.op == Inverse:
		bounded, err = bd.InverseBounded(j.ctx)
	default:
		err = fmt.Errorf("%s has no float64 algorithm", j.op)
	}
	if err != nil {
		return nil, err
	}
	return j.accept(bounded, bd.Guarantee())
}

// accept returns a result that is guaranteed, or in which little has cancelled despite the doubt.
func (j *job) accept(b float64impl.Bounded, doubt error) (*Result, error) {
	// A term has fewer roundings from the input than from the algorithm.
	switch bound := max(2*b.RelativeError, 0x1p-52); {
	case doubt == nil:
		return j.float64Result(b.Values)
	case bound <= cancellationTolerance:
		return j.float64Result(b.Values, fmt.Sprintf("%v, but little cancels: %.0f digits of every entry are right",
			doubt, math.Floor(-math.Log10(bound))))
	}
	return nil, unreliableError{doubt.Error()}
}

// precisely returns the result of op to more digits than a float64 holds.
func (j *job) precisely(op Op, in *Input) (*Result, error) {
	precise := &job{j.ctx, op, in, Want{Form: Decimal, Digits: roundingDigits}}
	if op == Solve && (in.BD != nil || in.Family != nil) || in.then != nil {
		// The fractions in these grow long, and balls of modest precision mostly do as well.
		const modestDigits = 200
		if result, err := precise.inBalls(modestDigits); err == nil {
			return result, nil
		}
	}
	return precise.numeric()
}

// rounded returns the result of op to 53 bits, with an exponent of any size.
func (j *job) rounded(op Op, in *Input) (*wide.Matrix, error) {
	if op == Expand && in.Matrix != nil && in.Matrix.Numbers != nil && in.then == nil {
		m, err := roundNumbers(j.ctx, in.Matrix.Numbers)
		if in.Transposed {
			m = m.T()
		}
		return m, err
	}
	result, err := j.precisely(op, in)
	if err != nil {
		return nil, err
	}
	return toWide(result.Values), nil
}

// forBD returns the question whose answer is the BD. It takes a given one as it is, canonical or not.
func (in *Input) forBD() (Op, *Input) {
	if in.BD != nil {
		return Expand, in.array(in.BD)
	}
	return BD, in
}

func (j *job) roundedBD(in *Input) (*float64impl.BD, error) {
	array, err := j.rounded(in.forBD())
	if err != nil {
		return nil, err
	}
	return float64impl.NewWide(array)
}

// doubtFromCorner looks for a negative entry in the BD of a large matrix, without eliminating it all.
// That takes long where the BD is dense, and far longer than the certified result that is then needed.
// The BD of a leading block is the leading block of the BD.
func (j *job) doubtFromCorner(in *Input) error {
	const corner, large = 20, 64
	if in.BD != nil || in.Family != nil || in.then != nil || min(in.Dims()) < large {
		return nil
	}
	block := *in
	block.then = &Operation{Kind: Submatrix, Rows: orAll(nil, corner), Cols: orAll(nil, corner)}
	bd, _ := j.roundedBD(&block) // the whole matrix reports any error
	if bd == nil || j.op == Inverse && isTNButForSigns(bd.EntriesWide()) {
		return nil
	}
	for i, entries := 0, bd.EntriesWide(); i < corner; i++ {
		if slices.ContainsFunc(entries.Row(i), wide.Float.IsZero) {
			return nil
		}
	}
	return bd.Guarantee()
}

// isTNButForSigns reports whether a square BD is that of a TN matrix with some rows and
// columns negated. Nothing cancels in the inverse of one.
func isTNButForSigns(bd *wide.Matrix) bool {
	n, _ := bd.Dims()
	for i := range n {
		for j := range i {
			if bd.At(i, j).Sign() != bd.At(i, 0).Sign() || bd.At(j, i).Sign() != bd.At(0, i).Sign() {
				return false
			}
		}
	}
	return true
}

func hasNoBD(err error) bool {
	return errors.As(err, new(*neville.SingularError)) || errors.As(err, new(*neville.ExchangeError))
}

// roundedVector reads a row or a column.
func (j *job) roundedVector(t *Table) ([]wide.Float, error) {
	m, err := j.rounded(Expand, j.beside(t))
	if err != nil {
		return nil, err
	}
	if rows, _ := m.Dims(); rows > 1 {
		m = m.T()
	}
	return m.Row(0), nil
}

// beside returns a table as a matrix with the parameters of the job's own.
func (j *job) beside(t *Table) *Input {
	return &Input{Matrix: t, Size: j.in.Size, Set: j.in.Set, Limits: j.in.Limits}
}

func toWide(values *exact.Matrix[Value]) *wide.Matrix {
	m := wide.NewMatrix(values.Rows(), values.Cols())
	for i := range values.Rows() {
		for j, v := range values.Row(i) {
			if v.Rat != nil {
				m.Set(i, j, wide.FromRat(v.Rat))
			} else {
				m.Set(i, j, wide.FromBig(v.Re.Mid()))
			}
		}
	}
	return m
}

func (j *job) float64Result(m *wide.Matrix, notes ...string) (*Result, error) {
	rows, cols := m.Dims()
	isFinite := true
	for i := range rows {
		isFinite = isFinite && !slices.ContainsFunc(m.Row(i), wide.Float.IsNaN)
	}
	if j.want.Floats && cols > 1 && isFinite {
		return &Result{Floats: m, Notes: notes}, nil
	}
	values, err := exact.Map(exact.Build(rows, cols, m.At), computed)
	return &Result{Values: values, Notes: notes}, err
}

func (j *job) float64Column(xs []wide.Float, err error) (*Result, error) {
	if err != nil {
		return nil, err
	}
	row := wide.NewMatrix(1, len(xs))
	copy(row.Row(0), xs)
	return j.float64Result(row.T())
}

func computed(x wide.Float) (Value, error) {
	if x.IsNaN() {
		return Value{}, float64impl.ErrExponent
	}
	point, err := ball.Between(x.Big(), x.Big())
	return Value{Formula: x.String(), Re: point}, err
}
