package answer

import (
	"errors"
	"fmt"
	"math"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/internal/parallel"
	"github.com/tnverify/tnverify/neville"
)

// A large determinant, inverse or solution is enclosed at rising precision for as long as that settles
// more of it. What stays open is likely a zero or a tie, and only that goes to exact arithmetic.

// leastLargeOrder is where that starts to pay. Elimination in balls keeps more values exact.
const leastLargeOrder = 12

// mostQuickOrder is where elimination in balls starts to take longer than a try at algebra.
const mostQuickOrder = 32

func (j *job) isLargeSystem() bool {
	order, _ := j.in.Dims()
	return j.op.isOnSystem() && order >= leastLargeOrder
}

// prefersEntries reports whether a family's BD is a detour of n³ slow steps: to an inverse, or to the BD itself.
// A determinant needs only its pivots.
func (j *job) prefersEntries() bool {
	return j.in.Family != nil && (j.op == Inverse || j.op == Solve && j.in.Family.hasSlowBD())
}

// approach is the state of the enclosures.
type approach struct {
	*job
	order int
	// digits is the precision of the last attempt, and operations its work.
	digits, operations int
	// found is nil until the matrix is known to be nonsingular.
	found *partial
	// reached counts the pivots that were clear of zero, and then the values that were settled too.
	reached int
	// stalled means that the last attempt reached no further than the one before.
	stalled bool
	// byResiduals means that elimination in balls has not been tried.
	byResiduals bool
	// fractions counts the entries that are exact and not zero, which alone can cancel in balls.
	fractions int
}

var errGivenUp = errors.New("more precision is no longer worth its time")

func (j *job) approach() *approach {
	order, _ := j.in.Dims()
	return &approach{job: j, order: order, reached: -1}
}

// climb raises the precision until all is settled. It fails with errGivenUp once enough says so.
func (p *approach) climb(given func(*ball.Field) (system[ball.Ball], error), enough func() bool) (*Result, error) {
	// These digits absorb the order, a modest condition number, and values near a tie.
	const guardDigits = 20
	start := max(min(max(p.want.Digits+guardDigits, 2*p.digits), p.in.Limits.Digits), p.want.Digits)
	return refine(p.ctx, start, p.in.Limits, func(f *ball.Field) (*Result, error) {
		before := p.reached
		err := p.attempt(f, given)
		switch {
		case err == nil:
			return &Result{Values: p.found.values}, nil
		case !errors.Is(err, exact.ErrPrecision):
			return nil, err
		}
		p.digits = digitsOf(f)
		switch pivot, early := errors.AsType[*neville.PivotError](err); {
		case early:
			p.reached, p.stalled = pivot.Col, pivot.Col <= before
		case p.found == nil:
			p.stalled = p.digits >= p.usualDigits()
		default:
			p.stalled = p.reached <= before || p.found.hasOnlyTies(p.want.Digits)
		}
		if p.digits < p.in.Limits.Digits && enough() {
			return nil, fmt.Errorf("%w: %s", errGivenUp, err.Error())
		}
		return nil, err
	})
}

func (p *approach) attempt(f *ball.Field, given func(*ball.Field) (system[ball.Ball], error)) error {
	// A product in balls takes about as long as this many in a product of matrices.
	const slowness = 40
	s, err := given(f)
	if err != nil {
		return err
	}
	cube := p.order * p.order * p.order
	p.operations, p.fractions = s.operations(p.op), countFractions(s.array)
	// Blocks of fractions can make a determinant one, and only elimination keeps it exact.
	mayBeExact := p.op == Det && p.want.Form == Natural && 4*p.fractions > p.order*p.order
	var x *exact.Matrix[ball.Ball]
	if p.byResiduals = !s.factored && !mayBeExact && p.operations*slowness > cube; p.byResiduals {
		p.operations = cube
		x, err = byResiduals(s, f, p.op)
	} else {
		x, err = s.eliminate(p.op)
	}
	if err != nil {
		return err
	}
	found := &partial{exact.Build(x.Rows(), x.Cols(), func(_, _ int) Value { return Value{} }),
		exact.Build(x.Rows(), x.Cols(), func(_, _ int) error { return nil })}
	if err := parallel.Grid(p.ctx, x.Rows(), x.Cols(), func(i, j int) {
		found.values.Row(i)[j], found.doubts.Row(i)[j] = p.want.settle(x.At(i, j))
	}); err != nil {
		return err
	}
	open, err := found.open()
	p.found, p.reached = found, p.order+x.Rows()*x.Cols()-open
	return err
}

