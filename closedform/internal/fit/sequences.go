package fit

import (
	"cmp"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/tnverify/tnverify/exact/poly"
)

// The integers, the q-numbers and the Fibonacci numbers share factors among their
// members, so a factor does not tell which member it came from. But each member
// has a largest factor, which is rare. If a formula holds the member at a linear
// form, or the product up to it, then that factor is in the ratio of neighbouring
// values. So all small forms are tried, and those that pass become patterns.

const (
	smallPrimes = 256
	// maxMember is the last member of a sequence that a formula may reach.
	maxMember = 100
	maxOffset = 16
	maxForms  = 40
	// maxRaisedCost admits (n - i + 2)^j, but no longer form, to a power that varies.
	maxRaisedCost = 10
)

// sequence is a family with one subscript.
type sequence struct {
	family
	// binomial, if it is set, writes the quotient of three products from 1.
	binomial func(top, bottom string) string
	// always is true if the simplest forms need not pass the test.
	always bool
	// odd is true if negating the subscript negates the member.
	odd   bool
	marks map[int]*key
}

func newSequence(cost int, compute func(m int) poly.Frac, text func(m string) string) *sequence {
	return &sequence{marks: map[int]*key{}, family: family{
		cost: cost, known: map[subscripts]value{},
		compute: func(s subscripts) poly.Frac { return compute(int(s[0])) },
		text: func(w writer, subscript func(int) poly.Frac, negated bool) string {
			if negated {
				return text(w.text(w.calc.Neg(subscript(0))))
			}
			return text(w.text(subscript(0)))
		},
	}}
}

// withFactorial names the product of the first so many members.
func (s *sequence) withFactorial(text func(length string) string) *sequence {
	s.always = true
	s.named = func(w writer, _ track, step subscripts, length form, _ bool) string {
		if step[0] != 1 {
			return ""
		}
		return text(w.formText(length))
	}
	return s
}

// powerSum is the sequence a^m + sign·b^m.
func (f *Fitter) powerSum(a poly.Frac, sign int, b poly.Frac) *sequence {
	compute := func(m int) poly.Frac {
		return f.calc.Add(f.calc.Pow(a, m), f.calc.Mul(f.calc.Int(sign), f.calc.Pow(b, m)))
	}
	s := newSequence(4, compute, nil)
	s.text = func(w writer, subscript func(int) poly.Frac, _ bool) string {
		raised := func(base poly.Frac) []part {
			if len(f.field.Vars(f.field.Den(base))) > 0 {
				return []part{{text: f.field.Format(f.field.Den(base)), exponent: f.calc.Neg(subscript(0))}}
			}
			return []part{{text: f.field.Format(base), exponent: subscript(0)}}
		}
		return w.sum([]summand{{f.calc.Int(1), raised(a)}, {f.calc.Int(sign), raised(b)}}, false)
	}
	return s
}

// numberSequences returns the sequences of numbers, and makes their factors known.
func (f *Fitter) numberSequences() []*sequence {
	for m := 2; m < smallPrimes; m++ {
		f.addDivisors(f.split(f.calc.Int(m)))
	}
	integers := newSequence(1, f.calc.Int, func(m string) string { return m }).
		withFactorial(func(m string) string { return "factorial(" + m + ")" })
	integers.odd = true
	integers.binomial = func(top, bottom string) string { return "binomial(" + top + ", " + bottom + ")" }
	fibonacci := newSequence(4, func(m int) poly.Frac {
		a, b := new(big.Int), big.NewInt(1)
		for range m {
			a, b = b, a.Add(a, b)
		}
		return f.calc.Rat(new(big.Rat).SetInt(a))
	}, func(m string) string { return "fibonacci(" + m + ")" })
	all, one := []*sequence{integers}, f.calc.Int(1)
	for _, base := range append(slices.Clone(f.hints.Bases), big.NewRat(2, 1)) {
		f.addDivisors(f.split(f.calc.Rat(base)))
		if base.Num().CmpAbs(base.Denom()) > 0 {
			all = append(all, f.powerSum(f.calc.Rat(base), -1, one))
		} else {
			all = append(all, f.powerSum(one, -1, f.calc.Rat(base)))
		}
	}
	all = append(all, fibonacci)
	for _, s := range all[1:] {
		for m := range int32(maxMember / 2) {
			f.addDivisors(f.member(&s.family, subscripts{m + 1}))
		}
	}
	return all
}

