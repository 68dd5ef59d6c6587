package formal

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/exact/poly"
)

// An angle is a sum of whole multiples of some unit angles u. The addition formulas and
// the recurrence y(k+1) = 2·cos(u)·y(k) - y(k-1), which cos(ku) and sin(ku) both obey,
// turn its sine and cosine into polynomials in the atoms sin(u) and cos(u). For u = π/N
// the cosine alone will do, and its relation is its minimal polynomial.

// mostMultiple bounds the degree of those polynomials.
const mostMultiple = 128

// wave says that a polynomial is function(angle)/scale.
type wave struct {
	function string
	angle    poly.Frac
	scale    *big.Rat
}

// Sin returns the sine of a.
func (f *Atoms) Sin(a poly.Frac) (poly.Frac, error) { return f.circular("sin", a) }

// Cos returns the cosine of a.
func (f *Atoms) Cos(a poly.Frac) (poly.Frac, error) { return f.circular("cos", a) }

func (f *Atoms) waveAtom(function string, angle poly.Frac, relation ...poly.Frac) (poly.Frac, error) {
	enclose := (*ball.Field).Cos
	if function == "sin" {
		enclose = (*ball.Field).Sin
	}
	return f.call(function, atom{function: function, argument: angle, enclose: enclose, relation: relation})
}

func (f *Atoms) circular(function string, a poly.Frac) (poly.Frac, error) {
	terms, err := f.summands(a)
	if err != nil {
		return a, err
	}
	if len(terms) == 1 {
		return f.ofTerm(function, terms[0])
	}
	c, cos, sin := f.calc(), f.One(), f.Zero()
	for _, term := range terms {
		termCos, cosErr := f.ofTerm("cos", term)
		termSin, sinErr := f.ofTerm("sin", term)
		if err := cmp.Or(cosErr, sinErr); err != nil {
			return a, err
		}
		cos, sin = c.Sub(c.Mul(cos, termCos), c.Mul(sin, termSin)), c.Add(c.Mul(sin, termCos), c.Mul(cos, termSin))
	}
	value := cos
	if function == "sin" {
		value = sin
	}
	scale, factors, err := f.Factor(value)
	if len(factors) == 1 && factors[0].Power == 1 && f.lone(factors[0].Base) == nil {
		f.mu.Lock()
		defer f.mu.Unlock()
		if text := f.Field.Format(factors[0].Base); f.waves[text].scale == nil {
			f.waves[text] = wave{function, a, scale}
		}
	}
	return value, cmp.Or(c.Err(), err)
}

func (f *Atoms) ofTerm(function string, term summand) (poly.Frac, error) {
	if a := f.lone(term.monomial); a != nil && a.function == "pi" {
		if function == "sin" {
			return f.cosOfPiTimes(new(big.Rat).Sub(big.NewRat(1, 2), term.coefficient))
		}
		return f.cosOfPiTimes(term.coefficient)
	}
	step, times, err := f.inUnits("angle "+f.Format(term.monomial), term.coefficient, 0, mostMultiple)
	if err != nil {
		return term.monomial, err
	}
	c := f.calc()
	angle := c.Mul(c.Rat(step), term.monomial)
	cos, err := f.waveAtom("cos", angle)
	if err != nil || function == "cos" {
		return recur(c, cos, f.One(), cos, times), cmp.Or(err, c.Err())
	}
	sin, err := f.waveAtom("sin", angle, c.Sub(f.One(), c.Mul(cos, cos)), f.Zero())
	if times < 0 {
		sin = c.Neg(sin)
	}
	return recur(c, cos, f.Zero(), sin, times), cmp.Or(err, c.Err())
}

// recur returns y(|k|), given y(0) and y(1).
func recur(c *exact.Calc[poly.Frac], cos, y, next poly.Frac, k int) poly.Frac {
	for range max(k, -k) {
		y, next = next, c.Sub(c.Mul(c.Mul(c.Int(2), cos), next), y)
	}
	return y
}

