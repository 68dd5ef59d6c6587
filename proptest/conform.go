package proptest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/rand"
	"slices"

	"github.com/leanovate/gopter"

	"github.com/tnverify/tnverify/proptest/oracle"
)

// Bound gives the largest error that passes, in units of u = 2^-53.
type Bound func(op Op, order int) float64

// DefaultBound is 10 × order for every operation.
func DefaultBound(_ Op, order int) float64 { return 10 * float64(order) }

// TightBound is what package float64impl is held to: 10 × order for eigenvalues and
// singular values, and 4 × order for the rest.
func TightBound(op Op, order int) float64 {
	if op == Eig || op == SVD {
		return DefaultBound(op, order)
	}
	return 4 * float64(order)
}

// Defaults for the zero fields of a [Config].
const (
	DefaultCases    = 100
	DefaultMaxOrder = 12
)

// Config sets up [Conform] and [Gate]. The zero value is ready to use.
type Config struct {
	// Seed, with Cases and MaxOrder, fixes the cases of each operation.
	Seed int64
	// Cases is the number of cases for each operation. Their orders rise evenly to MaxOrder.
	Cases, MaxOrder int
	// Ops are the operations to test; nil means all of [Ops], and [Product] if it is implemented.
	Ops []Op
	// Bound is [DefaultBound] if nil.
	Bound Bound
	// Progress, if set, is called before each case.
	Progress func(op Op, done int)
	// MinOrder, if above 1, is where the orders start. No case shrinks below it.
	MinOrder int
}

func (c Config) complete(impl Implementation) (Config, error) {
	c.Cases, c.MinOrder = cmp.Or(c.Cases, DefaultCases), cmp.Or(c.MinOrder, 1)
	c.MaxOrder = cmp.Or(c.MaxOrder, max(DefaultMaxOrder, c.MinOrder))
	if len(c.Ops) == 0 {
		if c.Ops = Ops(); impl.Product != nil {
			c.Ops = append(c.Ops, Product)
		}
	}
	if c.Bound == nil {
		c.Bound = DefaultBound
	}
	for _, op := range c.Ops {
		if !op.isKnown() {
			return c, unknownOp(op)
		}
	}
	if c.Cases < 1 || c.MaxOrder < 1 || c.MaxOrder > MaxOrder {
		return c, fmt.Errorf("cannot run %d cases up to order %d: there must be at least one, and the order must be from 1 to %d", c.Cases, c.MaxOrder, MaxOrder)
	}
	if c.MinOrder < 1 || c.MinOrder > c.MaxOrder {
		return c, fmt.Errorf("the least order is %d, and must be from 1 to the largest, %d", c.MinOrder, c.MaxOrder)
	}
	return c, nil
}

// Problems returns the cases that [Conform] poses for an operation: one in three
// from [FamilyCases] and the rest from [Cases], at orders that rise evenly to maxOrder.
func Problems(op Op, seed int64, cases, maxOrder int) iter.Seq[Case] {
	return problems(op, seed, cases, 1, maxOrder)
}

func problems(op Op, seed int64, cases, minOrder, maxOrder int) iter.Seq[Case] {
	return func(yield func(Case) bool) {
		rng := rand.New(rand.NewSource(seed*int64(len(Ops())) + int64(slices.Index(Ops(), op))))
		for i := range cases {
			order := min(max(minOrder+((i+1)*(maxOrder-minOrder+1)-1)/cases, 1), MaxOrder)
			var c Case
			if oneIn(rng, 3) {
				c = drawFamilyCase(rng, order)
			} else {
				c = Shape{MinOrder: order, MaxOrder: order}.draw(rng)
			}
			if op == Product {
				c = c.withSecondFactor(rng)
			}
			if !yield(c) {
				return
			}
		}
	}
}

// Conform grades an implementation on seeded cases, entry by entry, against exact or
// certified answers, and shrinks a failing case of each operation. The error is for
// a bad Config or an ended context; what the implementation does is in the report.
func Conform(ctx context.Context, impl Implementation, config Config) (*Report, error) {
	config, err := config.complete(impl)
	if err != nil {
		return nil, err
	}
	report, ended := &Report{}, false
	for _, op := range config.Ops {
		result := Result{Op: op}
		if !ended {
			t := trial{impl: impl, op: op, bound: config.Bound, minOrder: config.MinOrder}
			if ended, err = t.run(ctx, config, &result); err != nil {
				return nil, err
			}
		}
		report.Results = append(report.Results, result)
	}
	return report, nil
}

// Accuracy is the property that an operation is within a bound on the square cases
// of a generator. A skipped case is discarded.
func Accuracy(ctx context.Context, impl Implementation, op Op, bound Bound, cases gopter.Gen) gopter.Prop {
	return forAll(cases, func(c Case) error {
		_, err := trial{impl: impl, op: op, bound: bound}.judge(ctx, c)
		if failure, ok := errors.AsType[*Failure](err); ok {
			return &failure.Fault // gopter adds the case
		}
		return err
	})
}

