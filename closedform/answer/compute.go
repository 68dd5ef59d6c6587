package answer

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/tnverify/tnverify/exact"
)

// Compute returns the result of op. It leaves in untouched.
func Compute(ctx context.Context, op Op, in *Input, want Want) (*Result, error) {
	if in == nil {
		return nil, errors.New("no matrix is given")
	}
	in = in.complete()
	if want.Digits == 0 {
		want.Digits = min(DefaultDigits, in.Limits.Digits)
	}
	j := &job{ctx, op, in, want}
	if err := j.validate(); err != nil {
		return nil, err
	}
	symbols := namesOf(in.Symbols())
	compute := j.numeric
	switch {
	case len(symbols) > 0 && (!op.AllowsSymbols() || want.Form >= Float64):
		return nil, unsetError{j.name() + " needs numbers:", symbols}
	case len(symbols) > 0:
		compute = j.symbolic
	case want.Form == Float64:
		compute = j.inFloat64
	case want.Form == RoundedSteps:
		compute = j.inRoundedSteps
	}
	result, err := compute()
	if err == nil && op == Eig {
		err = j.addZeroJordanBlocks(result)
	}
	if err != nil {
		return nil, err
	}
	result.Op, result.Want, result.Symbols = op, j.want, symbols
	result.round()
	return result, nil
}

// unsetError asks for the values of parameters.
type unsetError struct {
	why   string
	names []string
}

func (e unsetError) Error() string {
	return fmt.Sprintf("%s give %s a value with Input.Set", e.why, strings.Join(e.names, ", "))
}

func (unsetError) Unwrap() error { return exact.ErrSymbolic }

// job is one call of Compute.
type job struct {
	ctx  context.Context
	op   Op
	in   *Input
	want Want
}

func (j *job) name() string {
	switch j.want.Form {
	case Float64:
		return "answer.Float64"
	case RoundedSteps:
		return "answer.RoundedSteps"
	}
	return string(j.op)
}

func (j *job) validate() error {
	if err := j.in.Validate(); err != nil {
		return err
	}
	switch rows, cols := j.in.Dims(); {
	case j.want.Digits < 1:
		return fmt.Errorf("the number of digits must be at least 1, got %d", j.want.Digits)
	case j.want.Digits > j.in.Limits.Digits:
		return &exact.LimitError{Limit: exact.LimitDigits, Max: j.in.Limits.Digits, What: fmt.Sprintf("a result of %d digits", j.want.Digits)}
	case j.op.NeedsSquare() && rows != cols:
		return fmt.Errorf("%s needs a square matrix, and this one is %d×%d", j.op, rows, cols)
	case j.op.NeedsRHS() && !j.in.RHS.isVector(rows):
		return fmt.Errorf("%w: %s needs a right-hand side of %d entries", exact.ErrShape, j.op, rows)
	case j.want.Vectors && !j.op.IsSpectrum(), j.want.Form == RoundedSteps && j.op != BD:
		return fmt.Errorf("%s has no such form: vectors are for eig and svd, and rounded steps for bd", j.op)
	case j.want.Vectors && j.want.Form == Float64:
		return errors.New("these vectors are certified: leave out answer.Float64")
	}
	return nil
}
