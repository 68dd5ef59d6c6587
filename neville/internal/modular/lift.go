package modular

// Dixon's method solves A·x = b from one elimination modulo p, a digit in base p at a time.
// With A = Σ A(t)·pᵗ, and b and x written likewise, place s of the long multiplication A·x reads
//
//	A(0)·x(s) + p·carry(s+1) = b(s) + carry(s) - A(1)·x(s-1) - A(2)·x(s-2) - ···
//
// Modulo p that gives x(s), and then over the integers the carry. Each row needs only dot
// products of words for it, however long its entries are.
//
// After s places A·x ≡ b modulo M = pˢ. Now and then, Euclid's algorithm looks for short integers
// with num ≡ den·x. Then A·num ≡ den·b, and if both sides are below M/2 in size they are equal.
// That proves the solution, so the work ends as soon as the true size of the solution allows.
//
// A may have more rows than its core. They take no part in finding x(s), but have carries too.
// So the proof covers them, and a carry that is not whole shows that there is no solution.

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/tnverify/tnverify/internal/fraction"
	"github.com/tnverify/tnverify/internal/modp"
	"github.com/tnverify/tnverify/internal/parallel"
	"github.com/tnverify/tnverify/internal/progress"
)

var errInconsistent = errors.New("the system has no solution")

// Solution has the least denominator.
type Solution = fraction.Vector

// lifter solves systems on the columns of a core. It is safe for concurrent use.
type lifter struct {
	*factors
	equations []equation // one for each of the rows
	// normBits is the most that A adds to the length of the numbers in a vector.
	normBits int
	// latest is the last solution found. The next tends to have the same denominator and size.
	latest atomic.Pointer[Solution]
}

func newLifter(ctx context.Context, z Matrix, f *factors) (*lifter, error) {
	l := &lifter{factors: f, equations: make([]equation, z.Rows())}
	sizes, errs := make([]int, z.Rows()), make([]error, z.Rows())
	err := parallel.For(ctx, z.Rows(), func(i int) {
		row := make([]*big.Int, len(f.cols))
		for k, col := range f.cols {
			row[k] = z.Int(f.rows[i], col)
		}
		sizes[i] = longest(row)
		l.equations[i], errs[i] = newEquation(ctx, f.prime, row)
	})
	l.normBits = slices.Max(sizes) + bits.Len(uint(len(f.cols)))
	l.latest.Store(&Solution{Den: big.NewInt(1)})
	return l, cmp.Or(err, cmp.Or(errs...))
}

// lift writes each of the sides as a combination of the core's columns of z, or fails with errInconsistent.
func (f *factors) lift(ctx context.Context, z Matrix, sides [][]*big.Int) ([]Solution, error) {
	if len(sides) == 0 {
		return nil, nil
	}
	l, err := newLifter(ctx, z, f)
	if err != nil {
		return nil, err
	}
	var columns, places *progress.Task
	if len(sides) > 1 {
		columns = progress.Begin(ctx, "solving for each column", len(sides))
	} else {
		places = progress.Begin(ctx, "lifting the solution", 0)
	}
	defer columns.End()
	defer places.End()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	solutions := make([]Solution, len(sides))
	var inconsistent atomic.Bool
	err = parallel.For(ctx, len(sides), func(j int) {
		var err error
		if solutions[j], err = l.solveOne(ctx, sides[j], places); errors.Is(err, errInconsistent) {
			inconsistent.Store(true)
			stop()
		}
		columns.Step()
	})
	if inconsistent.Load() {
		return nil, errInconsistent
	}
	return solutions, err
}

func (l *lifter) solveOne(ctx context.Context, b []*big.Int, task *progress.Task) (Solution, error) {
	// If this is the denominator, x·guess is whole, and takes half as many digits as a fraction.
	guess := l.latest.Load()
	e := &expansion{lifter: l, base: radix{prime: l.prime}, carries: make([]modp.Wide, len(b))}
	e.next = make([]uint64, len(l.cols))
	e.x = unknowns{byUnknown: make([][]uint64, len(l.cols)), totals: []modp.Wide{{}}}
	for _, row := range l.rows {
		entry := new(big.Int).Mul(b[row], guess.Den)
		e.b, e.bBits = append(e.b, make([]int64, digitCount(entry.BitLen()))), max(e.bBits, entry.BitLen())
		e.base.split(e.b[len(e.b)-1], entry)
	}
	size := max(longest(guess.Num)+l.normBits, e.bBits)
	for places := digitCount(size+leastGap(size)) + 1; ; places += places/5 + 1 {
		e.x.reserve(places)
		for e.x.places() < places {
			if err := e.extend(ctx); err != nil {
				return Solution{}, err
			}
			task.Step()
		}
		if x, proved := e.solution(ctx); proved {
			x.Den.Mul(x.Den, guess.Den)
			x.Reduce(ctx)
			if x.Den.BitLen() >= guess.Den.BitLen()/2 {
				l.latest.Store(&x)
			}
			return x, nil
		}
	}
}

func longest(entries []*big.Int) (size int) {
	for _, entry := range entries {
		size = max(size, entry.BitLen())
	}
	return size
}

// expansion is the solution for one right-hand side, to some number of places.
type expansion struct {
	*lifter
	base    radix
	b       [][]int64 // the digits of each entry
	bBits   int
	x       unknowns
	carries []modp.Wide
	next    []uint64 // scratch space for a place
	// hardest is the unknown that last had too few digits. Trying it first spares converting the others.
	hardest int
}

// extend finds the next digit of each unknown.
func (e *expansion) extend(ctx context.Context) error {
	p, s, next := e.prime, e.x.places(), e.next
	for i := range e.equations {
		e.carries[i] = e.carries[i].Sub(e.equations[i].earlier(&e.x))
		if s < len(e.b[i]) {
			e.carries[i] = e.carries[i].Add(modp.Widen(e.b[i][s]))
		}
	}
	for k := range next {
		_, next[k] = p.DivMod(e.carries[k])
	}
	e.solve(next)
	e.x.push(next)
	for i := range e.equations {
		sum, excess := e.equations[i].latest(&e.x)
		carry, rest := p.DivMod(e.carries[i].Sub(sum))
		if rest != 0 {
			return errInconsistent
		}
		e.carries[i] = carry.Add(excess)
	}
	return ctx.Err()
}

// solution returns the fractions that the digits so far prove, if any.
func (e *expansion) solution(ctx context.Context) (x Solution, proved bool) {
	rank, first := len(e.cols), e.hardest
	modulus := new(big.Int).Exp(e.prime.Big(), big.NewInt(int64(e.x.places())), nil)
	x = Solution{Num: make([]*big.Int, rank), Den: big.NewInt(1)}
	// Each unknown is multiplied by the denominators before it, so that most are whole at once.
	dens := make([]*big.Int, rank)
	for turn := range rank {
		k := (first + turn) % rank
		y := e.base.join(e.x.byUnknown[k])
		x.Num[k], dens[turn] = shortFraction(ctx, y.Rem(y.Mul(y, x.Den), modulus), modulus)
		if dens[turn] == nil || x.Den.Mul(x.Den, dens[turn]).BitLen()+e.bBits > modulus.BitLen()-2 {
			e.hardest = k
			return x, false
		}
	}
	later := big.NewInt(1)
	for turn, den := range slices.Backward(dens) {
		num := x.Num[(first+turn)%rank]
		num.Mul(num, later)
		later.Mul(later, den)
	}
	return x, max(longest(x.Num)+e.normBits, x.Den.BitLen()+e.bBits) <= modulus.BitLen()-2
}
