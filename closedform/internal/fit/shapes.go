package fit

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tnverify/tnverify/exact/poly"
)

// A shape is what factors have in common once their integers are taken out. Those
// are the subscripts of nodes, the coefficients, and the exponents of a parameter
// q that has high powers. So 1 - q^3·t(5) and 1 + t(2) have the shape
// c·q^e + c'·q^e'·t(a), and x + 4·h has the shape c·h + c'·x.

const (
	maxShapeTerms = 12
	// maxPermuted is the most nodes of a factor that are read in every order.
	maxPermuted = 4
	// baseDegree is the degree from which the exponents of a parameter are subscripts.
	baseDegree = 3
)

var nodeSyntax = regexp.MustCompile(`(\pL[\pL\d_]*)\((-?\d+)\)`)

type node struct {
	text, sequence string
	subscript      int
}

// nodesIn returns the terms of sequences in the name of a variable.
func nodesIn(name string) (nodes []node) {
	for _, match := range nodeSyntax.FindAllStringSubmatch(name, -1) {
		if subscript, err := strconv.Atoi(match[2]); err == nil && match[1] != "exp" && match[1] != "log" {
			nodes = append(nodes, node{match[0], match[1], subscript})
		}
	}
	return nodes
}

// monomial maps variables, with (#0), (#1), … for the subscripts of nodes, to their powers.
type monomial map[string]int

// shape is a family whose subscripts are those of its nodes, and then for each
// monomial its coefficient and the exponents of the bases.
type shape struct {
	family
	nodes     int
	bases     []string
	monomials []monomial
	// divided is true if the members are the sums over 1 - q, like t - qint(m, q).
	divided bool
	// bits bounds the coefficients.
	bits int
	// width is the number of variables other than the bases.
	width int
	// readings lists the subscripts that give each factor, up to a constant.
	readings map[*key][]subscripts
}

func (s *shape) slot(monomial int) int { return s.nodes + monomial*(1+len(s.bases)) }

// basesOf returns the parameters that have high powers in sums.
func basesOf(keys []*key) (bases []string) {
	for _, k := range keys {
		for _, name := range k.vars {
			high := slices.ContainsFunc(k.terms, func(t poly.Term) bool { return t.Powers[name] >= baseDegree })
			if high && !slices.Contains(bases, name) && nodesIn(name) == nil {
				bases = append(bases, name)
			}
		}
	}
	slices.Sort(bases)
	return bases
}

// orders returns the ways to give slots to nodes, which are sorted by sequence.
func orders(nodes []node) (all [][]node) {
	if len(nodes) < 2 || len(nodes) > maxPermuted {
		return [][]node{nodes}
	}
	for k, first := range nodes {
		if first.sequence == nodes[0].sequence {
			for _, rest := range orders(slices.Delete(slices.Clone(nodes), k, k+1)) {
				all = append(all, append([]node{first}, rest...))
			}
		}
	}
	return all
}

// shapesOf returns the shapes that several factors of a table have, the commonest first.
func (f *Fitter) shapesOf(t table) []*shape {
	keys, shapes := sortedKeys(t.keys()), map[string]*shape{}
	bases, bits := basesOf(keys), 10
	if f.singly {
		bits = 24
	}
	for _, k := range keys {
		if !slices.ContainsFunc(k.vars, func(name string) bool { return !slices.Contains(bases, name) }) {
			continue
		}
		var nodes []node
		for _, name := range k.vars {
			nodes = append(nodes, nodesIn(name)...)
		}
		slices.SortFunc(nodes, func(a, b node) int {
			return cmp.Or(cmp.Compare(a.sequence, b.sequence), b.subscript-a.subscript)
		})
		for _, order := range orders(slices.Compact(nodes)) {
			read(shapes, k, k.terms, order, shape{bases: bases, bits: bits})
			if len(bases) == 1 {
				multiple := f.calc.Mul(k.base, f.calc.Sub(f.calc.Int(1), f.field.Var(bases[0])))
				read(shapes, k, f.terms(multiple), order, shape{bases: bases, bits: bits, divided: true})
			}
		}
	}
	var all []*shape
	for _, name := range slices.Sorted(maps.Keys(shapes)) {
		s := shapes[name]
		if !s.divided || slices.ContainsFunc(sortedKeys(s.readings), func(k *key) bool {
			return len(k.terms) > len(s.monomials)
		}) {
			all = append(all, s)
		}
	}
	slices.SortStableFunc(all, func(a, b *shape) int {
		return cmp.Or(len(b.readings)-len(a.readings), len(a.monomials)-len(b.monomials))
	})
	return all
}

