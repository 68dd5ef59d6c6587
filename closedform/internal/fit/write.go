package fit

import (
	"cmp"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/exact/poly"
	"github.com/tnverify/tnverify/internal/tree"
)

// Formulas are put together as text, with more parentheses than they need.
// Parsing and printing removes them.

// writer writes formulas for what the axes stand for.
type writer struct {
	*Fitter
	indices [MaxIndices]poly.Frac
	// counters is the number of products around the formula.
	counters int
}

func (f *Fitter) writer(t table) writer { return writer{Fitter: f, indices: t.indices} }

// part is a formula to the power of a polynomial.
type part struct {
	text string
	// over, such as "k, 1, j - 1", makes the part a product of its text.
	over     string
	exponent poly.Frac
}

func (f *Fitter) parse(text string) *expr.Node {
	node, err := expr.Parse(text, f.limits)
	f.note(err)
	return cmp.Or(node, tree.Integer(0))
}

// polynomialOf multiplies out a formula, with a variable for whatever is not arithmetic.
func (f *Fitter) polynomialOf(n *expr.Node) poly.Frac {
	operations := map[expr.Op]func(a, b poly.Frac) poly.Frac{expr.Add: f.calc.Add, expr.Sub: f.calc.Sub,
		expr.Mul: f.calc.Mul, expr.Quo: f.calc.Quo}
	switch {
	case n.Op == expr.Number:
		return f.calc.Rat(n.Number)
	case n.Op == expr.Neg:
		return f.calc.Neg(f.polynomialOf(n.Args[0]))
	case operations[n.Op] != nil:
		return operations[n.Op](f.polynomialOf(n.Args[0]), f.polynomialOf(n.Args[1]))
	case n.Op == expr.Pow && n.Args[1].Op == expr.Number && n.Args[1].Number.IsInt():
		return f.calc.Pow(f.polynomialOf(n.Args[0]), int(n.Args[1].Number.Num().Int64()))
	case n.Op == expr.Symbol || n.Op == expr.Call:
		return f.field.Var(n.String())
	}
	return f.field.Var("(" + n.String() + ")")
}

// counter returns a name for the index of a product.
func (w writer) counter() string {
	for k, skipped := 0, 0; ; k++ {
		name := "k" + strconv.Itoa(k)
		if letters := "klmrs"; k < len(letters) {
			name = letters[k : k+1]
		}
		if w.centre[name] == nil && !slices.Contains(w.hints.Taken, name) && !w.isVariable(name) {
			if skipped++; skipped > w.counters {
				return name
			}
		}
	}
}

// isVariable reports whether a name is part of any value seen.
func (f *Fitter) isVariable(name string) bool {
	for _, k := range f.keys {
		for _, variable := range k.vars {
			if slices.Contains(strings.FieldsFunc(variable, func(r rune) bool {
				return strings.ContainsRune("()^*/+-, ", r)
			}), name) {
				return true
			}
		}
	}
	return false
}

func (w writer) form(l form) poly.Frac {
	sum := w.calc.Int(l.constant)
	for v, weight := range l.weights {
		sum = w.calc.Add(sum, w.calc.Mul(w.calc.Int(weight), w.indices[v]))
	}
	return sum
}

func (w writer) formText(l form) string { return w.text(w.form(l)) }

func (w writer) term(a term) string {
	var parts []part
	for _, x := range a {
		p := x.write(w, x.negated)
		for _, m := range x.exponent {
			product := w.calc.Int(m.times)
			for v, degree := range m.weight.degrees {
				for k := range degree {
					product = w.calc.Mul(product,
						w.calc.Quo(w.form(axisForm(v).shifted(-m.weight.from[v]-k)), w.calc.Int(k+1)))
				}
			}
			p.exponent = w.calc.Add(p.exponent, product)
		}
		if x.pattern == minusOne {
			p.exponent = w.parity(p.exponent)
		}
		parts = append(parts, p)
	}
	return w.product(parts)
}

// parity shortens an exponent of -1 by even amounts.
func (w writer) parity(exponent poly.Frac) poly.Frac {
	shifts := []poly.Frac{{}}
	for _, name := range w.field.Vars(exponent) {
		for _, shift := range shifts {
			for _, n := range []int{2, -2} {
				shifts = append(shifts, w.calc.Add(shift, w.calc.Mul(w.calc.Int(n), w.field.Var(name))))
			}
		}
	}
	best := exponent
	for _, shift := range shifts {
		for n := -4; n <= 4; n += 2 {
			other := w.calc.Add(w.calc.Add(exponent, shift), w.calc.Int(n))
			if len(w.text(other)) < len(w.text(best)) && !w.isNegative(other) {
				best = other
			}
		}
	}
	return best
}

// euler stands for the base of exp among parts.
const euler = "#e"

// merged adds up the exponents of each base, and multiplies numbers that have the same one.
func (w writer) merged(parts []part) (merged []part) {
	for _, p := range parts {
		if w.calc.IsZero(p.exponent) {
			continue
		} else if node := w.parse(strings.ReplaceAll(p.text, euler, "e")); p.over == "" && node.Op == expr.Pow {
			p.text, p.exponent = node.Args[0].String(), w.calc.Mul(p.exponent, w.polynomialOf(node.Args[1]))
		} else if p.over == "" && node.Op == expr.Call && node.Name == "exp" {
			p.text, p.exponent = euler, w.calc.Mul(p.exponent, w.polynomialOf(node.Args[0]))
		}
		if k := slices.IndexFunc(merged, func(q part) bool { return q.text == p.text && q.over == p.over }); k >= 0 {
			merged[k].exponent = w.calc.Add(merged[k].exponent, p.exponent)
		} else {
			merged = append(merged, p)
		}
	}
	return slices.DeleteFunc(merged, func(p part) bool { return p.text == "1" || w.calc.IsZero(p.exponent) })
}