// sequencesIn returns the sequences whose factors have these variables.
func (f *Fitter) sequencesIn(vars []string) []*sequence {
	name := strings.Join(vars, " ")
	if f.sequences[name] != nil || len(vars) > 2 {
		return f.sequences[name]
	}
	one, q := f.calc.Int(1), f.field.Var(vars[len(vars)-1])
	if len(vars) == 2 {
		f.sequences[name] = []*sequence{f.powerSum(f.field.Var(vars[0]), -1, q)}
		return f.sequences[name]
	}
	plain := f.powerSum(one, -1, q).withFactorial(func(m string) string {
		return "qpochhammer(" + name + ", " + name + ", " + m + ")"
	})
	numbers := newSequence(6, func(m int) poly.Frac {
		return f.calc.Quo(plain.compute(subscripts{int32(m)}), f.calc.Sub(one, q))
	},
		func(m string) string { return "qint(" + m + ", " + name + ")" }).
		withFactorial(func(m string) string { return "qfactorial(" + m + ", " + name + ")" })
	numbers.binomial = func(top, bottom string) string { return "qbinomial(" + top + ", " + bottom + ", " + name + ")" }
	if f.hints.QNumbers {
		numbers.cost, plain.cost = 2, 8
	}
	f.sequences[name] = []*sequence{plain, numbers, f.powerSum(one, 1, q)}
	if strings.HasPrefix(name, "exp(") { // the entries may as well be in its reciprocal
		f.sequences[name] = []*sequence{plain, f.powerSum(one, -1, f.calc.Quo(one, q))}
	}
	return f.sequences[name]
}

// bySequences returns the factors that are powers of fixed polynomials or members
// of sequences, and what is left of the table.
func (f *Fitter) bySequences(t table) (found term, rest table) {
	groups := map[string][]string{}
	for k := range t.keys() {
		groups[strings.Join(k.vars, " ")] = k.vars
	}
	// Members in two variables have factors in one, so they go first.
	for _, name := range slices.SortedFunc(maps.Keys(groups), func(a, b string) int {
		return cmp.Or(len(b)-len(a), cmp.Compare(a, b))
	}) {
		counts := func(k *key) bool { return slices.Equal(k.vars, groups[name]) }
		own := t.only(counts).reduced()
		patterns := f.constants(own)
		part, ok := f.solve(own, patterns, counts)
		if !ok && len(own.axes) > 0 && !f.isHopeless(own) && (name == "" || len(basesOf(sortedKeys(own.keys()))) > 0) {
			for _, s := range f.sequencesIn(groups[name]) {
				more := f.sequencePatterns(s, own)
				// The integers mostly do alone; the sequences in q compete for the shortest form.
				if patterns = append(patterns, more...); name == "" && len(more) > 0 && !ok {
					part, ok = f.solve(own, patterns, counts)
				}
			}
			if name != "" {
				part, ok = f.solve(own, patterns, counts)
			}
		}
		if ok {
			found, t = append(found, part...), t.over(part)
		}
	}
	return found, t
}

// isHopeless reports whether a table has a factor that is neither common nor in a sequence.
func (f *Fitter) isHopeless(t table) bool {
	counts := t.keys()
	bases := basesOf(sortedKeys(counts))
	for k, n := range counts {
		inBases := !slices.ContainsFunc(k.vars, func(name string) bool { return !slices.Contains(bases, name) })
		if 3*n <= len(t.points) && (!inBases || len(k.vars) == 0 && !slices.Contains(f.divisors, k)) {
			return true
		}
	}
	return false
}

// constants returns the patterns of the factors that are at many points.
func (f *Fitter) constants(t table) (patterns []*pattern) {
	counts := t.keys()
	for _, k := range sortedKeys(counts) {
		p := fixed(value{1, map[*key]int{k: 1}}, func(w writer, negated bool) part {
			return part{text: w.polynomial(k.terms, negated)}
		})
		p.cost, p.degree = len(k.terms)+int(k.size), 2
		p.negatable = slices.ContainsFunc(k.terms, func(t poly.Term) bool { return t.Coefficient.Sign() < 0 })
		if k.size <= 1 {
			p.degree = 3
		}
		if 3*counts[k] > len(t.points) || k.size < 1.2 {
			patterns = append(patterns, p)
		}
	}
	return patterns
}

