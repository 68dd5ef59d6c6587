package term

import (
	"cmp"
	"context"

	"github.com/tnverify/tnverify/exact"
)

// function says what a node is.
type function byte

const (
	product function = iota
	identity
	sqrt
	exp
	log
	pow
	pi
	sin
	cos
	gamma
)

// Matrix returns the entries of a in another field. What they share is computed once.
func Matrix[T any](ctx context.Context, f exact.Field[T], a *exact.Matrix[Number]) (*exact.Matrix[T], error) {
	m := newImage(f)
	return exact.Map(a, func(x Number) (T, error) {
		value, err := m.of(x)
		return value, cmp.Or(err, ctx.Err())
	})
}

// image takes numbers to another field.
type image[T any] struct {
	field exact.Field[T]
	known map[*node]T
}

func newImage[T any](f exact.Field[T]) *image[T] { return &image[T]{f, map[*node]T{unit: f.One()}} }

func (m *image[T]) of(a Number) (T, error) {
	c, sum := exact.NewCalc(m.field), m.field.Zero()
	for _, s := range a.summands {
		value, err := m.ofNode(s.of)
		if err != nil {
			return value, err
		}
		if s.coefficient.Cmp(one) != 0 {
			value = c.Mul(c.Rat(s.coefficient), value)
		}
		sum = c.Add(sum, value)
	}
	return sum, c.Err()
}

func (m *image[T]) ofNode(n *node) (value T, err error) {
	if value, ok := m.known[n]; ok {
		return value, nil
	}
	if n.function == product {
		value, err = m.ofProduct(n.factors)
	} else {
		value, err = m.ofAtom(n)
	}
	if err == nil {
		m.known[n] = value
	}
	return value, err
}

func (m *image[T]) ofProduct(factors []factor) (T, error) {
	c, value := exact.NewCalc(m.field), m.field.One()
	for _, x := range factors {
		base, err := m.ofNode(x.atom)
		if err != nil {
			return base, err
		}
		value = c.Mul(value, c.Pow(base, x.power))
	}
	return value, c.Err()
}

func (m *image[T]) ofAtom(n *node) (_ T, err error) {
	var x [2]T
	for k, a := range n.arguments {
		if x[k], err = m.of(a); err != nil {
			return x[k], err
		}
	}
	radicals, hasRoots := m.field.(exact.Radicals[T])
	elementary, hasElementary := m.field.(exact.Transcendentals[T])
	special, hasSpecial := m.field.(exact.SpecialFunctions[T])
	switch name := n.function; {
	case name == identity:
		return x[0], nil
	case name == sqrt && hasRoots:
		return radicals.Sqrt(x[0])
	case name == exp && hasElementary:
		return elementary.Exp(x[0])
	case name == log && hasElementary:
		return elementary.Log(x[0])
	case name == pow && hasElementary:
		return elementary.Pow(x[0], x[1])
	case name == pi && hasElementary:
		return elementary.Pi()
	case name == sin && hasSpecial:
		return special.Sin(x[0])
	case name == cos && hasSpecial:
		return special.Cos(x[0])
	case name == gamma && hasSpecial:
		return special.Gamma(x[0])
	}
	return x[0], exact.ErrNotInField
}
