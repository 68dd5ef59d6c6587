package fit

import (
	"math/bits"
	"slices"

	"github.com/tnverify/tnverify/exact/poly"
)

// pattern is something that can be a factor of a formula.
type pattern struct {
	// members passes on the values that the pattern is the product of at a
	// position, with their powers. It reports false where there is no such product.
	members func(at position, emit func(member value, power int)) bool
	// write gives the formula, if need be for the members negated.
	write func(w writer, negated bool) part
	// cost is about the length of the formula.
	cost int
	// degree is the highest degree in the indices that an exponent may have.
	degree int
	// compound is true for a product, whose product over an index has no simpler form.
	compound bool
	// negatable is true if the members are differences. Unless they are oriented
	// already, they get the sign that makes them typically positive.
	negatable, oriented bool
}

// weight is a product of binomial coefficients C(index - from, degree), one for
// each axis. Their integer combinations are the polynomials with integer values.
type weight struct{ from, degrees position }

func (w weight) at(at position) int {
	product := 1
	for v, degree := range w.degrees {
		for k := range degree {
			product = product * (at[v] - w.from[v] - k) / (k + 1)
		}
	}
	return product
}

func (w weight) degree() int { return form{weights: w.degrees}.at(position{1, 1, 1, 1, 1}) }

// weights returns those up to a degree, the lowest first.
func (t table) weights(degree int) []weight {
	all := []weight{{}}
	for _, v := range t.axes {
		from, _ := t.bounds(axisForm(v))
		for _, w := range all {
			for w.from[v] = from; w.degree() < degree; all = append(all, w) {
				w.degrees[v]++
			}
		}
	}
	slices.SortStableFunc(all, func(a, b weight) int { return a.degree() - b.degree() })
	return all
}

type multiple struct {
	times  int
	weight weight
}

// factor is a pattern to the power of a sum of weights.
type factor struct {
	*pattern
	exponent []multiple
	negated  bool
}

func power(p *pattern, n int) factor { return factor{pattern: p, exponent: []multiple{{times: n}}} }

func (x factor) powerAt(at position) (n int) {
	for _, m := range x.exponent {
		n += m.times * m.weight.at(at)
	}
	return n
}

// term is a product of factors. The empty one is 1.
type term []factor

func (a term) members(at position, emit func(value, int)) bool {
	return !slices.ContainsFunc(a, func(x factor) bool {
		n := x.powerAt(at)
		return !x.members(at, func(member value, power int) {
			if x.negated {
				member.sign = -member.sign
			}
			emit(member, n*power)
		})
	})
}

func (a term) at(at position) (product value, defined bool) {
	product, defined = unit(), true
	exists := a.members(at, func(member value, power int) { defined = product.multiply(member, power) && defined })
	return product, defined && exists
}

func (a term) misses(p point) bool {
	v, defined := a.at(p.at)
	return !defined || !v.equal(p.value)
}

// fixed is the pattern of a value that does not depend on the indices.
func fixed(v value, write func(writer, bool) part) *pattern {
	return &pattern{write: write, members: func(_ position, emit func(value, int)) bool { emit(v, 1); return true }}
}

var (
	zeroTerm = term{power(fixed(value{}, func(writer, bool) part { return part{text: "0"} }), 1)}
	minusOne = fixed(value{sign: -1}, func(writer, bool) part { return part{text: "-1"} })
)

// subscripts pick a member of a family.
type subscripts [24]int32

// plus returns s + n·d.
func (s subscripts) plus(n int, d subscripts) subscripts {
	for k := range s {
		s[k] += int32(n) * d[k]
	}
	return s
}

// track gives subscripts as linear functions of a position.
type track struct {
	origin subscripts
	steps  [MaxIndices]subscripts
}

func (l track) at(at position) subscripts {
	s := l.origin
	for v, index := range at {
		if index != 0 {
			s = s.plus(index, l.steps[v])
		}
	}
	return s
}

// plus returns l + m·d.
func (l track) plus(m form, d subscripts) track {
	for v, weight := range m.weights {
		l.steps[v] = l.steps[v].plus(weight, d)
	}
	return l.shifted(m.constant, d)
}

func (l track) shifted(n int, d subscripts) track { return track{l.origin.plus(n, d), l.steps} }

func (l track) form(slot int) form {
	m := form{constant: int(l.origin[slot])}
	for v, step := range l.steps {
		m.weights[v] = int(step[slot])
	}
	return m
}

func (l track) cost() (cost int) {
	for slot := range l.origin {
		cost += l.form(slot).cost()
	}
	return cost
}

// family is a set of values with integer subscripts, such as t(a) - t(b) or 1 - q^m.
type family struct {
	compute func(subscripts) poly.Frac
	known   map[subscripts]value
	// text writes a member, given a formula for each subscript.
	text func(w writer, subscript func(slot int) poly.Frac, negated bool) string
	// named, if it is set, writes a run with a function of the language, or gives "".
	named func(w writer, first track, step subscripts, length form, negated bool) string
	cost  int
}

