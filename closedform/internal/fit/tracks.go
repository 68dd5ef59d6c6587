package fit

import (
	"maps"
	"slices"
	"strings"
)

// At one point, the factors of a shape are a set of subscripts with multiplicities.
// A product over a range shows as a row of them in some direction d. The difference
// of the multiplicities along d leaves only the two ends of such a row, and of each
// single factor. An end moves linearly with the point, so following it to the
// neighbouring points gives its track. The tracks that most points agree with
// become patterns: alone, and in pairs as the ends of a product.

const (
	maxDirections = 4
	maxTracks     = 28
	maxStarts     = 6
	maxVoters     = 60
	// maxStep is the most that a subscript changes from one point or member to the next.
	maxStep = 4
	// maxTrials bounds the tracks that are tried through one end.
	maxTrials = 400
	// maxNodeOffset keeps out the likes of t(i - 4·j + 12), which fit only a narrow table.
	maxNodeOffset = 6
)

// cloud gives subscripts their multiplicities.
type cloud map[subscripts]int

func (c cloud) sorted() []subscripts {
	return slices.SortedFunc(maps.Keys(c), func(a, b subscripts) int { return slices.Compare(a[:], b[:]) })
}

// size returns the largest subscript and the sum of all, without their signs.
func (s subscripts) size() (largest, sum int) {
	for _, x := range s {
		largest, sum = max(largest, abs(int(x))), sum+abs(int(x))
	}
	return largest, sum
}

// byShapes returns the factors that shapes explain, and what is left of the table.
func (f *Fitter) byShapes(t table) (found term, rest table) {
	tried := map[*key]int{}
	for shapes := f.shapesOf(t); len(shapes) > 0 && len(t.axes) > 0 && f.spend(40*len(t.points)); {
		s := shapes[0]
		shapes = shapes[1:]
		// A factor has many readings, and the first two shapes to fail speak for the others.
		if len(s.readings) < 2 || !slices.ContainsFunc(sortedKeys(s.readings), func(k *key) bool {
			tried[k]++
			return tried[k] <= 2
		}) {
			continue
		}
		if part, ok := f.byShape(s, t); ok {
			// Dividing also settles the members that degenerate to other shapes, like t + 0·h.
			found, t = append(found, part...), t.over(part)
			shapes = f.shapesOf(t)
		}
	}
	return found, t
}

func (f *Fitter) byShape(s *shape, t table) (term, bool) {
	f.complete(s)
	gammas := f.gammasOf(s, t)
	counts := func(k *key) bool { return s.readings[k] != nil || gammas[k] != subscripts{} }
	if t = t.only(counts).reduced(); len(t.axes) == 0 {
		return nil, false
	}
	search := newTracker(s, t)
	search.singly = f.singly
	var patterns []*pattern
	var singles []track
	for _, d := range search.directions() {
		ends := search.ends(d)
		if !f.spend(search.work) {
			return nil, false
		}
		search.work = 0
		for _, l := range ends {
			singles = append(singles, l, l.shifted(-1, d))
		}
		for _, r := range rows(ends, d) {
			if least, _ := t.bounds(r.length); least >= 0 {
				p := s.orient(f.runOf(&s.family, r.first, d, r.length), r.first, d)
				// A run is best begun at t + 0·h, although that member does not count here.
				if first := f.member(&s.family,
					r.first.at(t.points[search.starts[0]].at)); !slices.ContainsFunc(sortedKeys(first.powers), s.fits) {
					p.cost -= 2
				}
				patterns = append(patterns, p)
			}
		}
	}
	for k, l := range singles {
		if slices.Index(singles, l) == k {
			patterns = append(patterns, s.orient(f.single(&s.family, l), l, subscripts{}))
			for _, gamma := range sortedKeys(gammas) {
				patterns = append(patterns, f.gammaPatterns(s, gamma, gammas[gamma], l)...)
			}
		}
	}
	// A member that no point has is of this shape all the same.
	return f.solve(t, patterns, func(k *key) bool { return counts(k) || s.fits(k) })
}

// fits reports whether a factor is as large as the members that do not degenerate.
func (s *shape) fits(k *key) bool {
	return len(k.vars) > 0 && s.variables(k) == s.width && (len(k.terms) >= len(s.monomials) || s.divided)
}

// variables counts those of a factor that are not bases.
func (s *shape) variables(k *key) int {
	return count(k.vars, func(name string) bool { return !slices.Contains(s.bases, name) })
}

