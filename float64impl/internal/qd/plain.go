package qd

// The two loops of dqds are chains of dependent operations, each several times slower in wide
// arithmetic. So they start in float64, in units of 2^scale, and hand over at the first number that
// could overflow, underflow, or call for a decision. The roundings are the same, bit for bit.
// The conversions keep the compiler from fusing a product with a sum.

import (
	"math"

	"github.com/tnverify/tnverify/float64impl/wide"
)

// plainExp bounds the exponents of what the loops take in, so that a product of five is normal.
// The tests make it zero, to leave every step to the wide loops.
var plainExp = 200

func powerOfTwo(exp int) float64 { return math.Float64frombits(uint64(exp+1023) << 52) }

// narrow returns x/2^scale, if its exponent is within plainExp.
func narrow(x wide.Float, scale int) (float64, bool) {
	frac, exp := x.Frexp()
	exp -= scale
	return float64(frac * powerOfTwo(exp)), frac > 0 && -plainExp < exp && exp < plainExp
}

// startSurvey makes the first k steps of survey, none of which is a cut or the last.
func (b block) startSurvey(negligible wide.Float) (k int, _, _, _, _ wide.Float) {
	_, scale := b.q[0].Frexp()
	var trace, traceOfSquare, er, eg float64
	for most := powerOfTwo(plainExp); k < len(b.q)-1 && er < most && eg < most*most*most; k++ {
		q, qFits := narrow(b.q[k], scale)
		e, eFits := narrow(b.e[k], scale)
		r := (1 + er) / q
		if !qFits || !eFits || e*r <= powerOfTwo(2*tolExp) || b.e[k].Cmp(negligible) <= 0 {
			break
		}
		square := float64(r * r)
		term := eg/q + square
		trace, traceOfSquare = trace+r, traceOfSquare+term
		er, eg = float64(e*r), e*(term+square)
	}
	return k, wide.New(trace, -scale), wide.New(traceOfSquare, -2*scale), wide.Of(er), wide.New(eg, -scale)
}

// startTransform makes the first k steps of transform, in none of which d is below floor, and returns d.
func (b block) startTransform(s, floor wide.Float, spare block) (k int, _ wide.Float) {
	_, scale := b.q[0].Frexp()
	first := b.q[0].Sub(s)
	d, dFits := narrow(first, scale)
	shift, sFits := narrow(s, scale)
	if s.IsZero() {
		shift, sFits = 0, true
	}
	if !dFits || !sFits {
		return 0, first
	}
	least, _ := floor.Ldexp(-scale).Float64()
	for least = max(least, powerOfTwo(-plainExp)); k < len(b.q)-1 && least < d && d < powerOfTwo(plainExp); k++ {
		e, eFits := narrow(b.e[k], scale)
		q, qFits := narrow(b.q[k+1], scale)
		if !eFits || !qFits {
			break
		}
		ratio := q / (d + e)
		spare.q[k], spare.e[k] = wide.New(d+e, scale), wide.New(e*ratio, scale)
		d = float64(d*ratio) - shift
	}
	return k, wide.New(d, scale)
}