// cosOfPiTimes returns cos(rπ), which is (-1)^k·cos(|r - k|·π) for the integer k nearest r.
func (f *Atoms) cosOfPiTimes(r *big.Rat) (poly.Frac, error) {
	shifted := new(big.Rat).Add(r, big.NewRat(1, 2))
	k := new(big.Int).Div(shifted.Num(), shifted.Denom())
	r = new(big.Rat).Sub(r, new(big.Rat).SetInt(k))
	c, step, times := f.calc(), r.Abs(r), 1
	if f.form == Expanded && r.Denom().BitLen() > 2 {
		var err error
		if step, times, err = f.inUnits("angle pi", r, 1, mostMultiple/2); err != nil {
			return f.Zero(), err
		}
	}
	cos, err := f.cosOfUnit(step)
	if err == nil {
		cos, err = f.reduce(recur(c, cos, f.One(), cos, times))
	}
	return c.Mul(c.Int(1-2*int(k.Bit(0))), cos), cmp.Or(err, c.Err())
}

// cosOfUnit returns cos(rπ), for r from 0 to 1/2.
func (f *Atoms) cosOfUnit(r *big.Rat) (poly.Frac, error) {
	c := f.calc()
	if quarters := slices.Index([]string{"1/2", "1/3", "1/4", "1/6", "0"}, r.RatString()); quarters >= 0 {
		return f.Sqrt(c.Rat(big.NewRat(int64(quarters), 4)))
	}
	pi, piErr := f.Pi()
	angle := c.Mul(c.Rat(r), pi)
	cos, err := f.waveAtom("cos", angle)
	if err = cmp.Or(piErr, err); err != nil || f.form == AsWritten || f.lone(cos).relation != nil ||
		r.Num().BitLen() > 1 || r.Denom().Cmp(big.NewInt(mostMultiple)) > 0 {
		return cos, err
	}
	relation, err := f.Coefficients(minimalPolynomial(c, cos, f.One(), 2*int(r.Denom().Int64())), f.Vars(cos)[0])
	if err != nil {
		return cos, err
	}
	degree := len(relation) - 1
	for k := range degree {
		relation[k] = c.Neg(c.Quo(relation[k], relation[degree]))
	}
	if c.Err() != nil {
		return cos, c.Err()
	}
	return f.waveAtom("cos", angle, relation[:degree]...)
}

// minimalPolynomial returns a multiple of that of x = cos(2π/m). With T(k) = cos(2πk/m) written as a
// polynomial, T(k) = T(m-k). For the k just above m/2, the roots of the difference are the cos(2πj/m),
// each once. Those with gcd(j, m) > 1 are the roots for the divisors of m.
func minimalPolynomial(c *exact.Calc[poly.Frac], x, one poly.Frac, m int) poly.Frac {
	found := map[int]poly.Frac{}
	for d := 1; d <= m; d++ {
		if m%d != 0 {
			continue
		}
		p := c.Sub(recur(c, x, one, x, d/2+1), recur(c, x, one, x, d-d/2-1))
		for smaller, factor := range found {
			if d%smaller == 0 {
				p = c.Quo(p, factor)
			}
		}
		found[d] = p
	}
	return found[m]
}

// contracted returns a polynomial as a multiple of one sine or cosine, if it is known to be
// one: that of an angle met before, or of the sum or difference of its own two angles.
// Otherwise it returns p.
func (f *Atoms) contracted(p poly.Frac) (poly.Frac, error) {
	c, text := f.calc(), f.Field.Format(p)
	var angles []poly.Frac
	for _, name := range f.Vars(p) {
		if function, angle := f.Atom(name); function == "cos" {
			angles = append(angles, angle)
		}
	}
	recall := func() wave {
		f.mu.Lock()
		defer f.mu.Unlock()
		return f.waves[text]
	}
	if len(angles) == 2 && recall().scale == nil {
		for _, angle := range []poly.Frac{c.Add(angles[0], angles[1]), c.Sub(angles[0], angles[1])} {
			_, sinErr := f.Sin(angle)
			_, cosErr := f.Cos(angle)
			if err := cmp.Or(c.Err(), sinErr, cosErr); err != nil {
				return p, err
			}
		}
	}
	w := recall()
	if w.scale == nil {
		return p, nil
	}
	value, err := f.waveAtom(w.function, w.angle)
	return c.Quo(value, c.Rat(w.scale)), cmp.Or(err, c.Err())
}
