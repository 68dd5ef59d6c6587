package ball

import (
	"fmt"
	"math"
	"math/big"
	"sync"

	"github.com/tnverify/tnverify/exact"
)

// guardBits absorb the roundings of a series.
const guardBits = 32

// Exp returns e^a.
func (f *Field) Exp(a Ball) (Ball, error) {
	if a.IsZero() {
		return f.One(), nil
	}
	most := min(float64(f.limits.Exponent)*math.Ln10, float64(f.reach)*math.Ln2)
	if newMagnitude(max(most, 1), 0).add(a.rad).less(below(a.center())) {
		return Ball{}, f.exponentError("exp(" + approximately(a.center()) + ")")
	}
	if !a.rad.less(powerOfTwo(0)) {
		return Ball{}, exact.ErrPrecision
	}
	return f.checked(f.rounded(f.finer(guardBits).exp(a)))
}

// exp encloses e^a, for a radius of at most 1.
func (f *Field) exp(a Ball) Ball {
	power := f.One()
	if x := a.center(); x.Sign() != 0 {
		// e^x = (e^(x/2^k))^(2^k), and each squaring doubles the relative error. About
		// √precision/2 more halvings balance the squarings against the terms.
		halvings := max(exponent(x)+int(math.Sqrt(float64(f.prec)))/2, 0)
		work := f.finer(halvings)
		power = work.series(Ball{mid: x}.scaled(-halvings), func(k int) int { return k })
		for range halvings {
			power = work.mul(power, power)
		}
	}
	// |e^h - 1| ≤ 2|h| for |h| ≤ 1.
	return power.widened(power.size().mul(a.rad.scale(1)))
}

// series sums 1 + z/d(1) + z²/(d(1)·d(2)) + …, for positive divisors that grow without bound. It works in
// whole units of the last bit, which is several times faster than in balls.
func (f *Field) series(z Ball, divisor func(k int) int) Ball {
	fixed, _ := new(big.Float).SetMantExp(z.center(), int(f.prec)).Int(nil)
	// A short z makes short products.
	zeros := min(fixed.TrailingZeroBits(), f.prec)
	fixed.Rsh(fixed, zeros)
	unit := powerOfTwo(-int(f.prec))
	zError, zSize := z.rad.add(unit), z.size().add(unit)
	total, term := new(big.Int), new(big.Int).Lsh(big.NewInt(1), f.prec)
	var product, d, rest big.Int
	var termError, totalError magnitude
	for k, termSize := 1, powerOfTwo(0); ; k++ {
		total.Add(total, term)
		totalError = totalError.add(termError)
		d.SetInt64(int64(divisor(k)))
		by := newMagnitude(float64(d.Int64()), 0)
		if term.Sign() == 0 && zSize.scale(1).less(by) {
			// The true term is within its error of 0, and each later one is less than half the one before.
			mid := new(big.Float).SetInt(total)
			return Ball{mid: mid.SetMantExp(mid, -int(f.prec)), rad: totalError.add(termError)}
		}
		// The shift and the division lose less than a unit each.
		term.QuoRem(product.Rsh(product.Mul(term, fixed), f.prec-zeros), &d, &rest)
		termError = termError.mul(zSize).add(termSize.mul(zError)).quo(by).add(unit.scale(1))
		termSize = termSize.mul(zSize).quo(by)
	}
}

// Log returns the natural logarithm of a.
func (f *Field) Log(a Ball) (Ball, error) {
	switch sign, err := a.Sign(); {
	case err != nil:
		return Ball{}, err
	case sign <= 0:
		return Ball{}, fmt.Errorf("logarithm of a number that is not positive: %w", exact.ErrDomain)
	}
	x := Ball{mid: a.mid}
	// The logarithm is as small as x - 1, and needs that many more bits.
	nearness := max(-f.add(x, integer(-1)).size().exp, 0)
	y, d := f.logStep(x, f.prec+guardBits+uint(nearness))
	if !d.size().less(powerOfTwo(-1)) {
		return Ball{}, exact.ErrPrecision
	}
	// |log(1 + d) - d| ≤ d² for |d| ≤ 1/2, and the slope of log over a is at most 1/min a.
	spread := d.size().mul(d.size()).add(a.rad.quo(below(a.mid).subDown(a.rad)))
	return f.checked(f.add(y, d).widened(spread))
}

