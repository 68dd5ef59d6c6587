// Package term keeps real numbers as the formulas that made them, in a form that shows
// many equalities at no cost, however many functions are involved.
//
// A number is a sum of rational multiples of products, and a product has whole powers of
// atoms. An atom is π, a function of numbers, or a sum that has become a factor, scaled so
// that its first coefficient is 1. Nothing is multiplied out. Each atom and product exists
// once, so the order and grouping of terms and factors are forgotten, and (x - y)² is (y - x)².
//
// Numbers of the same form are equal. Others may be equal too: package formal knows more
// relations, and pays for them.
package term

import (
	"cmp"
	"errors"
	"math/big"
	"slices"
	"strconv"
	"sync"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
)

// ErrTooLong means that the field has used up its room.
var ErrTooLong = errors.New("the formulas are too long to keep")

// Number is an immutable sum, by increasing serial number of its products. The zero value is 0.
type Number struct{ summands []summand }

type summand struct {
	coefficient *big.Rat
	of          *node
}

// node is an atom or a product.
type node struct {
	serial int
	// factors come by increasing serial number. An atom is its own only factor.
	factors   []factor
	function  function
	arguments []Number
}

type factor struct {
	atom  *node
	power int
}

// Field holds the nodes, and takes signs from their enclosures. It encloses each node as it
// is made, so a formula without a value fails as it would in balls.
type Field struct {
	balls *image[ball.Ball]
	mu    sync.Mutex
	nodes map[string]*node
	room  int
}

var (
	// unit is the empty product.
	unit          = &node{}
	one, minusOne = big.NewRat(1, 1), big.NewRat(-1, 1)
)

// NewField returns a field that handles about room terms and factors in all.
func NewField(balls *ball.Field, room int) *Field {
	return &Field{balls: newImage[ball.Ball](balls), nodes: map[string]*node{}, room: room}
}

// Zero returns 0.
func (*Field) Zero() Number { return Number{} }

// One returns 1.
func (*Field) One() Number { return multiple(one, unit) }

// FromRat returns r.
func (*Field) FromRat(r *big.Rat) (Number, error) { return multiple(r, unit), nil }

func multiple(r *big.Rat, of *node) Number {
	if r.Sign() == 0 {
		return Number{}
	}
	return Number{[]summand{{r, of}}}
}

// Rat returns a, if it has no atom.
func (*Field) Rat(a Number) (*big.Rat, bool) {
	switch {
	case len(a.summands) == 0:
		return new(big.Rat), true
	case len(a.summands) == 1 && a.summands[0].of == unit:
		return a.summands[0].coefficient, true
	}
	return nil, false
}

// Is reports whether a has the form of b, or of -b if sign is negative.
func (a Number) Is(sign int, b Number) bool {
	return slices.EqualFunc(a.summands, b.summands, func(s, t summand) bool {
		x, y := s.coefficient, t.coefficient
		return s.of == t.of && x.Sign() == sign*y.Sign() && x.Num().CmpAbs(y.Num()) == 0 && x.Denom().Cmp(y.Denom()) == 0
	})
}

// Add returns a + b.
func (f *Field) Add(a, b Number) (Number, error) {
	sum := merge(a.summands, b.summands, func(s summand) *node { return s.of }, func(s, t summand) (summand, bool) {
		s.coefficient = new(big.Rat).Add(s.coefficient, t.coefficient)
		return s, s.coefficient.Sign() != 0
	})
	// Copying a summand is cheap beside making a node.
	const copiesPerUnit = 16
	f.mu.Lock()
	defer f.mu.Unlock()
	return Number{sum}, f.spend(1 + len(sum)/copiesPerUnit)
}

func (f *Field) spend(units int) error {
	if f.room -= units; f.room < 0 {
		return ErrTooLong
	}
	return nil
}

// merge joins two lists that are sorted by node. Two items of one node become one, or none.
func merge[T any](a, b []T, of func(T) *node, join func(s, t T) (T, bool)) []T {
	all := make([]T, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		switch cmp.Compare(of(a[0]).serial, of(b[0]).serial) {
		case -1:
			all, a = append(all, a[0]), a[1:]
		case 1:
			all, b = append(all, b[0]), b[1:]
		default:
			if joined, kept := join(a[0], b[0]); kept {
				all = append(all, joined)
			}
			a, b = a[1:], b[1:]
		}
	}
	return append(append(all, a...), b...)
}

