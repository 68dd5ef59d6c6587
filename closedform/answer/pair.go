package answer

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/float64impl"
	"github.com/tnverify/tnverify/float64impl/wide"
	"github.com/tnverify/tnverify/internal/dense"
	"github.com/tnverify/tnverify/internal/jordan"
	"github.com/tnverify/tnverify/neville"
)

// expandPair returns the matrix of an input that has Diagonals.
func (s *scope[T]) expandPair() (*exact.Matrix[T], error) {
	b, bErr := s.table(s.in.BD)
	c, cErr := s.table(s.in.Diagonals)
	if err := errors.Join(bErr, cErr); err != nil {
		return nil, err
	}
	pair, err := neville.NewPair(s.field, b, c)
	if err != nil {
		return nil, err
	}
	return pair.Expand(s.ctx)
}

// decomposePair is the operation [Pair].
func decomposePair[T any](s *scope[T], value func(T) (Value, error)) (*Result, error) {
	a, err := s.matrix()
	if err != nil {
		return nil, err
	}
	pair, err := neville.DecomposePair(s.ctx, s.field, a)
	if err != nil {
		return nil, err
	}
	b, c := pair.Matrices()
	result := &Result{}
	if result.Values, err = exact.Map(b, value); err == nil {
		result.Diagonals, err = exact.Map(c, value)
	}
	return result, err
}

// roundedPair takes a given pair as it is.
func (j *job) roundedPair(in *Input) (*float64impl.Pair, error) {
	if in.Diagonals == nil || in.then != nil {
		result, err := j.precisely(Pair, in)
		if err != nil {
			return nil, err
		}
		return float64impl.NewPairWide(toWide(result.Values), toWide(result.Diagonals))
	}
	b, bErr := j.rounded(Expand, in.array(in.BD))
	c, cErr := j.rounded(Expand, in.array(in.Diagonals))
	if err := errors.Join(bErr, cErr); err != nil {
		return nil, err
	}
	return float64impl.NewPairWide(b, c)
}

// array returns the BD or the Diagonals of in as a matrix of its own.
func (in Input) array(t *Table) *Input {
	in.Matrix, in.BD, in.Diagonals = t, nil, nil
	return &in
}

// factors is a matrix rounded for the float64 algorithms.
type factors struct {
	// bd may have any signs, and zero pivots. It is nil if there is none.
	bd *float64impl.BD
	// pair makes a nonnegative one. It is nil if bd is not.
	pair func() *float64impl.Pair
	// doubt names a negative entry of the BD, if one was found.
	doubt error
}

// roundedFactors fails with an [unreliableError] if there is no BD, and no nonnegative pair.
func (j *job) roundedFactors(in *Input) (f factors, err error) {
	if f.doubt = j.doubtFromCorner(in); f.doubt != nil {
		return f, unreliableError{f.doubt.Error()}
	}
	if in.Diagonals == nil {
		if f.bd, err = j.roundedBD(in); err == nil {
			if f.doubt = f.bd.Guarantee(); f.doubt == nil {
				f.pair = f.bd.Pair
			}
		}
		if !hasNoBD(err) {
			return f, err
		}
	}
	pair, err := j.roundedPair(in)
	switch {
	case hasNoBD(err), err == nil && pair.Guarantee() != nil && in.Diagonals == nil:
		return f, unreliableError{"there is no BD to work from, and the matrix is not TN"}
	case err != nil:
		return f, err
	case pair.Guarantee() != nil:
		return f, unreliableError{pair.Guarantee().Error()}
	}
	f.pair = func() *float64impl.Pair { return pair }
	if f.bd, err = pair.BD(j.ctx); errors.Is(err, float64impl.ErrNoBD) {
		err = nil
	}
	return f, err
}

// fromPair is for a matrix that lacks full rank, or has no BD.
func (j *job) fromPair(pair *float64impl.Pair) (*Result, error) {
	switch j.op {
	case Expand:
		a, err := pair.ExpandWide(j.ctx)
		if err != nil {
			return nil, err
		}
		return j.float64Result(a)
	case Det:
		return j.float64Column(make([]wide.Float, 1), nil)
	case SVD:
		return j.float64Column(pair.SingularValuesWide(j.ctx))
	case Eig:
		result, err := j.float64Column(pair.EigenvaluesWide(j.ctx))
		if err == nil {
			result.ZeroJordanBlocks, err = pair.ZeroJordanBlocks(j.ctx)
		}
		return result, err
	}
	rank, err := pair.Rank()
	if err != nil {
		return nil, err
	}
	return nil, &neville.SingularError{Index: rank}
}

// addZeroJordanBlocks completes the eigenvalues of a pair, or of a singular TN matrix.
func (j *job) addZeroJordanBlocks(result *Result) (err error) {
	given := j.in.Diagonals != nil
	switch singular := slices.ContainsFunc(result.Values.Transpose().Row(0), isZeroValue); {
	case result.ZeroJordanBlocks != nil:
	case !singular && given:
		result.ZeroJordanBlocks = []int{}
	case singular && (given || !slices.ContainsFunc(result.Values.Transpose().Row(0), rulesOutTN)):
		f, fault := j.roundedFactors(j.in)
		if fault == nil && f.pair != nil {
			result.ZeroJordanBlocks, err = f.pair().ZeroJordanBlocks(j.ctx)
		} else if given {
			result.ZeroJordanBlocks, err = j.blocksFromPowers()
		}
	}
	if len(result.ZeroJordanBlocks) > 0 && given {
		result.Notes = append(result.Notes, fmt.Sprint("the Jordan blocks of 0 have sizes ", result.ZeroJordanBlocks))
	}
	return cmp.Or(err, j.ctx.Err())
}

func isZeroValue(v Value) bool { return v.Formula == "0" || v.Rat != nil && v.Rat.Sign() == 0 }

// rulesOutTN reports whether an eigenvalue is negative, or not real.
func rulesOutTN(v Value) bool {
	sign, _ := v.Re.Sign()
	return sign < 0 || !v.Im.IsZero() || v.Rat != nil && v.Rat.Sign() < 0
}

// blocksFromPowers is for any signs. It returns nil unless the matrix is rational.
func (j *job) blocksFromPowers() ([]int, error) {
	a, err := Matrix(j.ctx, exact.Q, j.in, nil)
	if errors.Is(err, exact.ErrNotInField) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	powers := []*exact.Matrix[*big.Rat]{a}
	return jordan.Blocks(a.Rows(), func(k int) (int, error) {
		for len(powers) < k {
			next, err := dense.Product(j.ctx, exact.Q, powers[len(powers)-1], a)
			if err != nil {
				return 0, err
			}
			powers = append(powers, next)
		}
		return neville.Rank(j.ctx, exact.Q, powers[k-1])
	})
}