// sequencePatterns returns the members, products and binomial coefficients that a table suggests.
func (f *Fitter) sequencePatterns(s *sequence, t table) (patterns []*pattern) {
	one := subscripts{1}
	var singles, lengths []form
	var factorials []*pattern
	for _, l := range f.likelyForms(s, t) {
		// Of neighbouring members, the ratios show only the outer ones.
		step := int(content(l).Int64())
		for _, m := range []form{l, l.shifted(-step), l.shifted(step)} {
			if !slices.Contains(singles, m) {
				p := f.single(&s.family, track{}.plus(m, one))
				p.negatable, p.oriented = s.odd, true
				if m.cost() > maxRaisedCost {
					p.degree = 0
				}
				singles, patterns = append(singles, m), append(patterns, p)
			}
		}
		for _, length := range []form{l.shifted(-1), l} {
			if least, _ := t.bounds(length); least >= 0 && !slices.Contains(lengths, length) {
				p := f.runOf(&s.family, track{origin: one}, one, length)
				lengths, factorials = append(lengths, length), append(factorials, p)
			}
		}
		// A form like 3·i + 1 may end the product 1·4·7⋯. Factorials give 1·3·5⋯ already.
		if first := (l.constant%step+step-1)%step + 1; step > 1 && (!s.odd || 2*first%step != 0) {
			origin, stride := track{origin: subscripts{int32(first)}}, subscripts{int32(step)}
			length, _ := distance(origin, track{}.plus(l, one), stride)
			p := f.runOf(&s.family, origin, stride, length)
			p.cost += 12
			patterns = append(patterns, p)
		}
	}
	for a, top := range lengths {
		for b, bottom := range lengths {
			c := slices.Index(lengths, top.plus(-1, bottom))
			if s.binomial == nil || c < 0 || cmp.Or(bottom.cost()-lengths[c].cost(), b-c) > 0 {
				continue
			}
			patterns = append(patterns, &pattern{
				members: term{power(factorials[a], 1), power(factorials[b], -1), power(factorials[c], -1)}.members,
				write: func(w writer, _ bool) part {
					return part{text: s.binomial(w.formText(top), w.formText(bottom))}
				},
				cost: factorials[a].cost + bottom.cost() + 2, compound: true,
			})
		}
	}
	return append(patterns, factorials...)
}

// content returns the greatest common divisor of the weights of a form.
func content(l form) *big.Int {
	divisor := new(big.Int)
	for _, weight := range l.weights {
		divisor.GCD(nil, nil, divisor, big.NewInt(int64(weight)))
	}
	return divisor
}

// directions returns the forms without a constant whose weights are small.
func (t table) directions() []form {
	all, reach := []form{{}}, 2
	if len(t.axes) <= 2 {
		reach = 4
	}
	for _, v := range t.axes {
		for _, l := range all {
			for weight := 1; weight <= reach; weight++ {
				all = append(all, l.plus(weight, axisForm(v)), l.plus(-weight, axisForm(v)))
			}
		}
	}
	return all[1:]
}

// mark returns the largest factor of a member, unless that is 2 or 3, which are everywhere.
func (f *Fitter) mark(s *sequence, m int) *key {
	mark, known := s.marks[m]
	if !known {
		for _, k := range sortedKeys(f.member(&s.family, subscripts{int32(m)}).powers) {
			if (k.size > 1.5 || len(k.terms) > 1) && (mark == nil || k.size >= mark.size) {
				mark = k
			}
		}
		s.marks[m] = mark
	}
	return mark
}

// score returns the share of some ratios that have the mark of the member at a
// form, all above or all below the line. A larger mark counts for more.
func (f *Fitter) score(s *sequence, l form, ratios []point) float64 {
	var hits [3]float64 // by the sign of the multiplicity
	var total float64
	for _, p := range ratios {
		if k := f.mark(s, abs(l.at(p.at))); k != nil {
			hits[1+sign(p.value.powers[k])] += min(k.size, 4)
			total += min(k.size, 4)
		}
		if total > 2*max(hits[0], hits[2])+12 {
			break
		}
	}
	return max(hits[0], hits[2]) / (total + 3)
}

// likelyForms returns the forms that score best.
func (f *Fitter) likelyForms(s *sequence, t table) (likely []form) {
	var steps [MaxIndices][]point
	for _, v := range t.axes {
		steps[v] = sample(t.steps(v).points, maxVoters)
	}
	// No member can be far beyond the largest factor of a polynomial.
	reach, scores := maxMember, map[form]float64{}
	if keys := sortedKeys(t.keys()); len(keys[0].vars) > 0 {
		reach = 6 + 2*int(slices.MaxFunc(keys, func(a, b *key) int { return cmp.Compare(a.size, b.size) }).size)
	}
	for _, direction := range t.directions() {
		f.spend(2000)
		least, most := t.bounds(direction)
		axis := t.axes[slices.IndexFunc(t.axes, func(v int) bool { return direction.weights[v] != 0 })]
		for offset := max(-maxOffset, -(least+most)/2); offset <= min(maxOffset, reach-most); offset++ {
			l, score := direction.shifted(offset), 1.0
			if !s.always || direction.cost() > 3 || least+offset < 0 || least+offset > 2 {
				score = f.score(s, l, steps[axis])
			}
			if scores[l] = score - float64(l.cost())/100; score >= 0.5 {
				likely = append(likely, l)
			}
		}
	}
	slices.SortStableFunc(likely, func(a, b form) int { return cmp.Compare(scores[b], scores[a]) })
	return withHalves(likely[:min(len(likely), maxForms)])
}

// withHalves adds m for each 2·m, since in (2·m)!/m! the factors of m! do not show.
func withHalves(forms []form) []form {
	for _, l := range forms {
		half := form{constant: (l.constant + 1) >> 1}
		for v, weight := range l.weights {
			half.weights[v] = weight / 2
		}
		if content(l).Int64() == 2 && !slices.Contains(forms, half) {
			forms = append(forms, half)
		}
	}
	return forms
}
