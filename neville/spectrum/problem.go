package spectrum

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/internal/progress"
)

const (
	defaultDigits = 20
	// float64Digits is enough for a float64's 53 bits.
	float64Digits = 16
	// spareDigits let the first attempt succeed for all but a few inputs.
	spareDigits = 12
)

// problem is one matrix and what is asked about it.
type problem struct {
	ctx context.Context
	Options
	singular bool
	// sharp is an accuracy, in digits, that the values need beyond their rounding.
	sharp int
	// scale is that of [StructuredMatrix].
	scale int

	matrix
	isBD bool
	// sample is the array at some precision. It shows the shape and the known zeros.
	sample *exact.Matrix[ball.Ball]
	// refusal is the limit at which exact algebra was given up, if it was.
	refusal error
	// exhausted means that more precision is not worth its work.
	exhausted    bool
	diagonalizer *diagonalizer
}

func newProblem(ctx context.Context, src Source, opts Options, singular bool) (*problem, error) {
	opts.Limits = opts.Limits.OrDefaults()
	if opts.Digits == 0 && !opts.Float64 {
		opts.Digits = defaultDigits
	}
	switch {
	case opts.Digits < 0:
		return nil, fmt.Errorf("rounding to %d digits: %w", opts.Digits, exact.ErrDomain)
	case src.err != nil:
		return nil, src.err
	case src.enclose == nil && src.exact == nil:
		return nil, errNoMatrix
	}
	m := matrix{enclose: src.enclose, algebra: src.algebra}
	if src.exact != nil {
		m = src.exact(ctx, opts.Limits)
	}
	p, err := problem{ctx: ctx, Options: opts, singular: singular, scale: src.scale}.about(m, src.isBD)
	if err != nil {
		return nil, err
	}
	switch rows, cols := p.sample.Rows(), p.sample.Cols(); {
	case rows != cols && !singular:
		return nil, fmt.Errorf("%w: eigenvalues need a square matrix, not %d×%d", exact.ErrShape, rows, cols)
	case max(rows, cols) > opts.Limits.Order:
		return nil, &exact.LimitError{Limit: exact.LimitOrder, Max: opts.Limits.Order, What: fmt.Sprintf("the order %d", max(rows, cols))}
	}
	return p, nil
}

// about returns the same question about another matrix.
func (p problem) about(m matrix, isBD bool) (*problem, error) {
	p.matrix, p.isBD, p.exhausted, p.diagonalizer = m.remembered(), isBD, false, new(diagonalizer)
	var err error
	if p.sample, err = refine(&p, p.enclose); err != nil {
		return nil, err
	}
	if p.exact == nil {
		// Enclosed entries may all turn out to be rational.
		if rational := Matrix(ball.NewField(0, p.Limits), p.sample); rational.err == nil {
			known := rational.exact(p.ctx, p.Limits)
			p.exact, p.algebra = known.exact, known.algebra
		}
	}
	return &p, nil
}

// expanded returns the same problem, given by the entries of its matrix.
func (p *problem) expanded() (*problem, error) {
	if !p.isBD {
		return p, nil
	}
	product, err := p.product(p.ctx)
	if err != nil {
		return nil, err
	}
	if product.algebra == nil && p.isSymmetric(1) {
		product.algebra = symmetricProduct{}
	}
	return p.about(product, false)
}

// digits returns the accuracy that the values need at the least.
func (p *problem) digits() int {
	if p.Float64 {
		return max(p.Digits, p.sharp, float64Digits)
	}
	return max(p.Digits, p.sharp)
}

// sharpened returns the same problem, for values about as accurate as f can hold.
func (p problem) sharpened(f *ball.Field) *problem {
	p.sharp = min(digitsOf(f)-spareDigits, p.Limits.Digits-spareDigits)
	return &p
}

// unrounded is sharpened, for values that need not round.
func (p *problem) unrounded(f *ball.Field) *problem {
	q := p.sharpened(f)
	q.Digits, q.Float64, q.sharp = 0, false, max(q.sharp, 1)
	return q
}

