package bounded

import (
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/closedform/claim/internal/linear"
	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/exact/poly"
)

// The sign of a polynomial p throughout a region is found one variable at a time.
// If the hypotheses give L < v < U, then v = (L + U·s)/(1 + s) for some s > 0, and
// (1 + s)^d·p is a polynomial in s whose coefficients are free of v. If these all
// have one sign, p has it too. With one bound, v = L + s or v = U − s does the same.
// A closed end adds s = 0 or s = ∞, where p is the first or the last coefficient.

// signs is the set of signs that a value may have. The kernel has its own, since this package checks what that proves.
type signs int

const (
	negative signs = 1 << iota
	zero
	positive
	anySign = negative | zero | positive
)

func signOf(sign int) signs { return 1 << (sign + 1) }

func (s signs) mixed() bool { return s&negative != 0 && s&positive != 0 }

// certain returns the sign, if there is just one.
func (s signs) certain() (int, bool) {
	k := slices.Index([]signs{negative, zero, positive}, s)
	return k - 1, k >= 0
}

func (s signs) times(t signs) (product signs) {
	for k := range 9 {
		if a, b := k/3-1, k%3-1; s&signOf(a) != 0 && t&signOf(b) != 0 {
			product |= signOf(a * b)
		}
	}
	return product
}

// plus returns the signs of a sum with positive weights.
func (s signs) plus(t signs) signs {
	if (s | t).mixed() {
		return anySign
	}
	return (s|t)&^zero | s&t&zero
}

const (
	// mostEffort is the most substitutions spent on one question.
	mostEffort = 3000
	// mostLinearTerms is the most monomials that are worth taking for variables.
	mostLinearTerms = 6
)

// sign returns the sign that a has throughout the region, without a zero or a pole.
func (g *region) sign(a poly.Frac) (int, error) {
	sign, factors, err := g.trace.factors(a)
	for _, f := range factors {
		one, certain := g.signs(f.base).certain()
		switch {
		case f.power%2 == 0 && g.avoids(f):
		case !certain || one == 0:
			return 0, exact.ErrSymbolic
		default:
			sign *= one
		}
	}
	return sign, err
}

// signs returns the signs that a may have where it is defined within the region.
func (g *region) signs(a poly.Frac) signs {
	g.effort = mostEffort
	return g.signsOf(a)
}

func (g *region) signsOf(a poly.Frac) signs {
	sign, factors, err := g.trace.factors(a)
	if err != nil {
		return anySign
	}
	product := signOf(sign)
	for _, f := range factors {
		s := g.signsOfFactor(f)
		if f.power < 0 || g.nonzero.has(f.text) {
			s &^= zero
		}
		if f.power%2 == 0 {
			s = s.times(s) &^ negative
		}
		product = product.times(s)
	}
	return product
}

func (g *region) signsOfFactor(f factor) signs {
	if s, done := g.proven[f.text]; done {
		return s
	}
	g.proven[f.text] = anySign // a question that leads back to itself gets no answer
	s := anySign
	for _, next := range []func(factor) signs{g.byAtoms, g.byLinearBounds, g.byHypothesis, g.bySubstitution} {
		if _, certain := s.certain(); !certain {
			s &= next(f)
		}
	}
	if g.proven[f.text] = s; s == 0 {
		g.proven[f.text] = anySign // the region is empty
	}
	return g.proven[f.text]
}

// boundsWith adds to the region's bounds what is known of the atoms in p and in the hypotheses.
func (g *region) boundsWith(p poly.Frac) linear.System {
	var rows []linear.Row
	for _, name := range append(g.trace.Vars(p), "pi") {
		rows = append(rows, g.rangeOf(name)...)
	}
	return g.bounds.With(rows...)
}

func (g *region) byLinearBounds(f factor) signs {
	p := f.base
	form, ok := g.trace.linearized(p)
	if !ok || len(form.Terms) > mostLinearTerms && !g.trace.isLinear(p) {
		return anySign
	}
	opposite, bounds, s := form.Times(big.NewRat(-1, 1)), g.boundsWith(p), anySign
	for sign, rows := range map[signs][]linear.Row{
		positive: {{Form: form, Strict: true}},
		negative: {{Form: opposite, Strict: true}},
		zero:     {{Form: form}, {Form: opposite}},
	} {
		if bounds.With(rows...).Infeasible() {
			s &^= sign
		}
	}
	return s
}