// read adds a reading of a factor to its shape, which starts as s if it is new.
func read(shapes map[string]*shape, k *key, terms []poly.Term, nodes []node, s shape) {
	var at subscripts
	if s.nodes = len(nodes); len(terms) > maxShapeTerms || s.slot(len(terms)) > len(at) {
		return
	}
	slots := map[string]string{}
	for slot, n := range nodes {
		at[slot], slots[n.text] = int32(n.subscript), fmt.Sprintf("%s(#%d)", n.sequence, slot)
	}
	type summand struct {
		monomial monomial
		name     string
		integers []int32
	}
	var summands []summand
	for _, t := range terms {
		if t.Coefficient.Num().BitLen() > s.bits {
			return
		}
		x := summand{monomial: monomial{}, integers: []int32{int32(t.Coefficient.Num().Int64())}}
		for _, base := range s.bases {
			x.integers = append(x.integers, int32(t.Powers[base]))
		}
		for name, power := range t.Powers {
			if !slices.Contains(s.bases, name) {
				x.monomial[nodeSyntax.ReplaceAllStringFunc(name, func(n string) string {
					return cmp.Or(slots[n], n)
				})] = power
			}
		}
		x.name = fmt.Sprint(len(x.monomial), x.monomial)
		summands = append(summands, x)
	}
	slices.SortFunc(summands, func(a, b summand) int {
		return cmp.Or(cmp.Compare(a.name, b.name), slices.Compare(a.integers[1:], b.integers[1:]))
	})
	name := fmt.Sprint(s.divided)
	for m, x := range summands {
		name, s.monomials = name+x.name, append(s.monomials, x.monomial)
		copy(at[s.slot(m):], x.integers)
	}
	if shapes[name] == nil {
		s.readings, shapes[name] = map[*key][]subscripts{}, &s
	}
	shapes[name].readings[k] = append(shapes[name].readings[k], at)
}

// normalize fixes the constant that a factor leaves open. The coefficient that
// varies least is positive, and the monomial that most often lacks a base always
// does. Among factors like 2·a + 1, it reads a + 1 as 2·a + 2 too.
func (s *shape) normalize() {
	lead, sizes := 0, make([]map[int]bool, len(s.monomials))
	for m := range s.monomials {
		sizes[m] = map[int]bool{}
		for _, readings := range s.readings {
			for _, at := range readings {
				sizes[m][abs(int(at[s.slot(m)]))] = true
			}
		}
		if len(sizes[m]) < len(sizes[lead]) {
			lead = m
		}
	}
	origins := s.origins()
	const maxScale = 4
	for k, readings := range s.readings {
		var scaled []subscripts
		for _, at := range readings {
			own := int(at[s.slot(lead)])
			for scale := 1; scale <= maxScale; scale++ {
				next := at
				for m := range s.monomials {
					next[s.slot(m)] *= int32(scale * sign(own))
					for b, origin := range origins {
						next[s.slot(m)+1+b] -= at[s.slot(origin)+1+b]
					}
				}
				if sizes[lead][scale*abs(own)] {
					scaled = append(scaled, next)
				}
			}
		}
		s.readings[k] = scaled
	}
}

// origins returns, for each base, the monomial that most often lacks it.
func (s *shape) origins() (origins []int) {
	for b := range s.bases {
		lacks := make([]int, len(s.monomials))
		for _, readings := range s.readings {
			for m := range lacks {
				lacks[m] += 1 - sign(int(readings[0][s.slot(m)+1+b]))
			}
		}
		origins = append(origins, slices.Index(lacks, slices.Max(lacks)))
	}
	return origins
}

// summands spells out a member.
func (s *shape) summands(w writer, subscript func(slot int) poly.Frac) (all []summand) {
	var nodes []string
	for slot := range s.nodes {
		nodes = append(nodes, fmt.Sprintf("#%d)", slot), w.text(subscript(slot))+")")
	}
	replacer := strings.NewReplacer(nodes...)
	for m, powers := range s.monomials {
		x := summand{coefficient: subscript(s.slot(m))}
		for b, base := range s.bases {
			x.parts = append(x.parts, part{text: base, exponent: subscript(s.slot(m) + 1 + b)})
		}
		for _, name := range slices.Sorted(maps.Keys(powers)) {
			x.parts = append(x.parts, part{text: replacer.Replace(name), exponent: w.calc.Int(powers[name])})
		}
		all = append(all, x)
	}
	return all
}

