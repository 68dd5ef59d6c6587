package fit

import (
	"slices"

	"github.com/tnverify/tnverify/internal/modp"
)

// The exponents of patterns solve a linear system, with one equation for each
// factor at each point, and one unknown for each pattern and weight. It is solved
// modulo a prime, after the equations have been hashed into a few hundred random
// combinations. The patterns overlap, so there are many solutions. The first uses
// the cheapest independent columns; exchanges as in the simplex method shorten it.

const (
	prime modp.Prime = 1<<61 - 1
	// A system is made from at most so many points, and has at most so many rows.
	maxPoints = 240
	maxRows   = 320
	// spareRows is how many rows must remain to test a solution.
	spareRows = 4
	// maxPower bounds the exponents of a solution.
	maxPower   = 99
	weightCost = 3
	// maxUsed is the most columns of a solution that is worth shortening.
	maxUsed = 48
)

func isNonzero(x uint64) bool { return x != 0 }

func residue(n int) uint64 { return prime.Wrap(uint64(n)) }

// lifted returns the integer of least size with a residue.
func lifted(x uint64) int {
	if x > uint64(prime)/2 {
		return -int(prime.Neg(x))
	}
	return int(x)
}

// span is the space of some independent vectors, in echelon form.
type span struct {
	// Each of basis is a vector, followed by the negated weights that make it of those added.
	basis  [][]uint64
	pivots []int
}

// express returns the weights that make v of the vectors added so far. If there
// are none, it returns nil, and adds v.
func (s *span) express(v []uint64) []uint64 {
	work := append(slices.Clone(v), make([]uint64, len(s.basis))...)
	for k, b := range s.basis {
		if c := work[s.pivots[k]]; c != 0 {
			prime.SubMultiple(work[:len(b)], c, b)
		}
	}
	pivot := slices.IndexFunc(work[:len(v)], isNonzero)
	if pivot < 0 {
		return work[len(v):]
	}
	work = append(work, prime.Neg(1))
	scaled := make([]uint64, len(work))
	prime.SubMultiple(scaled, prime.Neg(prime.Inverse(work[pivot])), work)
	s.basis, s.pivots = append(s.basis, scaled), append(s.pivots, pivot)
	return nil
}

// column is an unknown of the system.
type column struct {
	*pattern
	weight weight
	// extra is what the weight adds to the cost.
	extra int
	// vector is the column itself, and later its weights in the basis.
	vector []uint64
}

// cell names an equation.
type cell struct{ point, key int }

func (c cell) addTo(vector []uint64, n int) {
	h := uint64(c.point)<<32 + uint64(c.key) + 1
	for range 3 { // each equation goes into three rows
		h = (h ^ h>>31) * 0x9e3779b97f4a7c15
		h = (h ^ h>>29) * 0xbf58476d1ce4e5b9
		vector[uint32(h>>20)%uint32(len(vector))] += uint64(n * int(h>>44))
	}
}

func wrapped(vector []uint64) []uint64 {
	for k, x := range vector {
		vector[k] = prime.Wrap(x)
	}
	return vector
}

// solve returns a short product of patterns that has the multiplicities of a
// table. Only the factors that count are compared, and the table has no others.
func (f *Fitter) solve(t table, patterns []*pattern, counts func(*key) bool) (term, bool) {
	t.points = sample(t.points, maxPoints)
	if !covers(patterns, t) {
		return nil, false
	}
	// Varying powers of varying factors are most of the columns, and are seldom needed.
	plain, raised := columnsOf(t, patterns)
	found, ok := f.solveFor(t, plain, counts)
	if !ok && len(raised) > 0 {
		return f.solveFor(t, append(plain, raised...), counts)
	}
	return found, ok
}

// columnsOf returns the unknowns, the cheapest first. Those that raise a varying factor come apart.
func columnsOf(t table, patterns []*pattern) (plain, raised []column) {
	for _, w := range t.weights(3) {
		// A few values of an index are no evidence for a polynomial in it.
		if slices.ContainsFunc(t.axes, func(v int) bool {
			least, most := t.bounds(axisForm(v))
			return 2*w.degrees[v] > most-least
		}) {
			continue
		}
		for _, p := range patterns {
			if c := (column{pattern: p, weight: w, extra: weightCost * w.degree()}); w.degree() == 1 && p.degree == 1 {
				raised = append(raised, c)
			} else if w.degree() <= p.degree {
				plain = append(plain, c)
			}
		}
	}
	cheaper := func(a, b column) int { return a.cost + a.extra - b.cost - b.extra }
	slices.SortStableFunc(plain, cheaper)
	slices.SortStableFunc(raised, cheaper)
	return plain, raised
}