// byHypothesis divides a hypothesis that has f as a factor by its other factors.
func (g *region) byHypothesis(f factor) signs {
	s := anySign
	for _, r := range g.relations {
		if r.value == nil || r.op == expr.NotEqual || g.trace.isLinear(*r.value) {
			continue
		}
		_, factors, _ := g.trace.factors(*r.value)
		k := slices.IndexFunc(factors, func(other factor) bool { return other.text == f.text && other.power%2 != 0 })
		if k < 0 {
			continue
		}
		c := exact.NewCalc[poly.Frac](g.trace.Field)
		rest := g.signsOf(c.Quo(*r.value, c.Pow(f.base, factors[k].power)))
		if !r.admits(0) {
			rest &^= zero
		}
		for sign := -1; sign <= 1 && c.Err() == nil; sign++ {
			if other, certain := rest.certain(); certain && !r.admits(sign*other) {
				s &^= signOf(sign)
			}
		}
	}
	return s
}

// end is a bound on a variable; its value is nil if there is none.
type end struct {
	value  *poly.Frac
	closed bool
}

func (g *region) bySubstitution(f factor) signs {
	if g.effort--; g.effort < 0 {
		return anySign
	}
	names := g.inOrder(g.trace.Vars(f.base))
	slices.Reverse(names)
	bounds := g.boundsWith(f.base).Onto(names...)
	// The end of a chain, which is bounded on one side, loses least.
	name := names[max(slices.IndexFunc(names, func(name string) bool {
		lower, upper := bounds.Bounds(name)
		return len(lower) == 0 != (len(upper) == 0)
	}), 0)]
	lower, upper := g.endsOf(name, bounds)
	s := anySign
	for _, low := range lower {
		for _, high := range upper {
			if _, certain := s.certain(); !certain {
				s &= g.between(f.base, name, low, high)
			}
		}
	}
	return s
}

// endsOf returns a variable's linear bounds, or else those that a hypothesis such as r·t(1) < t(2) gives.
func (g *region) endsOf(name string, bounds linear.System) (lower, upper []end) {
	ends := func(all []linear.Bound, side int) (found []end) {
		for _, b := range all {
			if value, err := g.trace.fromForm(b.Form); err == nil {
				found = append(found, end{&value, !b.Strict})
			}
		}
		for _, r := range g.relations {
			if len(all) > 0 || r.value == nil || r.op == expr.NotEqual || g.trace.isLinear(*r.value) {
				continue
			}
			root, slope, ok := g.trace.solveFor(*r.value, name)
			if names := g.inOrder(g.trace.Vars(*r.value)); ok && slope == side && names[len(names)-1] == name {
				found = append(found, end{&root, r.admits(0)})
			}
		}
		if found == nil {
			return []end{{}}
		}
		return found
	}
	below, above := bounds.Bounds(name)
	return ends(below, 1), ends(above, -1)
}

// between returns the signs of p as a variable runs from one end to the other.
func (g *region) between(p poly.Frac, name string, low, high end) signs {
	r := g.trace.ring
	c, s := exact.NewCalc[poly.Frac](r.Field), r.Var(name)
	var value poly.Frac
	scale, degree := r.One(), r.Degree(p, name)
	switch {
	case low.value == nil && high.value == nil:
		origin := end{new(r.Zero()), true}
		return g.between(p, name, origin, end{}) | g.between(p, name, end{}, origin)
	case high.value == nil:
		value = c.Add(*low.value, s)
	case low.value == nil:
		value, low, high = c.Sub(*high.value, s), high, low
	default:
		value = c.Quo(c.Add(*low.value, c.Mul(*high.value, s)), c.Add(r.One(), s))
		scale = c.Pow(c.Add(r.One(), s), degree)
	}
	moved, err := r.Substitute(p, map[string]poly.Frac{name: value})
	if err != nil {
		return anySign
	}
	coefficients, err := r.Coefficients(c.Mul(moved, scale), name)
	if err != nil || c.Err() != nil {
		return anySign
	}
	inside, atEnds := zero, signs(0)
	for k := 0; k <= degree && !inside.mixed(); k++ {
		one := zero
		if k < len(coefficients) {
			one = g.signsOf(coefficients[k])
		}
		if inside = inside.plus(one); k == 0 && low.closed || k == degree && high.closed {
			atEnds |= one
		}
	}
	if inside.mixed() {
		return anySign
	}
	return inside | atEnds
}
