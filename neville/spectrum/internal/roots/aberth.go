package roots

import (
	"context"
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/internal/progress"
)

// search moves points towards the roots of a polynomial by Aberth's iteration. No
// enclosure rests on its accuracy. Magnitudes are held as logarithms to base 2.
type search struct {
	ctx          context.Context
	prec         uint
	coefficients []*big.Float
	// doubt is the uncertainty of each coefficient, from its radius and from rounding.
	doubt  []float64
	points []*point
	// reach is about how far from each point there must be a root.
	reach []float64
	// resting marks the points at which the polynomial cannot be told from zero.
	resting []bool
}

// newSearch starts from the given points, if there is one for each root. The
// first and the last coefficient must not be zero.
func newSearch(ctx context.Context, prec uint, coefficients []ball.Ball, points []*point) *search {
	n := len(coefficients) - 1
	s := &search{ctx: ctx, prec: prec, points: points, reach: make([]float64, n), resting: make([]bool, n)}
	sizes := make([]float64, n+1)
	for k, c := range coefficients {
		s.coefficients = append(s.coefficients, c.Mid())
		s.doubt = append(s.doubt, max(size(c.Radius()), size(c.Mid())-float64(prec)))
		sizes[k] = max(size(c.Mid()), s.doubt[k])
	}
	if len(points) != n {
		s.points, _ = onCircles(newPoint(prec), sizes)
	}
	for _, z := range s.points {
		z.setPrec(prec)
	}
	return s
}

// onCircles returns points around a centre at the distances that the roots are
// likely to have, and the largest of those. They are the slopes of the upper convex
// hull of the sizes of the Taylor coefficients: the Newton polygon.
func onCircles(centre *point, sizes []float64) (points []*point, radius float64) {
	for from := 0; from < len(sizes)-1; {
		to := from
		radius = math.Inf(1)
		for k := from + 1; k < len(sizes); k++ {
			if slope := (sizes[from] - sizes[k]) / float64(k-from); slope <= radius {
				to, radius = k, slope
			}
		}
		whole, fraction := math.Modf(radius)
		for k := range to - from {
			// The odd angle breaks the symmetry that would keep real points real.
			angle := 2*math.Pi*float64(k)/float64(to-from) + 0.7 + float64(from)
			offset := join(cmplx.Rect(math.Exp2(fraction), angle), int(whole))
			points = append(points, newPoint(centre.re.Prec()).add(centre, offset))
		}
		from = to
	}
	return points, radius
}

// run iterates until every point rests, or for as long as that should take.
func (s *search) run() error {
	const sweepsPerRestart = 8
	task := progress.Begin(s.ctx, "approaching the roots", 0)
	defer task.End()
	for sweep := 1; sweep <= 100+20*len(s.points) && slices.Contains(s.resting, false); sweep++ {
		for i := range s.points {
			if err := s.ctx.Err(); err != nil {
				return err
			}
			if !s.resting[i] {
				s.step(i)
			}
		}
		if task.Step(); sweep%sweepsPerRestart == 0 {
			for _, cluster := range s.clusters() {
				s.restart(cluster)
			}
		}
	}
	return s.ctx.Err()
}

// taylor returns the first count Taylor coefficients at z.
func (s *search) taylor(z *point, count int) []*point {
	terms := make([]*point, count)
	for k := range terms {
		terms[k] = newPoint(s.prec)
	}
	product, scratch := newPoint(s.prec), newPoint(s.prec)
	for i := len(s.coefficients) - 1; i >= 0 && s.ctx.Err() == nil; i-- {
		for k := count - 1; k > 0; k-- {
			terms[k].add(product.mul(terms[k], z, scratch), terms[k-1])
		}
		product.mul(terms[0], z, scratch)
		terms[0].re.Add(&product.re, s.coefficients[i])
		terms[0].im.Set(&product.im)
	}
	return terms
}

