package fit

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/exact/poly"
	"github.com/tnverify/tnverify/internal/tree"
)

// summand is a polynomial in the indices times a product.
type summand struct {
	coefficient poly.Frac
	parts       []part
}

// text writes a polynomial factored, but 2·i - 2 as it is.
func (w writer) text(p poly.Frac) string {
	factored := w.field.Format(p)
	terms, err := w.field.Terms(p)
	if err != nil || len(terms) < 2 || !isLinear(terms) {
		return factored
	}
	positiveFirst(terms)
	if expanded := w.polynomial(terms, false); len(expanded) <= len(factored)+1 && !strings.Contains(expanded, "/") {
		return expanded
	}
	return factored
}

// positiveFirst puts terms in the order of n + j - i + 1.
func positiveFirst(terms []poly.Term) {
	slices.SortStableFunc(terms, func(a, b poly.Term) int {
		return cmp.Or(len(b.Powers)-len(a.Powers), b.Coefficient.Sign()-a.Coefficient.Sign())
	})
}

func isLinear(terms []poly.Term) bool {
	return !slices.ContainsFunc(terms, func(t poly.Term) bool {
		return len(t.Powers) > 1 || slices.ContainsFunc(slices.Collect(maps.Values(t.Powers)),
			func(n int) bool { return n > 1 })
	})
}

func (w writer) summands(terms []poly.Term) (all []summand) {
	for _, t := range terms {
		x := summand{coefficient: w.calc.Rat(t.Coefficient)}
		for _, name := range slices.Sorted(maps.Keys(t.Powers)) {
			x.parts = append(x.parts, part{text: name, exponent: w.calc.Int(t.Powers[name])})
		}
		all = append(all, x)
	}
	return all
}

func (w writer) polynomial(terms []poly.Term, negated bool) string {
	return w.sum(w.summands(terms), negated)
}

// sum collects summands as in x + (i - 2·j)·h + i - 1: those with a fixed
// coefficient come first, and a positive one before all.
func (w writer) sum(summands []summand, negated bool) string {
	var monomials []string
	coefficients := map[string]poly.Frac{}
	for _, x := range summands {
		monomial := w.product(x.parts)
		if negated {
			x.coefficient = w.calc.Neg(x.coefficient)
		}
		if coefficients[monomial] = w.calc.Add(coefficients[monomial], x.coefficient); !slices.Contains(monomials,
			monomial) {
			monomials = append(monomials, monomial)
		}
	}
	rank := func(monomial string) int {
		varies := min(len(w.field.Vars(coefficients[monomial])), 1)
		if monomial == "1" && (!w.is(coefficients[monomial], 1) || len(monomials) == 2 &&
			!strings.Contains(strings.Join(monomials, ""), "^")) {
			return 2
		}
		return varies
	}
	slices.SortStableFunc(monomials, func(a, b string) int { return rank(a) - rank(b) })
	var texts []string
	for _, monomial := range monomials {
		parts := []poly.Frac{coefficients[monomial]}
		if monomial == "1" && len(w.field.Vars(parts[0])) > 0 {
			parts = nil
			terms := w.terms(coefficients[monomial])
			positiveFirst(terms)
			for _, t := range terms {
				parts = append(parts, w.polynomialOf(w.parse(w.polynomial([]poly.Term{t}, false))))
			}
		}
		for _, coefficient := range parts {
			size, negative := strings.CutPrefix(w.field.Format(coefficient), "-")
			if text := map[bool]string{false: " + ", true: " - "}[negative] + times(size, monomial); size != "0" {
				texts = append(texts, text)
			}
		}
	}
	if first := slices.IndexFunc(texts, func(text string) bool { return text[1] == '+' }); first > 0 {
		texts = slices.Concat(texts[first:first+1], texts[:first], texts[first+1:])
	}
	return w.parse(cmp.Or(strings.TrimPrefix(strings.Join(texts, ""), " + "), "0")).String()
}

func times(size, monomial string) string {
	switch {
	case size == "1":
		return monomial
	case monomial == "1":
		return size
	}
	if above, below, ok := strings.Cut(size, "/"); ok && !strings.Contains(size, "(") {
		return times(above, monomial) + "/" + below
	}
	return "(" + size + ")*" + monomial
}

// overOneMinus divides by 1 - q a sum that is 0 at q = 1. Each power q^e in it becomes -qint(e, q).
func (w writer) overOneMinus(q string, summands []summand) []summand {
	for k, x := range summands {
		parts, exponent := w.merged(x.parts), poly.Frac{}
		if at := slices.IndexFunc(parts, func(p part) bool { return p.text == q }); at >= 0 {
			exponent = parts[at].exponent
			parts = slices.Delete(parts, at, at+1)
		}
		if x.coefficient = w.calc.Neg(x.coefficient); w.is(exponent, 0) || w.is(exponent, 1) {
			x.coefficient = w.calc.Mul(x.coefficient, exponent)
		} else {
			parts = append(parts, part{text: "qint(" + w.text(exponent) + ", " + q + ")", exponent: w.calc.Int(1)})
		}
		summands[k] = summand{x.coefficient, parts}
	}
	return summands
}

// Tidy returns a formula with the same value, in which sums such as i - 1 + 1 are
// collected and factors of 1 are left out, wherever that is shorter.
func (f *Fitter) Tidy(n *expr.Node) *expr.Node { return tree.Rewrite(n, f.tidyTop) }

func (f *Fitter) tidyTop(n *expr.Node) *expr.Node {
	isOne := func(k int) bool { return n.Args[k].String() == "1" }
	switch {
	case n.Op == expr.Mul && isOne(0):
		return n.Args[1]
	case (n.Op == expr.Mul || n.Op == expr.Quo || n.Op == expr.Pow) && isOne(1):
		return n.Args[0]
	case n.Op == expr.Add || n.Op == expr.Sub || n.Op == expr.Mul:
		// Cancelling a divisor would give a value where there was none.
		divides := tree.Has(func(part *expr.Node) bool { return part.Op == expr.Quo }, n)
		if divides || !isLinear(f.terms(f.polynomialOf(n))) {
			break
		}
		collected := f.parse(writer{Fitter: f}.text(f.polynomialOf(n)))
		if len(collected.String()) < len(n.String()) {
			return collected
		}
	}
	return n
}