// logStep returns an exact y and d = x·e^-y - 1, to that many bits, so that log x = y + log(1 + d).
// That holds for any y. A good one, which makes d² negligible, comes from Newton's method.
func (f *Field) logStep(x Ball, prec uint) (y, d Ball) {
	fraction := new(big.Float)
	twos := x.mid.MantExp(fraction)
	leading, _ := fraction.Float64()
	y = Ball{mid: big.NewFloat(math.Log(2*leading) + float64(twos-1)*math.Ln2)}
	work, whole := NewField(prec, f.limits), max(exponent(y.mid), 0)
	// The exponent of a big.Float has 32 bits, so the first y has at least 20 after the point.
	if known := max(50-whole, 20); int(prec) > 2*known {
		y, d = f.logStep(x, prec/2+4)
		y = Ball{mid: work.finer(whole).add(y, d).mid}
	}
	return y, work.add(work.mul(x, work.exp(y.Neg())), integer(-1))
}

// Pow returns a^b for a positive a.
func (f *Field) Pow(a, b Ball) (Ball, error) {
	switch sign, err := a.Sign(); {
	case err != nil:
		return Ball{}, err
	case sign <= 0:
		return Ball{}, fmt.Errorf("real power of a number that is not positive: %w", exact.ErrDomain)
	}
	if power, ok := f.exactPower(a, b); ok {
		return f.FromRat(power)
	}
	work := f.finer(2 * guardBits)
	c := exact.NewCalc[Ball](work)
	logarithm, err := work.Log(a)
	if err != nil {
		return Ball{}, err
	}
	product := c.Mul(b, logarithm)
	if c.Err() != nil {
		return Ball{}, c.Err()
	}
	return f.Exp(product)
}

// exactPower returns a^b, if a, b and the power are short fractions.
func (f *Field) exactPower(a, b Ball) (*big.Rat, bool) {
	if !f.isShort(b) {
		return nil, false
	}
	r, _ := b.Rat()
	if r.Num().BitLen() > 30 || r.Denom().BitLen() > 30 {
		return nil, false
	}
	root, ok := f.exactRoot(a, int(r.Denom().Int64()))
	if !ok {
		return nil, false
	}
	n := r.Num().Int64()
	size := max(n, -n) * int64(max(root.Num().BitLen(), root.Denom().BitLen())-1)
	if float64(size) > min(float64(f.prec), float64(f.limits.Exponent)*log2of10/2) {
		return nil, false
	}
	c := exact.NewCalc(exact.Q)
	return c.Pow(root, int(n)), c.Err() == nil
}

// Pi returns π, by Machin's formula π = 16·atan(1/5) - 4·atan(1/239).
func (f *Field) Pi() (Ball, error) {
	const step = 256
	work := NewField((f.prec+guardBits)/step*step+step, f.limits)
	pi, known := knownPi.Load(work.prec)
	if !known {
		pi = work.add(work.arccot(5).scaled(4), work.arccot(239).scaled(2).Neg())
		knownPi.Store(work.prec, pi)
	}
	return f.rounded(pi.(Ball)), nil
}

// knownPi has a Ball for each precision so far, because a formula may need π in every entry of a matrix.
var knownPi sync.Map

// arccot sums atan(1/n) = Σ (-1)^k / ((2k+1)·n^(2k+1)) in fixed point.
func (f *Field) arccot(n int64) Ball {
	power := new(big.Int).Lsh(big.NewInt(1), f.prec)
	power.Quo(power, big.NewInt(n))
	total, term, terms := new(big.Int), new(big.Int), int64(0)
	for ; power.Sign() != 0; terms++ {
		total.Add(total, term.Quo(power, big.NewInt(2*terms+1)))
		power.Quo(power, big.NewInt(-n*n))
	}
	// Nested truncated quotients are one truncated quotient, so each term is off by
	// less than a unit. So is the tail, which alternates.
	return Ball{mid: new(big.Float).SetInt(total), rad: newMagnitude(float64(terms+1), 0)}.scaled(-int(f.prec))
}