// orient says whether the members of a pattern may be negated. One like x - i·h
// is best left with its fixed coefficient positive.
func (s *shape) orient(p *pattern, l track, step subscripts) *pattern {
	for m := range s.monomials {
		coefficient := l.form(s.slot(m))
		p.oriented = p.oriented || !coefficient.isConstant() || step[s.slot(m)] != 0
		p.negatable = p.negatable || coefficient.constant < 0 && len(s.monomials[m]) > 0 ||
			slices.Min(coefficient.weights[:]) < 0
	}
	p.negatable = p.negatable || !p.oriented && l.origin[s.slot(0)] < 0
	return p
}

type row struct {
	first  track
	length form
}

// rows returns those between two ends, and those one member longer or shorter. A
// single factor may hide an end, and so may a member that degenerates.
func rows(ends []track, d subscripts) (all []row) {
	for _, first := range ends {
		for _, end := range ends {
			n, ok := distance(first, end, d)
			for _, shifts := range [][2]int{{0, 0}, {-1, 1}, {1, -1}, {0, 1}, {0, -1}, {-1, 0}} {
				if r := (row{first.shifted(shifts[0], d), n.shifted(shifts[1])}); ok && !n.isConstant() &&
					!slices.Contains(all, r) {
					all = append(all, r)
				}
			}
		}
	}
	return all
}

// distance returns the n with end = first + n·d.
func distance(first, end track, d subscripts) (n form, ok bool) {
	slot := slices.IndexFunc(d[:], func(x int32) bool { return x != 0 })
	if slot < 0 {
		return n, false
	}
	n = end.form(slot).plus(-1, first.form(slot))
	for v := range n.weights {
		n.weights[v] /= int(d[slot])
	}
	n.constant /= int(d[slot])
	return n, first.plus(n, d) == end
}

// gammasOf returns the factors gamma(z) for which z + 1 has a shape, with the subscripts of z + 1.
func (f *Fitter) gammasOf(s *shape, t table) map[*key]subscripts {
	gammas := map[*key]subscripts{}
	for k := range t.keys() {
		if len(k.terms) != 1 || len(k.vars) != 1 || !strings.HasPrefix(strings.ToLower(k.vars[0]), "gamma(") ||
			nodesIn(k.vars[0]) != nil || s.nodes > 0 || len(s.monomials[0]) > 0 {
			continue
		}
		z := f.polynomialOf(f.parse(k.vars[0]).Args[0])
		for _, readings := range s.readings {
			if gap, ok := f.integer(f.calc.Sub(s.compute(readings[0]), z)); ok {
				gammas[k] = readings[0].plus(1-gap, subscripts{1})
			}
		}
	}
	return gammas
}

// gammaPatterns returns gamma(z + m) and gamma(z + m + 1), if the track is that of
// z + m. They are gamma(z) times a run of members, or over one.
func (f *Fitter) gammaPatterns(s *shape, gamma *key, next subscripts, l track) (patterns []*pattern) {
	d := subscripts{1}
	z := track{origin: next.plus(-1, d)}
	m, ok := distance(z, l, d)
	for k := 0; k < 2 && ok; k++ {
		n := m.shifted(k)
		argument := f.single(&s.family, z.plus(n, d))
		patterns = append(patterns, &pattern{
			cost: argument.cost + 2, compound: true,
			write: func(w writer, _ bool) part {
				return part{text: gamma.vars[0][:len("gamma(")] + argument.write(w, false).text + ")"}
			},
			members: func(at position, emit func(value, int)) bool {
				emit(value{1, map[*key]int{gamma: 1}}, 1)
				for k, end := min(n.at(at), 0), n.at(at); k < max(end, 0); k++ {
					emit(f.member(&s.family, z.origin.plus(k, d)), sign(end))
				}
				return true
			},
		})
	}
	return patterns
}

// tracker follows the factors of one shape through a table.
type tracker struct {
	table
	numbers map[position]int
	clouds  []cloud
	nodes   int
	// singly is that of the [Fitter].
	singly bool
	// Tracks are followed from the points starts, and judged by the points voters.
	starts, voters []int
	// work is that done since it was last counted.
	work int
}

func newTracker(s *shape, t table) *tracker {
	r := &tracker{table: t, numbers: t.numbers(), nodes: s.nodes}
	var inner []int
	for at, p := range t.points {
		c := cloud{}
		for k, power := range p.value.powers {
			for _, reading := range s.readings[k] {
				c[reading] = power
			}
		}
		if r.clouds = append(r.clouds, c); len(c) == 0 {
			continue
		}
		r.voters = append(r.voters, at)
		// On an edge, products are empty and factors coincide.
		if !slices.ContainsFunc(t.axes, func(v int) bool { return r.near(at, v, 1) < 0 || r.near(at, v, -1) < 0 }) {
			inner = append(inner, at)
		}
	}
	if len(inner) >= maxStarts {
		r.voters = inner
	}
	r.voters = sample(r.voters, maxVoters)
	r.starts = slices.SortedStableFunc(slices.Values(r.voters), func(a, b int) int {
		return len(r.clouds[b]) - len(r.clouds[a])
	})
	r.starts = append(r.starts[:1], sample(r.starts[1:(len(r.starts)+2)/2], maxStarts-1)...)
	return r
}