// Sub returns a - b.
func (f *Field) Sub(a, b Number) (Number, error) { return f.Add(a, b.times(minusOne)) }

func (a Number) times(r *big.Rat) (product Number) {
	for k := 0; k < len(a.summands) && r.Sign() != 0; k++ {
		product.summands = append(product.summands, summand{new(big.Rat).Mul(a.summands[k].coefficient, r), a.summands[k].of})
	}
	return product
}

// Mul returns a·b.
func (f *Field) Mul(a, b Number) (Number, error) {
	if r, ok := f.Rat(a); ok {
		return b.times(r), nil
	}
	if r, ok := f.Rat(b); ok {
		return a.times(r), nil
	}
	s, sErr := f.asProduct(a)
	t, tErr := f.asProduct(b)
	if err := cmp.Or(sErr, tErr); err != nil {
		return a, err
	}
	factors := merge(s.of.factors, t.of.factors, func(x factor) *node { return x.atom }, func(x, y factor) (factor, bool) {
		return factor{x.atom, x.power + y.power}, x.power != -y.power
	})
	return f.product(new(big.Rat).Mul(s.coefficient, t.coefficient), factors)
}

// Quo returns a/b.
func (f *Field) Quo(a, b Number) (Number, error) {
	if zero, err := f.IsZero(b); err != nil || zero {
		return a, cmp.Or(err, exact.ErrDivisionByZero)
	}
	s, err := f.asProduct(b)
	if err != nil {
		return a, err
	}
	factors := slices.Clone(s.of.factors)
	for k := range factors {
		factors[k].power *= -1
	}
	inverse, err := f.product(new(big.Rat).Inv(s.coefficient), factors)
	if err != nil {
		return a, err
	}
	return f.Mul(a, inverse)
}

// asProduct writes a number other than 0 as one summand.
func (f *Field) asProduct(a Number) (summand, error) {
	first := a.summands[0]
	if len(a.summands) == 1 {
		return first, nil
	}
	atom, err := f.atom(identity, a.times(new(big.Rat).Inv(first.coefficient)))
	return summand{first.coefficient, atom}, err
}

func (f *Field) product(coefficient *big.Rat, factors []factor) (Number, error) {
	const mostPower = 1 << 28 // so that a sum of two fits any int
	switch {
	case len(factors) == 0:
		return multiple(coefficient, unit), nil
	case len(factors) == 1 && factors[0].power == 1:
		return multiple(coefficient, factors[0].atom), nil
	}
	var key []byte
	for _, x := range factors {
		if max(x.power, -x.power) > mostPower {
			return Number{}, ErrTooLong
		}
		key = strconv.AppendInt(append(key, '*'), int64(x.atom.serial), 36)
		key = strconv.AppendInt(append(key, '^'), int64(x.power), 36)
	}
	of, err := f.intern(key, len(factors), &node{factors: factors})
	return multiple(coefficient, of), err
}

// atom returns the node of a function at some arguments.
func (f *Field) atom(name function, arguments ...Number) (*node, error) {
	key, size := []byte{byte(name)}, 1
	for _, a := range arguments {
		key, size = append(key, '('), size+len(a.summands)
		for _, s := range a.summands {
			key = s.coefficient.Denom().Append(append(s.coefficient.Num().Append(key, 16), '/'), 16)
			key = append(strconv.AppendInt(append(key, ' '), int64(s.of.serial), 36), '+')
		}
	}
	atom := &node{function: name, arguments: arguments}
	atom.factors = []factor{{atom, 1}}
	return f.intern(key, size, atom)
}

// intern returns the node that has this key, which is the new one if there is none.
func (f *Field) intern(key []byte, size int, fresh *node) (*node, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if known := f.nodes[string(key)]; known != nil {
		return known, f.spend(1)
	}
	if _, err := f.balls.ofNode(fresh); err != nil {
		return unit, err
	}
	f.nodes[string(key)] = fresh
	fresh.serial = len(f.nodes)
	return fresh, f.spend(size)
}
