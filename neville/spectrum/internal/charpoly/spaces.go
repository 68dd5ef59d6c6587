package charpoly

// Eigenvectors, exactly, as polynomials in the eigenvalue.
//
// Let s have each eigenvalue of A once, and Q(x) = (s(x) - s(A))/(x - A), which Horner's
// rule gives. For b in the null space of s(A), (x - A)·Q(x)·b = s(x)·b. So at a root λ,
// Q(λ)·b is an eigenvector or zero: Q(λ) is s′(λ) times the projector on the eigenspace.
// Elimination on these vectors leaves a basis. If A is symmetric and b runs over the
// unit vectors, it is Cholesky's method on an orthogonal projector, and the basis is
// orthogonal.
//
// The work is done modulo a factor g of s, for all its roots at once. Where a pivot
// vanishes at only some of them, its GCD with g splits g, and each part starts again.

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/neville"
)

// Space is a basis of the eigenspace of every root of one factor.
type Space interface {
	// Factor has simple roots, and its power is their algebraic multiplicity.
	Factor() Factor
	Dimension() int
	// Enclose returns the polynomial of each component of vector k.
	Enclose(f *ball.Field, k int) ([][]ball.Ball, error)
	// Unless returns the factor of the roots at which component i of vector k is not
	// ±t, once the components from first up to end have norm 1. Unless t is zero, it
	// says nothing of a root that is not real.
	Unless(k, i, first, end int, t *big.Rat) (Exact, error)
	// Ratio returns a polynomial whose roots are the values of component i of vector k,
	// divided by its first nonzero one.
	Ratio(k, i int) (Exact, error)
}

// vector has a polynomial for each component.
type vector[T any] [][]T

type space[T any] struct {
	ring  *Ring[T]
	g     []T
	power int
	basis []vector[T]
	// known keeps the answers of Unless and Ratio, which every root asks for.
	known map[string]Exact
}

// projector gives the vectors Q(x)·b.
type projector[T any] struct {
	*calc[T]
	s     []T
	order int
	apply func([]T) []T
	// starts has the b as rows. If it is nil, they are the unit vectors.
	starts  *exact.Matrix[T]
	columns map[int]vector[T]
}

// Eigenspaces returns the spaces of all the eigenvalues of a.
func (r *Ring[T]) Eigenspaces(a *exact.Matrix[T], symmetric bool) ([]Space, error) {
	q, factors, err := r.projector(a)
	if err != nil {
		return nil, err
	}
	if !symmetric && len(q.s) <= a.Rows() {
		images := exact.Build(a.Rows(), a.Rows(), func(int, int) T { return r.Field.Zero() })
		for j := range a.Rows() {
			_, image := q.horner(q.unit(j))
			copy(images.Row(j), image)
		}
		if err := q.failure(); err != nil {
			return nil, err
		}
		null, err := neville.Nullspace(r.ctx, r.Field, images.Transpose())
		if err != nil {
			return nil, err
		}
		q.starts = null.Transpose()
	}
	var all []Space
	for _, factor := range factors {
		for _, s := range q.spaces(factor.Base.(polynomial[T]).coefficients, factor.Power) {
			all = append(all, s)
		}
	}
	return all, q.failure()
}

// SingularSpaces returns the spaces of the squared singular values of a. Each vector is
// a right singular vector followed by its left one, at scales of their own.
func (r *Ring[T]) SingularSpaces(a *exact.Matrix[T]) (all []Space, err error) {
	tall, wide, isWide := a, a.Transpose(), a.Rows() < a.Cols()
	if isWide {
		tall, wide = wide, tall
	}
	gram, err := r.Gram(wide)
	if err != nil {
		return nil, err
	}
	q, factors, err := r.projector(gram)
	if err != nil {
		return nil, err
	}
	pair := func(s *space[T], partner func(k int) vector[T]) {
		for k, short := range s.basis {
			if s.basis[k] = slices.Concat(short, partner(k)); isWide {
				s.basis[k] = slices.Concat(s.basis[k][len(short):], short)
			}
		}
		all = append(all, s)
	}
	x := []T{q.Int(0), q.Int(1)}
	for _, factor := range factors {
		g := factor.Base.(polynomial[T]).coefficients
		if q.IsZero(g[0]) {
			// At zero, the partners are eigenvectors of the other Gram matrix.
			other := projector[T]{q.calc, q.s, tall.Rows(), func(v []T) []T { return q.times(tall, q.times(wide, v)) }, nil, nil}
			shorts, longs := q.spaces(x, factor.Power), other.spaces(x, factor.Power)
			if err := q.failure(); err != nil {
				return nil, err
			}
			pair(shorts[0], func(k int) vector[T] { return longs[0].basis[k] })
			g = g[1:]
		}
		for _, s := range q.spaces(g, factor.Power) {
			pair(s, func(k int) vector[T] {
				long := make(vector[T], tall.Rows())
				for i := range long {
					for j, component := range s.basis[k] {
						long[i] = q.polys.AddProduct(long[i], tall.Row(i)[j:j+1], component)
					}
				}
				return long
			})
		}
	}
	return all, q.failure()
}

func (r *Ring[T]) projector(a *exact.Matrix[T]) (*projector[T], []Factor, error) {
	characteristic, err := r.Characteristic(a)
	if err != nil {
		return nil, nil, err
	}
	factors, err := characteristic.SquareFree()
	c := r.calc()
	q := &projector[T]{calc: c, s: []T{c.Int(1)}, order: a.Rows(), apply: func(v []T) []T { return c.times(a, v) }}
	for _, factor := range factors {
		q.s = c.polys.Product(q.s, factor.Base.(polynomial[T]).coefficients)
	}
	return q, factors, err
}