// complete makes a family of a shape.
func (f *Fitter) complete(s *shape) {
	s.normalize()
	s.width = s.variables(sortedKeys(s.readings)[0])
	isQNumber := f.hints.QNumbers && s.isQNumber()
	s.known, s.cost = map[subscripts]value{}, 2*len(s.monomials)
	first := int32(1)
	for _, readings := range s.readings {
		first = slices.Min(append([]int32{first}, readings[0][:s.nodes]...))
	}
	s.compute = func(at subscripts) (sum poly.Frac) {
		if slices.ContainsFunc(at[:s.nodes], func(subscript int32) bool { return subscript < first }) {
			return sum // 0 keeps a t(0) that the table lacks out of the formula
		}
		for _, x := range s.summands(writer{Fitter: f}, func(slot int) poly.Frac { return f.calc.Int(int(at[slot])) }) {
			for _, p := range x.parts {
				n, _ := f.integer(p.exponent)
				x.coefficient = f.calc.Mul(x.coefficient, f.calc.Pow(f.field.Var(p.text), n))
			}
			sum = f.calc.Add(sum, x.coefficient)
		}
		if s.divided || isQNumber {
			return f.calc.Quo(sum, f.calc.Sub(f.calc.Int(1), f.field.Var(s.bases[0])))
		}
		return sum
	}
	s.text = func(w writer, subscript func(int) poly.Frac, negated bool) string {
		summands := s.summands(w, subscript)
		if s.divided || isQNumber {
			summands = w.overOneMinus(s.bases[0], summands)
		}
		return w.sum(summands, negated)
	}
	if !s.divided && !isQNumber {
		s.named = s.namedRun
	}
}

// isQNumber reports whether the members are like 1 - q^a·q^m.
func (s *shape) isQNumber() bool {
	for _, readings := range s.readings {
		if len(s.bases) != 1 || len(s.monomials) != 2 || readings[0][s.slot(0)] != -readings[0][s.slot(1)] {
			return false
		}
	}
	return !slices.ContainsFunc(s.monomials, func(m monomial) bool {
		return slices.ContainsFunc(slices.Collect(maps.Keys(m)), func(name string) bool {
			return !strings.HasPrefix(strings.TrimLeft(name, "("), s.bases[0]+"^")
		})
	})
}

// namedRun writes an arithmetic progression as a rising factorial, and a run of
// 1 - a·q^k as a q-Pochhammer symbol.
func (s *shape) namedRun(w writer, first track, step subscripts, length form, negated bool) string {
	at := func(l track) []summand {
		return s.summands(w, func(slot int) poly.Frac { return w.form(l.form(slot)) })
	}
	difference, others := first, step
	for m := range s.monomials {
		slot := s.slot(m)
		difference = difference.plus(form{}.plus(-1, first.form(slot)).shifted(int(step[slot])),
			subscripts{}.with(slot, 1))
		others[slot] = 0
	}
	if others == (subscripts{}) {
		stride := w.sum(at(difference), negated)
		if last := first.plus(length.shifted(-1), step); stride == "-1" || stride != "1" && last.cost() < first.cost() {
			first, stride = last, w.sum(at(difference), !negated)
		}
		return "rising(" + w.sum(at(first), negated) + ", " + w.formText(length) +
			strings.TrimSuffix(", "+stride, ", 1") + ")"
	}
	if len(s.monomials) != 2 || len(s.bases) != 1 || negated {
		return ""
	}
	summands, slot := at(first), s.slot(1)+1
	if w.sum(summands[:1], false) != "1" || step != (subscripts{}).with(slot, int(step[slot])) {
		return ""
	}
	ratio := w.product([]part{{text: s.bases[0], exponent: w.calc.Int(int(step[slot]))}})
	return "qpochhammer(" + w.sum(summands[1:], true) + ", " + ratio + ", " + w.formText(length) + ")"
}

func (s subscripts) with(slot, n int) subscripts {
	s[slot] = int32(n)
	return s
}
