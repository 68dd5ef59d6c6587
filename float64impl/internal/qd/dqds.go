package qd

import (
	"context"
	"math"
	"slices"

	"github.com/tnverify/tnverify/float64impl/wide"
)

const (
	// A deflation moves an eigenvalue by a relative 2·2^tolExp = u/4 at most.
	tolExp = -56
	// Convergence takes about five transforms a value. A block that has had
	// this many goes to bisection, which always ends.
	maxTransforms = 400
)

// block is a positive qd array whose eigenvalues, plus shift, are wanted. Its
// last e is not part of it.
type block struct {
	q, e  []wide.Float
	shift sum
}

// sum adds up the shifts without rounding error of its own.
type sum struct{ high, low wide.Float }

func (s sum) add(x wide.Float) sum {
	high := s.high.Add(x)
	kept := high.Sub(s.high)
	lost := s.high.Sub(high.Sub(kept)).Add(x.Sub(kept))
	return sum{high, s.low.Add(lost)}
}

func (s sum) plus(x wide.Float) wide.Float { return s.high.Add(s.low.Add(x)) }

// dqds replaces q by the eigenvalues of a positive array, in no order, by the
// differential qd algorithm with shifts.
func dqds(ctx context.Context, q, e []wide.Float) error {
	spare := block{q: make([]wide.Float, len(q)), e: make([]wide.Float, len(q))}
	for pending := []block{{q: q, e: e}}; len(pending) > 0; {
		b := pending[len(pending)-1]
		parts, err := b.divide(ctx, spare)
		if err != nil {
			return err
		}
		pending = append(pending[:len(pending)-1], parts...)
	}
	return nil
}

// divide transforms b until it falls into two blocks, which it returns, or until
// b.q holds the wanted values.
func (b block) divide(ctx context.Context, spare block) ([]block, error) {
	n := len(b.q)
	if n == 1 {
		b.q[0] = b.shift.plus(b.q[0])
		return nil, nil
	}
	if b.q[0].Ldexp(1).Cmp(b.q[n-1]) < 0 { // small values leave from the bottom
		slices.Reverse(b.q)
		slices.Reverse(b.e[:n-1])
	}
	for range maxTransforms {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		cut, shift := b.survey()
		if cut > 0 {
			return []block{{b.q[:cut], b.e[:cut], b.shift}, {b.q[cut:], b.e[cut:], b.shift}}, nil
		}
		// Only rounding can put the shift above the least eigenvalue.
		for _, s := range []wide.Float{shift, shift.Ldexp(-1), {}} {
			if b.transform(s, spare) {
				b.shift = b.shift.add(s)
				break
			}
		}
	}
	err := bisect(ctx, b.q, b.e)
	for k, x := range b.q {
		b.q[k] = b.shift.plus(x)
	}
	return nil, err
}

// survey returns a cut > 0 if e[cut-1] is negligible, and else the next shift.
//
// With M the matrix of the array, r is the k-th term of trace(M⁻¹), and the
// squared norm of column k of the inverse bidiagonal. Dropping e[k] therefore
// changes every singular value by a relative √(e[k]·r) at most. It also changes
// none by more than √e[k], which is harmless once e[k] is small beside the shift.
func (b block) survey() (cut int, shift wide.Float) {
	n := len(b.q)
	floor := b.shift.high.Ldexp(tolExp) // a harmless absolute change to M
	if e := b.e[n-2]; e.Cmp(floor) <= 0 && e.Mul(b.q[n-1]).Cmp(floor.Mul(floor)) <= 0 {
		return n - 1, wide.Float{}
	}
	if b.q[n-1].IsZero() {
		return 0, wide.Float{}
	}
	tolSquared, negligible := one.Ldexp(2*tolExp), floor.Ldexp(tolExp)
	k, trace, traceOfSquare, er, eg := b.startSurvey(negligible)
	for ; k < n; k++ {
		q := b.q[k]
		r := one.Add(er).Quo(q)
		square := r.Mul(r)
		term := eg.Quo(q).Add(square)
		trace, traceOfSquare = trace.Add(r), traceOfSquare.Add(term)
		er, eg = b.e[k].Mul(r), b.e[k].Mul(term.Add(square))
		if k < n-1 && (er.Cmp(tolSquared) <= 0 || b.e[k].Cmp(negligible) <= 0) {
			return k + 1, wide.Float{}
		}
	}
	if trace.Mul(floor).Cmp(wide.Of(float64(2*n))) >= 0 {
		return 0, wide.Float{} // some 1/r is below the floor: transform will flush it
	}
	return 0, laguerre(float64(n), trace, traceOfSquare)
}

// laguerre returns Laguerre's lower bound for the least of n positive numbers,
// from the sums of their reciprocals and squared reciprocals, less a margin for
// the rounding in those sums.
func laguerre(n float64, trace, traceOfSquare wide.Float) wide.Float {
	margin := 8 * n * 0x1p-53
	ratio, _ := traceOfSquare.Quo(trace.Mul(trace)).Float64() // in [1/n, 1]
	spread := max(float64(n*ratio*(1+margin))-1, 0)           // unfused, so that all platforms agree
	return wide.Of((1 - margin) * n / (1 + math.Sqrt((n-1)*spread))).Quo(trace)
}

// transform lowers every eigenvalue by s. If that would make one negative, it
// leaves b as it is and returns false.
func (b block) transform(s wide.Float, spare block) bool {
	n := len(b.q)
	floor := b.shift.high.Ldexp(tolExp)
	for k, d := b.startTransform(s, floor, spare); d.Sign() >= 0; k++ {
		// Flushing d changes one diagonal entry of M by d. It sends a converged
		// eigenvalue to the bottom at once, wherever its eigenvector lies.
		if s.IsZero() && d.Cmp(floor) <= 0 {
			d = wide.Float{}
		}
		if k == n-1 {
			spare.q[k] = d
			copy(b.q, spare.q)
			copy(b.e[:k], spare.e)
			return true
		}
		spare.q[k] = d.Add(b.e[k])
		ratio := b.q[k+1].Quo(spare.q[k])
		spare.e[k] = b.e[k].Mul(ratio)
		d = d.Mul(ratio).Sub(s)
	}
	return false
}