// isNegative reports whether an exponent is so at a typical point.
func (w writer) isNegative(exponent poly.Frac) bool {
	point := map[string]*big.Rat{}
	for _, name := range w.field.Vars(exponent) {
		point[name] = cmp.Or(w.centre[name], big.NewRat(5, 2))
	}
	typical, err := w.field.Eval(exponent, point)
	return err == nil && typical.Sign() < 0
}

// paired joins parts that read better as one: x^i/y^i, and (1 - r)·(1 + r).
func (w writer) paired(parts []part) []part {
	for a, p := range parts {
		for b, q := range parts[:a] {
			ratio, _ := w.integer(w.calc.Quo(p.exponent, q.exponent))
			if abs(ratio) != 1 || p.over != q.over || slices.Contains([]string{euler, "-1"}, p.text) ||
				slices.Contains([]string{euler, "-1"}, q.text) {
				continue
			}
			if _, whole := w.integer(p.exponent); !whole && p.over == "" {
				// A real power of a quotient is not that of its parts, unless their signs are known.
				if slices.ContainsFunc(w.field.Vars(p.exponent), func(name string) bool {
					return w.centre[name] == nil
				}) {
					continue
				}
				if w.isNegative(q.exponent) {
					p, q = q, p
				}
				q.text = w.product([]part{{text: q.text, exponent: w.calc.Int(1)},
					{text: p.text, exponent: w.calc.Int(ratio)}})
			} else if ratio != 1 || !strings.Contains(p.text+q.text, " - ") {
				continue
			} else if terms, err := w.field.Terms(w.calc.Mul(w.polynomialOf(w.parse(p.text)),
				w.polynomialOf(w.parse(q.text)))); err == nil &&
				len(terms) == 2 && w.parse(p.text).Op >= expr.Add && w.parse(q.text).Op >= expr.Add &&
				max(w.parse(p.text).Op, w.parse(q.text).Op) == expr.Sub {
				q.text = w.polynomial(terms, false)
			} else {
				continue
			}
			parts[b] = q
			return w.paired(slices.Delete(parts, a, a+1))
		}
	}
	return parts
}

// product writes parts as a fraction. Those over one range go inside one prod.
func (w writer) product(parts []part) string {
	scale := w.calc.Int(1)
	var outside []part
	var ranges []string
	inside := map[string][]part{}
	for _, p := range w.paired(w.merged(parts)) {
		n, whole := w.integer(p.exponent)
		switch number, isNumber := new(big.Rat).SetString(p.text); {
		case p.over != "" && whole:
			if inside[p.over] == nil {
				ranges = append(ranges, p.over)
			}
			inside[p.over] = append(inside[p.over], part{text: p.text, exponent: p.exponent})
		case p.over != "":
			outside = append(outside, part{text: "prod(" + p.over + ", " + p.text + ")", exponent: p.exponent})
		case isNumber && whole:
			scale = w.calc.Mul(scale, w.calc.Pow(w.calc.Rat(number), n))
		default:
			outside = append(outside, p)
		}
	}
	slices.SortStableFunc(outside, func(a, b part) int { return w.rank(a) - w.rank(b) })
	for _, over := range ranges {
		// An exponent that all have, and the sign if all are below the line, goes outside.
		exponent := slices.MaxFunc(inside[over], func(a, b part) int {
			return w.calc.Sign(w.calc.Sub(a.exponent, b.exponent))
		}).exponent
		if slices.ContainsFunc(inside[over], func(p part) bool {
			_, whole := w.integer(w.calc.Quo(p.exponent, exponent))
			return !whole
		}) {
			exponent = w.calc.Int(w.calc.Sign(exponent))
		}
		for k, p := range inside[over] {
			inside[over][k].exponent = w.calc.Quo(p.exponent, exponent)
		}
		outside = append(outside, part{text: "prod(" + over + ", " + w.product(inside[over]) + ")", exponent: exponent})
	}
	return w.fraction(scale, outside)
}

// rank orders the parts of a product: numbers, names, coefficients, and then the rest.
func (w writer) rank(p part) int {
	switch {
	case p.text == "-1":
		return 0
	case strings.Trim(p.text, "0123456789/") == "":
		return 1
	case !strings.ContainsAny(p.text, "( #"):
		return 2
	case strings.HasPrefix(strings.TrimPrefix(p.text, "q"), "binomial(") ||
		strings.HasPrefix(strings.TrimPrefix(p.text, "q"), "factorial("):
		return 3
	}
	return 4
}

func (w writer) fraction(scale poly.Frac, parts []part) string {
	r, _ := w.field.Rat(scale)
	above, below := r.Num().String(), r.Denom().String()
	raised := func(base string, exponent poly.Frac) string {
		if base == euler {
			return "*exp(" + w.text(exponent) + ")"
		} else if w.is(exponent, 1) {
			return "*(" + base + ")"
		}
		return "*(" + base + ")^(" + w.text(exponent) + ")"
	}
	for _, p := range parts {
		if p.text != "-1" && p.text != euler && w.isNegative(p.exponent) {
			below += raised(p.text, w.calc.Neg(p.exponent))
		} else {
			above += raised(p.text, p.exponent)
		}
	}
	if rest, ok := strings.CutPrefix(above, "-1*"); ok {
		above = "-" + rest
	}
	if above = strings.TrimPrefix(above, "1*"); below != "1" {
		above += "/(" + strings.TrimPrefix(below, "1*") + ")"
	}
	return w.parse(above).String()
}