// rationalSystem gives the digits for a matrix of fractions. Enclosures get a share of the length that exact work would have.
func (j *job) rationalSystem() (*Result, error) {
	// Longer entries are better computed in balls from the start.
	const longestEntry = 3000
	short := *j.in
	short.Limits.Exponent = min(short.Limits.Exponent, longestEntry)
	s, err := newScope(j.ctx, exact.Q, &short, nil)
	if err != nil {
		return nil, err
	}
	fractions, err := s.system(j.op, j.prefersEntries())
	if err != nil {
		return nil, err
	}
	// Exact work takes about n³ steps for every bit of an inverse, and n² for every bit of a solution.
	p, share := j.approach(), 8
	if j.op != Inverse && !fractions.factored {
		share = max(p.order, share)
	}
	worth := exactBits(fractions.array, share*int(ball.Bits(p.usualDigits()))) / share
	if 2*int(ball.Bits(j.want.Digits)) < worth {
		result, err := p.climb(func(f *ball.Field) (system[ball.Ball], error) { return inBalls(fractions, f) },
			func() bool { return p.stalled || 2*int(ball.Bits(p.digits)) > worth })
		if !isUnsettled(err) {
			return result, err
		}
	}
	return complete(fractions, j.op, p.found, rational)
}

func isUnsettled(err error) bool {
	return errors.Is(err, exact.ErrPrecision) || errors.Is(err, errGivenUp)
}

// certifiedSystem is [job.certified] for a large system.
func (j *job) certifiedSystem() (*Result, error) {
	p := j.approach()
	given := func(f *ball.Field) (system[ball.Ball], error) {
		s, err := newScope(j.ctx, f, j.in, nil)
		if err != nil {
			return system[ball.Ball]{}, err
		}
		return s.system(j.op, j.prefersEntries())
	}
	// Values that fall off so fast that most are still lost at these digits are better left to elimination.
	fewDigits := 4*j.want.Digits + 200
	result, err := p.climb(given, func() bool { return p.stalled || p.found != nil && p.digits > fewDigits && p.isMostlyOpen() })
	if !isUnsettled(err) {
		return j.withExactIntegers(result, err)
	}
	// Elimination in balls sees where fractions cancel among irrational entries, which algebra may not afford.
	soon := j.prefersEntries() || p.byResiduals && p.order <= mostQuickOrder
	if soon {
		if result, err := p.byElimination(); !errors.Is(err, exact.ErrPrecision) {
			return j.withExactIntegers(result, err)
		}
	}
	if result, err := p.exactly().algebra(); !errors.Is(err, errBeyondAlgebra) {
		return result, err
	}
	if !soon && p.byResiduals && (p.isMostlyOpen() || p.fractions > p.order) {
		if result, err := p.byElimination(); !errors.Is(err, exact.ErrPrecision) {
			return result, err
		}
	}
	// Once more precision brings nothing, the limit on digits is shared out by the work of an attempt.
	const operationsAtLimit = 30 * 30 * 30
	most := int(float64(j.in.Limits.Digits) * min(math.Sqrt(operationsAtLimit/float64(max(p.operations, 1))), 1))
	enough, before := func() bool { return p.stalled && 2*p.digits > most }, p.reached
	if errors.Is(err, errGivenUp) && !enough() {
		if result, err = p.climb(given, enough); !isUnsettled(err) {
			return result, err
		}
	}
	if p.reached > before {
		if result, err := p.exactly().algebra(); !errors.Is(err, errBeyondAlgebra) {
			return result, err
		}
	}
	if result, err := p.exactly().longAlgebra(fewRoots); !errors.Is(err, errBeyondAlgebra) {
		return result, err
	}
	if errors.Is(err, errGivenUp) {
		what := fmt.Sprintf("the work of more than %d digits at order %d", p.digits, p.order)
		err = fmt.Errorf("%w (%w)", &exact.LimitError{Limit: exact.LimitDigits, Max: j.in.Limits.Digits, What: what}, p.doubt())
	}
	return nil, err
}

// byElimination works in balls as for a small system, from the BD if that is known. Where that is slow it tries only once.
func (p *approach) byElimination() (*Result, error) {
	if p.order <= mostQuickOrder {
		return p.inBalls(p.usualDigits())
	}
	digits := 2*p.want.Digits + 40
	if !p.isMostlyOpen() {
		digits = p.digits + p.order
	}
	return run(p.job, ball.NewField(ball.Bits(digits), p.in.Limits), nil, p.want.settle)
}

func (p *approach) isMostlyOpen() bool {
	return p.found == nil || 2*(p.reached-p.order) < p.order*p.found.values.Cols()
}

// exactly returns the job of settling what is open.
func (p *approach) exactly() *job {
	in := *p.in
	in.enclosed = p.found
	return &job{p.ctx, p.op, &in, p.want}
}

// doubt says what is open.
func (p *approach) doubt() error {
	if p.found == nil {
		return fmt.Errorf("the matrix may be singular: %w", exact.ErrPrecision)
	}
	_, err := p.found.open()
	return err
}
