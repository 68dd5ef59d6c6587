package answer

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/tnverify/tnverify/closedform/internal/formal"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/exact/poly"
	"github.com/tnverify/tnverify/exact/surd"
	"github.com/tnverify/tnverify/internal/progress"
	"github.com/tnverify/tnverify/neville"
)

// numeric tries the fields from the cheapest up. Balls are fast, but cannot see a
// zero or a tie that comes from cancellation; the exact fields can.
func (j *job) numeric() (*Result, error) {
	result, err := j.inFractions()
	// A fraction may be too long though its size is within the limit.
	if !errors.Is(err, exact.ErrNotInField) && (j.want.Form != Decimal || !isPastLimit(err, exact.LimitExponent)) {
		return result, err
	}
	slowRoots := false
	if j.want.Form == Natural && j.op.AllowsSymbols() {
		result, err = j.inSurds(j.roots(), littleWork)
		if _, limited := errors.AsType[*exact.LimitError](err); !isBeyondSurds(err) && (!limited || j.op != CharPoly) {
			return result, err
		}
		slowRoots = !errors.Is(err, exact.ErrNotInField)
	}
	if result, err = j.certified(); err != nil || result.IsExact() {
		return result, err
	}
	if j.want.Form == Natural && j.op == Classify {
		if withWitness, err := j.inSurds(j.roots(), littleWork); !isBeyondSurds(err) {
			return withWitness, err
		}
	}
	if slowRoots {
		result.Notes = append(result.Notes, "the result is rounded, since exact work with these square roots would be slow")
	}
	return result, nil
}

func (j *job) inFractions() (*Result, error) {
	if j.want.Form == Decimal && j.isLargeSystem() {
		return j.rationalSystem()
	}
	return run(j, exact.Q, nil, rational)
}

func rational(r *big.Rat) (Value, error) { return Value{Rat: r}, nil }

// roots returns the most independent square roots that exact work can be expected to bear.
func (j *job) roots() int {
	if rows, cols := j.in.Dims(); max(rows, cols) <= 2 || j.op == Expand && j.in.BD == nil {
		return anyRoots
	}
	return fewRoots
}

func isBeyondSurds(err error) bool {
	return errors.Is(err, exact.ErrNotInField) || errors.Is(err, errManyRoots) || errors.Is(err, errMuchWork)
}

func isPastLimit(err error, limit exact.Limit) bool {
	past, ok := errors.AsType[*exact.LimitError](err)
	return ok && past.Limit == limit
}

// usualDigits is a precision that is enough for all but extreme condition numbers.
func (j *job) usualDigits() int {
	rows, cols := j.in.Dims()
	return 4*j.want.Digits + 10*max(rows, cols) + 100
}

// certified returns enclosures, and turns to algebra only if they stay undecided.
func (j *job) certified() (*Result, error) {
	if j.isLargeSystem() {
		return j.certifiedSystem()
	}
	result, err := j.inBalls(j.usualDigits())
	if !errors.Is(err, exact.ErrPrecision) {
		return j.withExactIntegers(result, err)
	}
	if result, err := j.algebra(); !errors.Is(err, errBeyondAlgebra) {
		return result, err
	}
	if isPastLimit(err, exact.LimitSteps) { // more precision would end there too
		return nil, err
	}
	result, err = j.inBalls(j.in.Limits.Digits)
	if givenUp := j.isLargeSpectrum() && isPastLimit(err, exact.LimitSteps); errors.Is(err, exact.ErrPrecision) && !givenUp {
		if result, err := j.longAlgebra(anyRoots); !errors.Is(err, errBeyondAlgebra) {
			return result, err
		}
	}
	return result, err
}

// withExactIntegers passes on what balls gave, unless a formula needed an integer that they cannot recognise, such as sqrt(2)^2.
func (j *job) withExactIntegers(result *Result, err error) (*Result, error) {
	if _, inFormula := errors.AsType[*expr.Error](err); inFormula {
		if result, err := j.inSurds(j.roots(), littleWork); err == nil {
			return result, nil
		}
	}
	return result, err
}

var errBeyondAlgebra = errors.New("exact algebra does not settle it")

// algebra tries the exact fields. More precision is the likelier cure, so they get a small share of the work.
func (j *job) algebra() (*Result, error) {
	bounded := j.withBriefSpectrum()
	result, err := bounded.inSurds(anyRoots, littleWork)
	if errors.Is(err, exact.ErrNotInField) {
		const share = 50
		brief := *j.in
		terms := float64(brief.Limits.Terms) / share
		if order, _ := brief.Dims(); j.isLargeSystem() && brief.enclosed == nil {
			// All of the elimination is to be done.
			terms *= math.Pow(leastLargeOrder/float64(order), 1.5)
		}
		brief.Limits.Terms = max(min(int(terms), bounded.in.Limits.Terms), 1)
		brief.Limits.Digits = bounded.in.Limits.Digits
		if !j.op.usesSpectrum() {
			// Here digits only show that a value is not zero.
			brief.Limits.Digits = min(brief.Limits.Digits, max(brief.Limits.Digits/10, 4*j.want.Digits))
		}
		result, err = (&job{j.ctx, j.op, &brief, j.want}).inFormal(brief.Limits, formal.Expanded)
	}
	if _, limited := errors.AsType[*exact.LimitError](err); limited || errors.Is(err, errMuchWork) || errors.Is(err, errNotZeros) {
		return nil, errBeyondAlgebra
	}
	return result, err
}