// near returns the number of the point so far from another along an axis, or -1.
func (r *tracker) near(at, axis, by int) int {
	if number, ok := r.numbers[r.points[at].at.moved(axis, by)]; ok {
		return number
	}
	return -1
}

// directions returns the steps by which three factors are most often in a row; or else 0.
func (r *tracker) directions() []subscripts {
	rows := cloud{}
	for _, at := range r.starts {
		c := r.clouds[at]
		members := c.sorted()
		for k, a := range members {
			for _, b := range members[k+1:] {
				d := b.plus(-1, a)
				if largest, _ := d.size(); largest <= maxStep && c[a]*c[b] > 0 && c[a]*c[b.plus(1, d)] > 0 {
					rows[d]++
				}
			}
		}
	}
	all := rows.sorted()
	slices.SortStableFunc(all, func(a, b subscripts) int { return rows[b] - rows[a] })
	if len(all) == 0 || r.singly {
		return []subscripts{{}}
	}
	return all[:min(len(all), maxDirections)]
}

// ends returns the best tracks of the places where the multiplicity changes along d.
func (r *tracker) ends(d subscripts) []track {
	change := func(at int, s subscripts) int {
		if r.work += 4; d == (subscripts{}) {
			return sign(r.clouds[at][s])
		}
		return sign(r.clouds[at][s] - r.clouds[at][s.plus(-1, d)])
	}
	changes := func(at int) []subscripts {
		c := cloud{}
		for s := range r.clouds[at] {
			c[s], c[s.plus(1, d)] = 1, 1
		}
		return slices.DeleteFunc(c.sorted(), func(s subscripts) bool { return change(at, s) == 0 })
	}
	votes := map[track]int{}
	var best []track
	for _, start := range r.starts {
		for _, l := range r.tracksFrom(start, changes, change) {
			if _, seen := votes[l]; seen || !r.singly && slices.ContainsFunc(l.origin[:r.nodes], func(n int32) bool {
				return abs(int(n)) > maxNodeOffset
			}) {
				continue
			}
			hits, wanted := 0, change(start, l.at(r.points[start].at))
			for k, at := range r.voters {
				if change(at, l.at(r.points[at].at)) == wanted {
					hits++
				} else if k > 2*hits+3 {
					break
				}
			}
			if votes[l] = 0; 2*hits >= len(r.voters) {
				best, votes[l] = append(best, l), hits<<10-l.cost()
			}
		}
	}
	slices.SortStableFunc(best, func(a, b track) int { return votes[b] - votes[a] })
	return best[:min(len(best), maxTracks)]
}

// tracksFrom returns the tracks through the changes at a point that meet a like
// change at its neighbours along each axis.
func (r *tracker) tracksFrom(start int, changes func(int) []subscripts,
	change func(int, subscripts) int) (all []track) {
	var sides [MaxIndices]int
	var beside [MaxIndices][]subscripts
	for _, v := range r.axes {
		for _, side := range []int{-1, 1} {
			if next := r.near(start, v, side); next >= 0 {
				sides[v], beside[v] = side, changes(next)
			}
		}
	}
	for _, s := range changes(start) {
		tracks := []track{{origin: s}}
		for _, v := range r.axes {
			var steps []subscripts
			for _, next := range beside[v] {
				r.work++
				step := subscripts{}.plus(sides[v], next.plus(-1, s))
				agrees := func(by int) bool {
					at := r.near(start, v, by*sides[v])
					return at < 0 || change(at, s.plus(by*sides[v], step)) == change(start, s)
				}
				if largest, _ := step.size(); (largest <= maxStep || r.singly) && agrees(1) && (agrees(-1) || agrees(2)) {
					steps = append(steps, step)
				}
			}
			slices.SortStableFunc(steps, func(a, b subscripts) int { _, x := a.size(); _, y := b.size(); return x - y })
			var longer []track
			for _, step := range steps {
				for _, l := range tracks[:min(len(tracks), maxTrials/len(steps))] {
					longer = append(longer, l.plus(axisForm(v).shifted(-r.points[start].at[v]), step))
				}
			}
			tracks = longer
		}
		all, r.work = append(all, tracks...), r.work+8*len(tracks)
	}
	return all
}