// noise returns the uncertainty of the polynomial's value at z.
func (s *search) noise(z *point) float64 {
	worst := s.doubt[0]
	if !z.isZero() {
		c, exp := z.split()
		modulus := math.Log2(cmplx.Abs(c)) + float64(exp)
		for k, doubt := range s.doubt {
			worst = max(worst, doubt+float64(k)*modulus)
		}
	}
	return worst + math.Log2(float64(len(s.doubt))) + 3
}

// step moves point i by N/(1 - δ), where N is Newton's correction and
// δ = Σ N/(zᵢ - zⱼ) repels it from the others. δ needs few digits.
func (s *search) step(i int) {
	z := s.points[i]
	terms := s.taylor(z, 2)
	if s.resting[i] = terms[0].size() <= s.noise(z); s.resting[i] || terms[1].isZero() {
		s.reach[i] = math.Inf(-1)
		return
	}
	newton := quotient(terms[0], terms[1])
	s.reach[i] = newton.size() + math.Log2(float64(len(s.points)))
	top, topExp := newton.split()
	var delta complex128
	gap := newPoint(64)
	for _, other := range s.points {
		if !gap.sub(z, other).isZero() {
			const farInsideRange = 200
			bottom, exp := gap.split()
			delta += top / bottom * complex(math.Ldexp(1, min(topExp-exp, farInsideRange)), 0)
		}
	}
	switch {
	case cmplx.Abs(delta) < 0.5:
		// N + N·δ/(1 - δ) keeps all the digits of N.
		newton.add(newton, join(top*delta/(1-delta), topExp))
	case cmplx.Abs(1-delta) > 0x1p-40:
		newton = join(top/(1-delta), topExp)
	}
	z.sub(z, newton)
}

// clusters returns the groups of points, not all resting, that are within reach of
// one another.
func (s *search) clusters() (all [][]int) {
	gap, seen := newPoint(64), make([]bool, len(s.points))
	for first := range s.points {
		if seen[first] || s.resting[first] {
			continue
		}
		cluster := []int{first}
		seen[first] = true
		for k := 0; k < len(cluster); k++ {
			i := cluster[k]
			for j, other := range s.points {
				if !seen[j] && gap.sub(s.points[i], other).size() <= max(s.reach[i], s.reach[j])+2 {
					cluster, seen[j] = append(cluster, j), true
				}
			}
		}
		if len(cluster) > 1 {
			all = append(all, cluster)
		}
	}
	return all
}

// restart puts m points down afresh, if their roots are much closer together than
// they are. The iteration would gain only a bit or so in each sweep, but the
// (m-1)th derivative has a simple root there, which Newton's method finds quickly.
func (s *search) restart(cluster []int) {
	m, centre, gap := len(cluster), newPoint(s.prec), newPoint(64)
	count := join(complex(float64(m), 0), 0)
	spread := math.Inf(-1)
	for _, i := range cluster {
		centre.add(centre, s.points[i])
		spread = max(spread, gap.sub(s.points[i], s.points[cluster[0]]).size())
	}
	centre = quotient(centre, count)
	terms := s.taylor(centre, m+1)
	for last := spread + 2; !terms[m].isZero() && !terms[m-1].isZero(); terms = s.taylor(centre, m+1) {
		correction := quotient(quotient(terms[m-1], terms[m]), count)
		if correction.size() >= last-1 || correction.size() < spread-2*float64(s.prec) {
			break
		}
		last = correction.size()
		centre.sub(centre, correction)
	}
	if terms[m].isZero() {
		return
	}
	sizes := make([]float64, m+1)
	for k, term := range terms {
		sizes[k] = term.size()
	}
	sizes[0] = max(sizes[0], s.noise(centre))
	if points, radius := onCircles(centre, sizes); radius < spread-4 {
		for k, i := range cluster {
			s.points[i], s.reach[i], s.resting[i] = points[k], radius, false
		}
	}
}