// longAlgebra works with fractions, and with that many square roots, for as long as it takes.
func (j *job) longAlgebra(roots int) (*Result, error) {
	result, err := run(j, exact.Q, nil, rational)
	if errors.Is(err, exact.ErrNotInField) {
		result, err = j.inSurds(roots, anyWork)
	}
	if isBeyondSurds(err) || errors.Is(err, errNotZeros) || isPastLimit(err, exact.LimitExponent) {
		return nil, errBeyondAlgebra
	}
	return result, err
}

func (j *job) symbolic() (*Result, error) {
	f := poly.NewField(j.ctx, j.in.Limits)
	result, err := run(j, f, func(name string) (poly.Frac, error) { return f.Var(name), nil }, func(x poly.Frac) (Value, error) {
		if r, ok := f.Rat(x); ok {
			return Value{Rat: r}, nil
		}
		return Value{Formula: f.Format(x), Symbolic: true}, nil
	})
	if errors.Is(err, exact.ErrNotInField) {
		// Values as written hide some zeros, which should not cost much precision.
		const fewDigits = 300
		limits := j.in.Limits
		limits.Digits = min(limits.Digits, j.want.Digits+fewDigits)
		if result, err = j.inFormal(limits, formal.AsWritten); err != nil {
			result, err = j.inFormal(j.in.Limits, formal.Expanded)
		}
	}
	if errors.Is(err, exact.ErrSymbolic) {
		err = unsetError{err.Error() + ";", namesOf(j.in.Symbols())}
	}
	return result, err
}

func run[T any](j *job, f exact.Field[T], symbol func(string) (T, error), value func(T) (Value, error)) (*Result, error) {
	s, err := newScope(j.ctx, f, j.in, symbol)
	if err != nil {
		return nil, err
	}
	return operate(s, j.op, j.want, value)
}

// inBalls raises the working precision until every value is settled, up to about most digits. If
// that is less than the limit, it also gives up on a pivot that three attempts cannot tell from zero.
func (j *job) inBalls(most int) (*Result, error) {
	limits := j.in.Limits
	limits.Digits = min(limits.Digits, most)
	if j.op.usesSpectrum() || j.op == CharPoly {
		return j.enclosedSpectrum(limits)
	}
	var doubted neville.PivotError
	times := 0
	return refine(j.ctx, j.want.Digits, limits, func(f *ball.Field) (*Result, error) {
		result, err := run(j, f, nil, j.want.settle)
		if pivot, ok := errors.AsType[*neville.PivotError](err); ok && most < j.in.Limits.Digits {
			if times++; pivot.Row != doubted.Row || pivot.Col != doubted.Col {
				doubted, times = *pivot, 1
			}
			if times == 3 {
				return nil, fmt.Errorf("%w (%w)", &exact.LimitError{Limit: exact.LimitDigits, Max: digitsOf(f), What: "a pivot"}, err)
			}
		}
		return result, err
	})
}

// refine is [ball.Refine], with its precision on show.
func refine[R any](ctx context.Context, digits int, limits exact.Limits, compute func(*ball.Field) (R, error)) (R, error) {
	task := progress.Begin(ctx, "", 0)
	defer task.End()
	return ball.Refine(ctx, digits, limits, func(f *ball.Field) (R, error) {
		task.Sayf("at %d digits", digitsOf(f))
		return compute(f)
	})
}

func digitsOf(f *ball.Field) int { return int(float64(f.Precision()) * math.Ln2 / math.Ln10) }

func (j *job) inSurds(roots int, work int64) (*Result, error) {
	defer progress.Begin(j.ctx, "with exact square roots", 0).End()
	f := surd.Over(exact.Q).Within(j.ctx, j.in.Limits)
	counted := &countedRoots{Field: f, most: roots}
	counted.workLeft.Store(work)
	return run(j, counted, nil, func(x surd.Number[*big.Rat]) (Value, error) {
		if r, ok := f.Rat(x); ok {
			return Value{Rat: r}, nil
		}
		value, err := j.enclose(func(balls *ball.Field) (ball.Ball, error) { return surd.Enclose(balls, x, balls.FromRat) })
		value.Formula = f.Format(x)
		return value, err
	})
}

func (j *job) inFormal(limits exact.Limits, form formal.Form) (*Result, error) {
	defer progress.Begin(j.ctx, "by exact algebra", 0).End()
	withFormulas := len(j.in.Symbols()) > 0
	return formal.Run(j.ctx, limits, namesOf(j.in.Symbols()), form, func(f formal.Field) (*Result, error) {
		if j.op.usesSpectrum() {
			return j.formalSpectrum(f, limits)
		}
		return run(j, f, f.Symbol, func(x poly.Frac) (Value, error) {
			x, text, err := f.Simplify(x)
			if err != nil {
				return Value{}, err
			}
			if r, ok := f.Rat(x); ok {
				return Value{Rat: r}, nil
			}
			if f.IsSymbolic(x) {
				return Value{Formula: text, Symbolic: true}, nil
			}
			value, err := j.enclose(func(balls *ball.Field) (ball.Ball, error) { return f.Enclose(balls, x) })
			if withFormulas {
				value.Formula = text
			}
			return value, err
		})
	})
}

// enclose settles the digits of one number.
func (j *job) enclose(number func(*ball.Field) (ball.Ball, error)) (Value, error) {
	return ball.Refine(j.ctx, j.want.Digits, j.in.Limits, func(f *ball.Field) (Value, error) {
		x, err := number(f)
		if err != nil {
			return Value{}, err
		}
		return j.want.settle(x)
	})
}

// settle returns x as a value, or fails with [exact.ErrPrecision] if it is too wide.
func (w Want) settle(x ball.Ball) (Value, error) {
	if r, ok := x.Rat(); ok {
		return Value{Rat: r}, nil
	}
	_, err := x.Decimal(w.Digits)
	if err == nil && w.Nearest {
		_, err = x.Float64()
	}
	return Value{Re: x}, err
}
