package modular

// Dixon's method solves A·x = b from one elimination modulo p, a digit in base p at a time.
// With A = Σ A(t)·pᵗ, and b and x written likewise, place s of the long multiplication A·x reads
//
//	A(0)·x(s) + p·carry(s+1) = b(s) + carry(s) - A(1)·x(s-1) - A(2)·x(s-2) - ···
//
// Modulo p that gives x(s), and then over the integers the carry. Each row needs two dot
// products of words for it, however long its entries are.
//
// After s places A·x ≡ b modulo M = pˢ. Now and then, Euclid's algorithm looks for short integers
// with num ≡ den·x. Then A·num ≡ den·b, and if both sides are below M/2 in size they are equal.
// That proves the solution, so the work ends as soon as the true size of the solution allows.
//
// A may have more rows than its core. They take no part in finding x(s), but have carries too.
// So the proof covers them, and a carry that is not whole shows that there is no solution.

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/fraction"
	"github.com/tnverify/tnverify/internal/modp"
	"github.com/tnverify/tnverify/internal/parallel"
	"github.com/tnverify/tnverify/internal/progress"
)

// mostTerms keeps a sum of products of a digit and a shifted digit below 2^127.
const mostTerms = 1 << (127 - (2*primeBits + 3))

var errInconsistent = errors.New("the system has no solution")

// Solution has the least denominator.
type Solution = fraction.Vector

// lifter solves systems on the columns of a core. It is safe for concurrent use.
type lifter struct {
	*factors
	// digits has, for each of the rows, its part of …, A(1), A(0). They have the signs of
	// their entries, and are shifted by p so that none is negative.
	digits [][]uint64
	// normBits is the most that A adds to the length of the numbers in a vector.
	normBits int
	// latest is the last solution found. The next tends to have the same denominator and size.
	latest atomic.Pointer[Solution]
}

func newLifter(ctx context.Context, z Matrix, f *factors) (*lifter, error) {
	l, rank := &lifter{factors: f, digits: make([][]uint64, z.Rows())}, len(f.cols)
	sizes := make([]int, z.Rows())
	for i, row := range f.rows {
		for _, col := range f.cols {
			sizes[i] = max(sizes[i], z.Int(row, col).BitLen())
		}
	}
	if longest := slices.Max(sizes); rank*digitCount(longest) > mostTerms {
		return nil, fmt.Errorf("%d columns of numbers of %d bits are too many to solve for: %w", rank, longest, exact.ErrShape)
	}
	l.normBits = slices.Max(sizes) + bits.Len(uint(rank))
	l.latest.Store(&Solution{Den: big.NewInt(1)})
	return l, parallel.For(ctx, z.Rows(), func(i int) {
		base, entry := radix{prime: f.prime}, make([]int64, digitCount(sizes[i]))
		l.digits[i] = make([]uint64, len(entry)*rank)
		for k := 0; k < rank && ctx.Err() == nil; k++ {
			base.split(entry, z.Int(f.rows[i], f.cols[k]))
			for t, digit := range entry {
				l.digits[i][(len(entry)-1-t)*rank+k] = uint64(digit + int64(f.prime))
			}
		}
	})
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
	e := &expansion{lifter: l, base: radix{prime: l.prime}, carries: make([]modp.Wide, len(b)), totals: []modp.Wide{{}}}
	for _, row := range l.rows {
		entry := new(big.Int).Mul(b[row], guess.Den)
		e.b, e.bBits = append(e.b, make([]int64, digitCount(entry.BitLen()))), max(e.bBits, entry.BitLen())
		e.base.split(e.b[len(e.b)-1], entry)
	}
	size := max(longest(guess.Num)+l.normBits, e.bBits)
	for places := digitCount(size+leastGap(size)) + 1; ; places += places/5 + 1 {
		for e.places() < places {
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
	base  radix
	b     [][]int64 // the digits of each entry
	bBits int
	// x has x(0), x(1), …, and totals[s] is the sum of the digits before x(s).
	x               []uint64
	totals, carries []modp.Wide
}

func (e *expansion) places() int { return len(e.totals) - 1 }

// extend finds the next digit of each unknown.
func (e *expansion) extend(ctx context.Context) error {
	p, rank, s := e.prime, len(e.cols), e.places()
	for i, row := range e.digits {
		earlier := min(len(row)-rank, len(e.x))
		e.carries[i] = e.carries[i].Sub(modp.Dot(e.x[len(e.x)-earlier:], row[len(row)-rank-earlier:]))
		if s < len(e.b[i]) {
			e.carries[i] = e.carries[i].Add(modp.Widen(e.b[i][s]))
		}
	}
	for _, sum := range e.carries[:rank] {
		_, residue := p.DivMod(sum)
		e.x = append(e.x, residue)
	}
	next, total := e.x[s*rank:], e.totals[s]
	e.solve(next)
	for _, digit := range next {
		total = total.Add(modp.Widen(int64(digit)))
	}
	e.totals = append(e.totals, total)
	for i, row := range e.digits {
		carry, rest := p.DivMod(e.carries[i].Sub(modp.Dot(next, row[len(row)-rank:])))
		if rest != 0 {
			return errInconsistent
		}
		// The shift took away p times every digit of x that the row met.
		met := min(len(row)/max(rank, 1), s+1)
		e.carries[i] = carry.Add(total.Sub(e.totals[s+1-met]))
	}
	return ctx.Err()
}

// solution returns the fractions that the digits so far prove, if any.
func (e *expansion) solution(ctx context.Context) (x Solution, proved bool) {
	rank, digits := len(e.cols), make([]uint64, e.places())
	modulus := new(big.Int).Exp(e.prime.Big(), big.NewInt(int64(len(digits))), nil)
	x = Solution{Num: make([]*big.Int, rank), Den: big.NewInt(1)}
	// Each unknown is multiplied by the denominators before it, so that most are whole at once.
	dens := make([]*big.Int, rank)
	for k := range rank {
		for s := range digits {
			digits[s] = e.x[s*rank+k]
		}
		y := e.base.join(digits)
		if x.Num[k], dens[k] = shortFraction(ctx, y.Rem(y.Mul(y, x.Den), modulus), modulus); dens[k] == nil {
			return x, false
		}
		if x.Den.Mul(x.Den, dens[k]); x.Den.BitLen()+e.bBits > modulus.BitLen()-2 {
			return x, false
		}
	}
	later := big.NewInt(1)
	for k, num := range slices.Backward(x.Num) {
		num.Mul(num, later)
		later.Mul(later, dens[k])
	}
	return x, max(longest(x.Num)+e.normBits, x.Den.BitLen()+e.bBits) <= modulus.BitLen()-2
}
