package ball

import (
	"fmt"
	"math"
	"math/big"

	"github.com/tnverify/tnverify/exact"
)

// Sine and cosine. Any multiple of 2π may be taken from x, so the choice of one needs
// no proof; the subtraction is done in balls. The slope of either function is at most 1
// in size, so moving x by h moves the value by at most |h|.
//
// Gamma. Γ(x + 1) = x·Γ(x) brings x into (0, 2]. Cut Euler's integral at N ≥ 4, and
// integrate the first part by parts, again and again:
//
//	Γ(x) = N^x·e^-N · Σ_{k≥0} N^k/(x(x+1)…(x+k)) + ∫_N^∞ t^(x-1)·e^-t dt.
//
// There t^(x-1) ≤ t, so the integral lies between 0 and (N + 1)·e^-N. Term k + 1 of the
// series is N/(x+k+1) times term k. From k = 2N on that is less than 1/2, so all the
// terms after one add up to less than it. No term is negative, so nothing cancels.

var _ exact.SpecialFunctions[Ball] = (*Field)(nil)

// Sin returns the sine of a.
func (f *Field) Sin(a Ball) (Ball, error) { return f.circular(a, 1) }

// Cos returns the cosine of a.
func (f *Field) Cos(a Ball) (Ball, error) { return f.circular(a, 0) }

// circular sums ±x^k/k! over k = first, first + 2, ….
func (f *Field) circular(a Ball, first int) (Ball, error) {
	if a.IsZero() {
		return integer(1 - first), nil
	}
	size := max(exponent(a.center()), 0)
	if size > int(Bits(f.limits.Digits)) {
		what := "the precision for the angle " + approximately(a.center())
		// As in Refine, a caller that set a lower limit than the user's can tell that more digits would help.
		tooLarge := &exact.LimitError{Limit: exact.LimitDigits, Max: f.limits.Digits, What: what}
		return Ball{}, fmt.Errorf("%w (%w)", tooLarge, exact.ErrPrecision)
	}
	wide, work := f.finer(guardBits+size), f.finer(guardBits)
	if a = wide.sharpened(a); !a.rad.less(powerOfTwo(0)) {
		return Ball{rad: powerOfTwo(0)}, nil
	}
	x := Ball{mid: a.center()}
	if size > 2 {
		pi, _ := wide.Pi()
		turns, _ := wide.quo(x, pi.scaled(1)).center().Int(nil)
		x = work.rounded(wide.add(x, wide.mul(Ball{mid: new(big.Float).SetInt(turns)}, pi.scaled(1)).Neg()))
	}
	// At a high precision, thirds of the angle save more terms than their undoing costs:
	// cos 3x = -cos x·(3 - 4·cos² x), and the same for the sine without the sign.
	thirds := max(int(math.Sqrt(float64(f.prec)))/4-4, 0)
	work = work.finer(4 * thirds)
	for range thirds {
		x = work.quo(x, integer(3))
	}
	total := work.series(work.mul(x, x).Neg(), func(k int) int { return (2*k + first - 1) * (2*k + first) })
	if first == 1 {
		total = work.mul(total, x)
	}
	for range thirds {
		if total = work.mul(total, work.add(integer(3), work.mul(total, total).scaled(2).Neg())); first == 0 {
			total = total.Neg()
		}
	}
	return f.checked(f.rounded(total.widened(a.rad)))
}

// sharpened returns a fraction at f's precision, and any other ball as it is.
func (f *Field) sharpened(a Ball) Ball {
	if a.rat == nil {
		return a
	}
	mid := newFloat(f.prec).SetRat(a.rat)
	return Ball{mid: mid, rad: roundingError(mid), rat: a.rat}
}

// Gamma returns Γ(a).
func (f *Field) Gamma(a Ball) (Ball, error) {
	r, isExact := a.Rat()
	switch {
	case isExact && r.IsInt() && r.Sign() <= 0:
		return Ball{}, fmt.Errorf("a pole of gamma: %w", exact.ErrDivisionByZero)
	case !isExact && !a.rad.less(powerOfTwo(-2)):
		return Ball{}, exact.ErrPrecision
	}
	// By Stirling's formula |Γ(x)| is near (|x|/e)^x, away from the poles.
	rough, _ := a.center().Float64()
	most := min(float64(f.limits.Exponent)*math.Ln10, float64(f.reach)*math.Ln2)
	if size := math.Abs(rough); size*(math.Log(size)-1) > most {
		return Ball{}, f.exponentError("gamma(" + approximately(a.center()) + ")")
	}
	work := f.finer(2 * guardBits)
	c, shift := exact.NewCalc[Ball](work), int(math.Floor(rough-0.5))
	plus := func(k int) Ball { // exactly, if a is exact: a may be very near the pole -k
		if isExact {
			return c.Rat(new(big.Rat).Add(r, big.NewRat(int64(k), 1)))
		}
		return work.add(a, integer(k))
	}
	value, err := work.gammaSeries(plus(-shift))
	if err != nil {
		return Ball{}, err
	}
	for k := 1; k <= shift; k++ {
		value = work.mul(value, plus(-k))
	}
	for k := range -shift {
		value = c.Quo(value, plus(k))
	}
	if c.Err() != nil {
		return Ball{}, c.Err()
	}
	return f.checked(f.rounded(value))
}

// gammaSeries encloses Γ(x) for x within (0, 2].
func (f *Field) gammaSeries(x Ball) (Ball, error) {
	// e^-N < 2^-prec, since log 2 < 0.7.
	cut := int(f.prec)*7/10 + 1
	logarithm, err := f.Log(integer(cut))
	if err != nil {
		return Ball{}, err
	}
	power := f.add(f.mul(x, logarithm), integer(-cut))
	if !power.rad.less(powerOfTwo(0)) {
		return Ball{}, exact.ErrPrecision
	}
	tail := newMagnitude(float64(cut+1), -int(f.prec))
	return f.mul(f.exp(power), f.gammaSum(x, cut)).widened(tail), nil
}

// gammaSum encloses the sum of N^k/(x(x+1)…(x+k)).
func (f *Field) gammaSum(x Ball, cut int) Ball {
	// With x = p/q the steps multiply and divide by short numbers.
	if r, ok := x.Rat(); ok && r.Denom().BitLen() <= 20 {
		p, q := int(r.Num().Int64()), int(r.Denom().Int64())
		return f.quo(f.series(integer(q*cut), func(k int) int { return p + k*q }), x)
	}
	p, q := x, integer(1)
	if x.rat != nil {
		p, q = Ball{mid: new(big.Float).SetInt(x.rat.Num())}, Ball{mid: new(big.Float).SetInt(x.rat.Denom())}
	}
	term, step := f.quo(q, p), f.mul(q, integer(cut))
	total := term
	for k := 0; k < 2*cut || total.size().scale(-int(f.prec)).less(term.size()); k++ {
		p = f.add(p, q)
		term = f.quo(f.mul(term, step), p)
		total = f.add(total, term)
	}
	return total.widened(term.size())
}