func (f *Fitter) solveFor(t table, columns []column, counts func(*key) bool) (term, bool) {
	rows := min(len(columns)+2*spareRows, maxRows)
	target, equations := make([]uint64, rows), 0
	for at, p := range t.points {
		for k, n := range p.value.powers {
			cell{at, k.id}.addTo(target, n)
			equations++
		}
	}
	var space span
	var basis, others []column
	for _, c := range columns {
		if len(basis) == rows-spareRows || !f.spend(len(t.points)*(2+c.cost/4)+len(basis)*rows/16) {
			break
		} else if !c.fill(t, rows, counts) {
			continue
		}
		if c.vector = space.express(c.vector); c.vector == nil {
			basis = append(basis, c)
		} else {
			others = append(others, c)
		}
	}
	solution := space.express(wrapped(target))
	if solution == nil || count(solution, isNonzero) > maxUsed {
		return nil, false
	}
	for k, c := range others {
		others[k].vector = slices.Concat(c.vector, make([]uint64, len(basis)-len(c.vector)))
	}
	for exchange(basis, others, solution) {
		f.spend(len(others) * len(basis))
	}
	// A solution with as many unknowns as the table has facts would say nothing.
	used := count(solution, isNonzero)
	if needsEvidence := len(t.axes) > 0 && (used > 2 || !f.isFinite(t)); needsEvidence &&
		(!f.singly && used >= max(len(t.points), len(t.keys())/2+1) || 2*used > equations+1) {
		return nil, false
	}
	return termOf(basis, solution)
}

// covers is a quick test: every factor at some points must be in a pattern.
func covers(patterns []*pattern, t table) bool {
	return !slices.ContainsFunc(t.points[:min(len(t.points), 24)], func(p point) bool {
		lacking := p.value.over(unit()).powers
		for _, x := range patterns {
			x.members(p.at, func(member value, _ int) {
				for k := range member.powers {
					delete(lacking, k)
				}
			})
		}
		return len(lacking) > 0
	})
}

// fill computes the column, unless it is zero or undefined at a point.
func (c *column) fill(t table, rows int, counts func(*key) bool) bool {
	c.vector = make([]uint64, rows)
	for at, p := range t.points {
		weight, nonzero := c.weight.at(p.at), true
		defined := c.members(p.at, func(member value, power int) {
			nonzero = nonzero && (member.sign != 0 || weight == 0)
			for k, n := range member.powers {
				if counts(k) {
					cell{at, k.id}.addTo(c.vector, weight*power*n)
				}
			}
		})
		if !defined || !nonzero {
			return false
		}
	}
	wrapped(c.vector)
	return true
}

// length is the cost of a solution. It pays for each pattern once.
func length(basis []column, solution []uint64) (total int) {
	seen := make([]*pattern, 0, 32)
	for k, x := range solution {
		if x == 0 {
			continue
		} else if !slices.Contains(seen, basis[k].pattern) {
			seen, total = append(seen, basis[k].pattern), total+basis[k].cost
		}
		total += basis[k].extra + min(abs(lifted(x)), maxPower+1)
	}
	return total
}

// substitute rewrites the weights v for a basis in which column k has made way
// for one with the weights entering.
func substitute(v []uint64, k int, entering []uint64) {
	if v[k] != 0 {
		ratio := prime.Mul(v[k], prime.Inverse(entering[k]))
		prime.SubMultiple(v, ratio, entering)
		v[k] = ratio
	}
}

// exchange makes the exchange of columns that shortens the solution most, if any does.
func exchange(basis, others []column, solution []uint64) bool {
	least, in, out := length(basis, solution), -1, -1
	trial := make([]uint64, len(solution))
	for c, entering := range others {
		for k, x := range solution {
			if x == 0 || entering.vector[k] == 0 {
				continue
			}
			copy(trial, solution)
			substitute(trial, k, entering.vector)
			leaving := basis[k]
			basis[k] = entering
			if cost := length(basis, trial); cost < least {
				least, in, out = cost, c, k
			}
			basis[k] = leaving
		}
	}
	if in < 0 {
		return false
	}
	entering := others[in].vector
	basis[out], others[in] = others[in], basis[out]
	others[in].vector = make([]uint64, len(basis))
	others[in].vector[out] = 1
	for _, c := range others {
		substitute(c.vector, out, entering)
	}
	substitute(solution, out, entering)
	return true
}

func termOf(basis []column, solution []uint64) (found term, ok bool) {
	for k, x := range solution {
		if x == 0 {
			continue
		} else if abs(lifted(x)) > maxPower {
			return nil, false
		}
		at := slices.IndexFunc(found, func(y factor) bool { return y.pattern == basis[k].pattern })
		if at < 0 {
			at, found = len(found), append(found, factor{pattern: basis[k].pattern})
		}
		found[at].exponent = append(found[at].exponent, multiple{lifted(x), basis[k].weight})
	}
	return found, true
}