// orderBits returns about log₂ of the larger dimension.
func (p *problem) orderBits() int { return bits.Len(uint(max(p.sample.Rows(), p.sample.Cols()))) }

// refine repeats an attempt at rising precision, as [ball.Refine] does. If exact
// algebra reaches a limit it goes on without, since precision alone may yet do. Without
// algebra, it gives up on a doubt that has outlasted two doublings, once the work is dear.
func refine[R any](p *problem, attempt func(*ball.Field) (R, error)) (R, error) {
	digits := p.digits()
	if digits < p.Limits.Digits {
		digits = min(digits+spareDigits, p.Limits.Digits)
	}
	task := progress.Begin(p.ctx, "", 0)
	defer task.End()
	var last error
	repeats := 0
	return ball.Refine(p.ctx, digits, p.Limits, func(f *ball.Field) (R, error) {
		task.Sayf("at %d digits", digitsOf(f))
		result, err := attempt(f)
		if repeats++; !isSameDoubt(err, last) {
			repeats = 0
		}
		last = err
		givesUp := repeats > 1 && p.hasPursued(err, f.Precision())
		if givesUp && p.exact != nil && !p.affordsAlgebra(f) {
			p.exhausted = true
			result, err = attempt(f)
		}
		limit, limited := errors.AsType[*exact.LimitError](err)
		if limited && p.exact != nil && (limit.Limit == exact.LimitTerms || limit.Limit == exact.LimitSteps) {
			p.exact, p.refusal = nil, err
			result, err = attempt(f)
		}
		switch {
		case !errors.Is(err, exact.ErrPrecision):
		case p.refusal != nil && (givesUp || p.isLast(f)):
			err = fmt.Errorf("%w, and %w", err, p.refusal)
		case p.exact == nil && givesUp && !p.isLast(f):
			what := fmt.Sprintf("the work beyond %d digits", digitsOf(f))
			err = fmt.Errorf("%w (%w)", &exact.LimitError{Limit: exact.LimitSteps, Max: p.Limits.Steps, What: what}, err)
		}
		return result, err
	})
}

func digitsOf(f *ball.Field) int { return int(float64(f.Precision()) * math.Log10(2)) }

// hasPursued reports whether a lasting doubt has had the precision that it deserves.
func (p *problem) hasPursued(err error, bits uint) bool {
	next := 2 * bits
	// One value, or a pair, is often exponentially small in the order. It gets two more doublings.
	if d, _ := errors.AsType[doubt](err); d.undecided == errZero && d.values <= 2 {
		next /= 4
	}
	// A perturbation may show only in its square.
	return p.isDear(next) && int(bits) > 2*(p.scale+int(ball.Bits(p.digits())))
}

// isDear reports whether an attempt at this precision takes more than the limit on steps
// allows, which is about a second by default.
func (p *problem) isDear(bits uint) bool {
	// Beside the reduction, the iterations take about so many products for each entry.
	const productsPerStep, perEntry = 500, 150
	rows, cols, words := float64(p.sample.Rows()), float64(p.sample.Cols()), float64(bits)/64
	return rows*cols*(min(rows, cols)+perEntry)*words*words > productsPerStep*float64(p.Limits.Steps)
}

// isDense reports whether most entries may be nonzero.
func (p *problem) isDense() bool { return p.isMostly(func(x ball.Ball) bool { return !x.IsZero() }) }

func (p *problem) isMostly(holds func(ball.Ball) bool) bool {
	count := 0
	for i := range p.sample.Rows() {
		for _, entry := range p.sample.Row(i) {
			if holds(entry) {
				count++
			}
		}
	}
	return 2*count > p.sample.Rows()*p.sample.Cols()
}

// isLast reports whether f is as fine as the limit allows.
func (p *problem) isLast(f *ball.Field) bool { return f.Precision() >= ball.Bits(p.Limits.Digits) }

// affordsAlgebra reports whether the entries are exact, and an attempt with f is
// about as dear as exact algebra or is the last.
func (p *problem) affordsAlgebra(f *ball.Field) bool {
	return p.exact != nil && (int(f.Precision()) >= p.exact.worthBits() || p.exhausted || p.isLast(f))
}