// trial is one operation of one implementation.
type trial struct {
	impl  Implementation
	op    Op
	bound Bound
	// minOrder is the least order that may be posed.
	minOrder int
}

// run fills in the result, and reports whether a fault ends the whole run.
func (t trial) run(ctx context.Context, config Config, result *Result) (ended bool, err error) {
	for c := range problems(t.op, config.Seed, config.Cases, t.minOrder, config.MaxOrder) {
		if config.Progress != nil {
			config.Progress(t.op, result.Passed+result.Failed+result.Skipped)
		}
		grade, err := t.judge(ctx, c)
		if grade != nil {
			result.record(c.order(), grade.MaxError, t.bound(t.op, c.order()))
		}
		var failure *Failure
		switch {
		case err == nil:
			result.Passed++
		case errors.Is(err, ErrSkip):
			result.Skipped++
		case !errors.As(err, &failure):
			return false, err
		default:
			result.Failed++
			result.Failure = moreTelling(result.Failure, failure)
		}
		if failure != nil && failure.Kind.endsOp() {
			break
		}
	}
	if result.Failure == nil || result.Failure.Kind.endsRun() {
		return result.Failure != nil, nil
	}
	result.Failure = t.shrink(ctx, result.Failure)
	return false, ctx.Err()
}

// moreTelling prefers the fault that stopped the cases, and otherwise the worst
// error at the lowest order.
func moreTelling(first, later *Failure) *Failure {
	if first == nil || later.Kind.endsOp() || later.Case.order() == first.Case.order() && later.excess() > first.excess() {
		return later
	}
	return first
}

// excess is the error in multiples of the threshold.
func (f *Failure) excess() float64 {
	if f.Grade == nil {
		return 0
	}
	return f.Grade.MaxError / max(f.K, 1)
}

// judge returns the grade, if it got that far, and nil, [ErrSkip], a [*Failure] or
// the reason why it could not judge.
func (t trial) judge(ctx context.Context, c Case) (*oracle.Report, error) {
	k := t.bound(t.op, c.order())
	got, err := t.impl.call(t.op, c)
	fault := &Fault{Kind: Refused}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case errors.Is(err, ErrSkip):
		return nil, ErrSkip
	case err != nil:
		if !errors.As(err, &fault) {
			fault.Detail = err.Error()
		}
		return nil, &Failure{Fault: *fault, Case: c, K: k}
	}
	grade, err := gradeCase(ctx, t.op, c, got, k)
	if err != nil {
		return nil, fmt.Errorf("cannot grade %s of %v: %w", t.op, c, err)
	}
	if grade.Verdict == oracle.Pass {
		return grade, nil
	}
	detail := fmt.Sprintf("an error of %.6g u, where K is %g", grade.MaxError, k)
	if math.IsInf(grade.MaxError, 1) {
		detail = fmt.Sprintf("an infinite error, where K is %g", k)
	}
	for _, cause := range grade.Causes {
		detail += "; " + cause.Text
	}
	return grade, &Failure{Fault: Fault{Inaccurate, detail}, Case: c, K: k, Got: got, Grade: grade}
}

const (
	// plainExcess is a failure that nobody would call marginal. Shrinking the entries
	// keeps at least this much, or it would always end just above the threshold.
	plainExcess = 1000
	// restartCost is the attempts that a crash uses up, since a program must then start again.
	restartCost = 200
)

// simpler gives the cases to try in place of c.
func (t trial) simpler(c Case) gopter.Shrink {
	candidates := Shape{}.simpler
	if t.op == Product {
		candidates = Shape{}.simplerProducts
	}
	return shrinker(candidates)(c).Filter(func(c any) bool { return c.(Case).order() >= t.minOrder })
}

// shrink looks for a simpler case with the same kind of fault, within a budget of
// attempts that falls as they get dearer.
func (t trial) shrink(ctx context.Context, best *Failure) *Failure {
	const effort = 4_000_000 // in attempts × order³
	n := best.Case.order()
	budget := 3*n + min(5000, effort/(n*n*n))
	for next := t.simpler(best.Case); budget > 0 && ctx.Err() == nil; budget-- {
		simpler, more := next()
		if !more {
			break
		}
		_, err := t.judge(ctx, simpler.(Case))
		failure, failed := errors.AsType[*Failure](err)
		switch {
		case !failed:
			continue
		case failure.Kind.endsRun():
			return best
		case failure.Kind.endsOp():
			budget -= restartCost
		}
		plain := failure.Case.order() < best.Case.order() || failure.excess() >= min(best.excess(), plainExcess)
		if failure.Kind == best.Kind && plain {
			failure.Shrinks, best = best.Shrinks+1, failure
			next = t.simpler(best.Case)
		}
	}
	return best
}
