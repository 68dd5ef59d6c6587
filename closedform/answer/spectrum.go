package answer

import (
	"context"
	"fmt"
	"math"

	"github.com/tnverify/tnverify/closedform/internal/formal"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/neville/spectrum"
)

// description returns the BD if one is known without elimination, and otherwise the matrix.
func (s *scope[T]) description() (array *exact.Matrix[T], isBD bool, err error) {
	bd, err := s.factorsFor(Eig)
	if err != nil {
		return nil, false, err
	}
	if bd != nil {
		return bd.Matrix(), true, nil
	}
	array, err = s.matrix()
	return array, false, err
}

// exactSpectrum is for a scope over the rationals or their square roots.
func exactSpectrum[T any](s *scope[T], op Op, want Want) (*Result, error) {
	array, isBD, err := s.description()
	if err != nil {
		return nil, err
	}
	source := spectrum.Matrix[T]
	if isBD {
		source = spectrum.BD[T]
	}
	return certify(s.ctx, op, source(s.field, array), want, s.in.Limits)
}

// isLargeSpectrum reports whether exact work would take a polynomial of a high degree.
func (j *job) isLargeSpectrum() bool {
	const small = 12
	rows, cols := j.in.Dims()
	return j.op.usesSpectrum() && min(rows, cols) > small
}

// withBriefSpectrum stands in for the count of work, which a spectrum does not heed: each of its
// n⁴/4 products must be short, and the shorter the more they are. A lower precision brings the
// algebra sooner.
func (j job) withBriefSpectrum() *job {
	const mostShare, atOrder = 700, 28
	if brief := *j.in; j.isLargeSpectrum() {
		rows, cols := brief.Dims()
		share := int(mostShare * math.Pow(float64(min(rows, cols, atOrder))/atOrder, 4))
		brief.Limits.Terms = max(brief.Limits.Terms/share, 1)
		brief.Limits.Digits = min(brief.Limits.Digits, 2*j.usualDigits())
		j.in = &brief
	}
	return &j
}

func (j *job) formalSpectrum(f formal.Field, limits exact.Limits) (*Result, error) {
	s, err := newScope(j.ctx, f, j.in, f.Symbol)
	if err != nil {
		return nil, err
	}
	a, err := s.matrix()
	if err != nil {
		return nil, err
	}
	return certify(j.ctx, j.op, spectrum.RealMatrix(f, a, f.Enclose), j.want, limits)
}

func (j *job) enclosedSpectrum(limits exact.Limits) (*Result, error) {
	inScope := func(f *ball.Field) (*scope[ball.Ball], error) { return newScope(j.ctx, f, j.in, nil) }
	var kept *formulas
	isBD, err := ball.Refine(j.ctx, j.want.Digits, limits, func(f *ball.Field) (bool, error) {
		s, err := inScope(f)
		if err != nil {
			return false, err
		}
		bd, err := s.factors()
		if bd == nil && err == nil {
			kept = j.keptFormulas(f)
		}
		return bd != nil, err
	})
	if err != nil {
		return nil, err
	}
	if kept != nil {
		result, err := certify(j.ctx, j.op, spectrum.StructuredMatrix(kept.enclose, kept, kept.scale), j.want, limits)
		if err == nil && j.op == Eig {
			result.ZeroJordanBlocks = kept.zeroJordanBlocks(result.Values.Transpose().Row(0))
		}
		return result, err
	}
	source := spectrum.EnclosedMatrix
	if isBD {
		source = spectrum.EnclosedBD
	}
	return certify(j.ctx, j.op, source(func(f *ball.Field) (*exact.Matrix[ball.Ball], error) {
		s, err := inScope(f)
		if err != nil {
			return nil, err
		}
		if !isBD {
			return s.matrix()
		}
		array, stillBD, err := s.description()
		if err == nil && !stillBD { // this precision cannot confirm the family's assumptions
			err = exact.ErrPrecision
		}
		return array, err
	}), j.want, limits)
}

func certify(ctx context.Context, op Op, source spectrum.Source, want Want, limits exact.Limits) (*Result, error) {
	options := spectrum.Options{Digits: want.Digits, Float64: want.Nearest, Limits: limits}
	found := &spectrum.Vectors{}
	var err error
	switch {
	case op == Cond:
		ratio, finite, err := spectrum.Condition(ctx, source, options)
		value := Value{Infinite: true}
		if finite {
			value = enclosed(spectrum.Complex{Re: ratio})
		}
		values, err := scalar(value, err)
		return &Result{Values: values}, err
	case op == CharPoly:
		coefficients, err := spectrum.Coefficients(ctx, source, options)
		values := exact.Build(len(coefficients), 1, func(k, _ int) Value { return enclosed(spectrum.Complex{Re: coefficients[k]}) })
		return &Result{Values: values}, err
	case op == Eig && want.Vectors:
		found, err = spectrum.Eigenvectors(ctx, source, options)
	case op == Eig:
		found.Values, err = spectrum.Eigenvalues(ctx, source, options)
	case want.Vectors:
		found, err = spectrum.SingularVectors(ctx, source, options)
	default:
		var reals []ball.Ball
		reals, err = spectrum.SingularValues(ctx, source, options)
		for _, x := range reals {
			found.Values = append(found.Values, spectrum.Complex{Re: x})
		}
	}
	if err != nil {
		return nil, err
	}
	values, err := column(found.Values, nil)
	result := &Result{Values: allEnclosed(values), Vectors: allEnclosed(found.V), Left: allEnclosed(found.U)}
	for _, repeat := range found.Repeats {
		result.addRepeat(repeat)
	}
	return result, err
}

func (r *Result) addRepeat(repeat spectrum.Repeat) {
	r.Repeats = append(r.Repeats, repeat)
	which := fmt.Sprintf("values %d to %d are equal", repeat.First+1, repeat.First+repeat.Multiplicity)
	if repeat.Dimension == repeat.Multiplicity {
		r.Notes = append(r.Notes, which+"; their columns are one basis of the vectors")
		return
	}
	r.Warnings = append(r.Warnings, fmt.Sprintf(
		"%s and defective: their eigenspace has dimension %d, so no basis of eigenvectors exists, and column %d is repeated",
		which, repeat.Dimension, repeat.First+repeat.Dimension))
}

func allEnclosed(m *exact.Matrix[spectrum.Complex]) *exact.Matrix[Value] {
	if m == nil {
		return nil
	}
	return exact.Build(m.Rows(), m.Cols(), func(i, j int) Value { return enclosed(m.At(i, j)) })
}

func enclosed(z spectrum.Complex) Value {
	if r, ok := z.Re.Rat(); ok && z.IsReal() {
		return Value{Rat: r}
	}
	return Value{Re: z.Re, Im: z.Im}
}