// times returns a·v.
func (c *calc[T]) times(a *exact.Matrix[T], v []T) []T {
	product := slices.Repeat([]T{c.Int(0)}, a.Rows())
	for i := 0; i < len(product) && c.failure() == nil; i++ {
		for j, entry := range a.Row(i) {
			if r, rational := c.ring.Field.Rat(entry); !rational || r.Sign() != 0 {
				product[i] = c.Add(product[i], c.Mul(entry, v[j]))
			}
		}
	}
	return product
}

func (q *projector[T]) unit(j int) []T {
	b := slices.Repeat([]T{q.Int(0)}, q.order)
	b[j] = q.Int(1)
	return b
}

// horner returns Q(x)·b and s(A)·b.
func (q *projector[T]) horner(b []T) (w vector[T], image []T) {
	w, image = make(vector[T], len(b)), b
	for k := len(q.s) - 2; k >= 0; k-- {
		for i := range w {
			w[i] = append(w[i], image[i])
		}
		image = q.polys.AddTerm(q.apply(image), q.s[k], 0, b)
	}
	for i := range w {
		slices.Reverse(w[i])
		w[i] = q.polys.Trim(w[i])
	}
	return w, image
}

// column returns Q(x)·b for the j-th b, or nil after the last.
func (q *projector[T]) column(j int) vector[T] {
	if q.columns == nil {
		q.columns = map[int]vector[T]{}
	}
	switch {
	case q.columns[j] != nil:
	case q.starts == nil && j < q.order:
		q.columns[j], _ = q.horner(q.unit(j))
	case q.starts != nil && j < q.starts.Rows():
		q.columns[j], _ = q.horner(q.starts.Row(j))
	}
	return q.columns[j]
}

// spaces returns up to power independent eigenvectors for each root of g.
func (q *projector[T]) spaces(g []T, power int) []*space[T] {
	if len(g) < 2 {
		return nil
	}
	s := &space[T]{ring: q.ring, g: g, power: power, known: map[string]Exact{}}
	for j := 0; len(s.basis) < power && q.failure() == nil && q.column(j) != nil; j++ {
		w := slices.Clone(q.column(j))
		for i := range w {
			w[i] = q.polys.Modulo(g, w[i], nil, nil)
		}
		for _, b := range s.basis {
			multiple := q.polys.Subtract(nil, w[b.lead()])
			for i := range w {
				w[i] = q.polys.Modulo(g, w[i], multiple, b[i])
			}
		}
		if w.lead() < 0 {
			continue
		}
		if common := q.gcd(g, w[w.lead()]); len(common) > 1 {
			return slices.Concat(q.spaces(common, power), q.spaces(q.without(g, common), power))
		}
		if len(s.basis)+1 < power { // it will be a pivot
			inverse := q.polys.Inverse(w[w.lead()], g)
			for i := range w {
				w[i] = q.polys.Modulo(g, nil, inverse, w[i])
			}
		}
		s.basis = append(s.basis, w)
	}
	return []*space[T]{s}
}

// lead returns the index of the first nonzero component, or -1.
func (w vector[T]) lead() int { return slices.IndexFunc(w, func(p []T) bool { return len(p) > 0 }) }

func (s *space[T]) Factor() Factor { return Factor{polynomial[T]{s.ring, s.g}, s.power} }

func (s *space[T]) Dimension() int { return len(s.basis) }

func (s *space[T]) Enclose(f *ball.Field, k int) (components [][]ball.Ball, err error) {
	components = make([][]ball.Ball, len(s.basis[k]))
	for i := 0; i < len(components) && err == nil; i++ {
		components[i], err = polynomial[T]{s.ring, s.basis[k][i]}.Enclose(f)
	}
	return components, err
}

func (s *space[T]) Unless(k, i, first, end int, t *big.Rat) (Exact, error) {
	c, w, key := s.ring.calc(), s.basis[k], fmt.Sprint("unless", k, i, t)
	if s.known[key] == nil {
		difference := w[i]
		if t.Sign() != 0 {
			var norm []T
			for _, component := range w[first:end] {
				norm = c.polys.Modulo(s.g, norm, component, component)
			}
			scaled := c.polys.Product([]T{c.Neg(c.Pow(c.Rat(t), 2))}, norm)
			difference = c.polys.Modulo(s.g, scaled, w[i], w[i])
		}
		s.known[key] = polynomial[T]{s.ring, c.without(s.g, difference)}
	}
	return s.known[key], c.failure()
}

// Ratio is the characteristic polynomial of multiplying by the ratio, modulo g.
func (s *space[T]) Ratio(k, i int) (_ Exact, err error) {
	c, w, key := s.ring.calc(), s.basis[k], fmt.Sprint("ratio", k, i)
	if s.known[key] == nil {
		degree, row := len(s.g)-1, c.polys.Modulo(s.g, nil, c.polys.Inverse(w[w.lead()], s.g), w[i])
		multiply := exact.Build(degree, degree, func(int, int) T { return c.Int(0) })
		for power := range degree {
			copy(multiply.Row(power), row)
			row = c.polys.Modulo(s.g, nil, []T{c.Int(0), c.Int(1)}, row)
		}
		if err = c.failure(); err == nil {
			s.known[key], err = s.ring.Characteristic(multiply)
		}
	}
	return s.known[key], err
}