func (f *Fitter) member(m *family, s subscripts) value {
	v, ok := m.known[s]
	if !ok {
		v = f.split(m.compute(s))
		m.known[s] = v
	}
	return v
}

// single is the pattern of one member.
func (f *Fitter) single(m *family, l track) *pattern {
	p := &pattern{cost: m.cost + l.cost(), degree: 1}
	if l.steps == (track{}).steps {
		p.degree = 2
	}
	p.members = func(at position, emit func(value, int)) bool { emit(f.member(m, l.at(at)), 1); return true }
	p.write = func(w writer, negated bool) part {
		return part{text: m.text(w, func(slot int) poly.Frac { return w.form(l.form(slot)) }, negated)}
	}
	return p
}

// run is the pattern of so many members in a row.
func (f *Fitter) runOf(m *family, first track, step subscripts, length form) *pattern {
	// The counter k starts at 1, and may go either way.
	base, direction := first.shifted(-1, step), 1
	if beyond := first.plus(length, step); beyond.cost() < base.cost() {
		base, direction = beyond, -1
	}
	const productCost = 8
	p := &pattern{cost: productCost + m.cost + min(base.cost(), first.cost()) + length.cost(), compound: true}
	if length.shifted(1).cost() == (form{weights: position{1}}).cost() {
		p.cost -= 2 // most products end at an index less 1, and can then be written as one
	}
	p.members = func(at position, emit func(value, int)) bool {
		for s, k := first.at(at), length.at(at); k > 0; s, k = s.plus(1, step), k-1 {
			emit(f.member(m, s), 1)
		}
		return length.at(at) >= 0
	}
	p.write = func(w writer, negated bool) part {
		if m.named != nil {
			if text := m.named(w, first, step, length, negated); text != "" {
				return part{text: text}
			}
		}
		name := w.counter()
		subscript := func(slot int) poly.Frac {
			return f.calc.Add(w.form(base.form(slot)),
				f.calc.Mul(f.calc.Int(direction*int(step[slot])), f.field.Var(name)))
		}
		return part{text: m.text(w, subscript, negated), over: name + ", 1, " + w.formText(length)}
	}
	return p
}

// signed gives a term the signs of a table: by turning differences round, and
// with a power of -1 whose exponent is at most quadratic.
func (f *Fitter) signed(a term, t table) (term, bool) {
	t.points = sample(t.points, maxPoints)
	a = slices.Clone(a)
	for k, x := range a {
		if x.negatable && !x.oriented {
			balance := 0
			for _, p := range t.points {
				x.members(p.at, func(member value, _ int) { balance += member.typicalSign() })
			}
			a[k].negated = balance < 0
		}
	}
	weights := t.weights(2)
	best, ok := a.signExponent(t, weights)
	// Turning one or two round may save the power of -1, or part of it.
	oriented := slices.Clone(a)
	for _, turn := range a.turns() {
		if ok && len(best) == 0 {
			break
		}
		other := slices.Clone(oriented)
		for _, k := range turn {
			other[k].negated = !other[k].negated
		}
		saves := func(n int) bool { return n == 0 || n < len(best) && len(turn) == 1 && !a[turn[0]].oriented }
		if exponent, fits := other.signExponent(t, weights); fits && (!ok || saves(len(exponent))) {
			a, best, ok = other, exponent, true
		}
	}
	return append(a, factor{pattern: minusOne, exponent: best}), ok
}

// turns returns the factors that can be negated: each alone, and then in pairs.
func (a term) turns() (all [][]int) {
	for k, x := range a {
		if x.negatable {
			all = append(all, []int{k})
		}
	}
	for k, first := range all {
		for _, second := range all[:k] {
			all = append(all, slices.Concat(first, second))
		}
	}
	return all
}

// signExponent solves, modulo 2, for the power of -1 that a term lacks. An
// equation has a bit for each weight, and above them one for its right-hand side.
func (a term) signExponent(t table, weights []weight) (exponent []multiple, ok bool) {
	equations := make([]uint, len(weights)+1) // by their lowest bit
	for _, p := range t.points {
		var equation uint
		if p.value.sign < 0 {
			equation = 1 << len(weights)
		}
		a.members(p.at, func(member value, power int) {
			if member.sign < 0 {
				equation ^= uint(power&1) << len(weights)
			}
		})
		for k, w := range weights {
			equation |= uint(w.at(p.at)&1) << k
		}
		for equation != 0 && equations[bits.TrailingZeros(equation)] != 0 {
			equation ^= equations[bits.TrailingZeros(equation)]
		}
		if equation != 0 {
			equations[bits.TrailingZeros(equation)] = equation
		}
	}
	solution := uint(1) << len(weights)
	for k, w := range slices.Backward(weights) {
		if bits.OnesCount(equations[k]&solution)%2 != 0 {
			solution, exponent = solution|1<<k, append(exponent, multiple{1, w})
		}
	}
	return exponent, equations[len(weights)] == 0
}
