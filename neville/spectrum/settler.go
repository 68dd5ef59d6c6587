package spectrum

import (
	"errors"
	"math/big"

	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/neville/spectrum/internal/charpoly"
)

// settler settles the real values of successive attempts at one problem.
type settler struct {
	zeroProver
	// accuracy is the relative accuracy that the next attempt should aim at.
	accuracy, attempts int
	// polynomial has the eigenvalues, or the squared singular values, as its roots.
	polynomial charpoly.Exact
}

func (p *problem) newSettler() *settler {
	// With this margin, about one call in a thousand has a value too near a tie.
	accuracy := int(ball.Bits(p.digits())) + p.orderBits() + 12
	return &settler{zeroProver: zeroProver{problem: p, answers: map[int]bool{}}, accuracy: accuracy}
}

// aim returns the relative accuracy for an attempt with f.
func (s *settler) aim(f *ball.Field) int {
	if s.isLast(f) {
		return int(f.Precision())
	}
	return min(s.accuracy, int(f.Precision()))
}

// finish is [problem.settle], for values that it returns.
func (s *settler) finish(f *ball.Field, values []ball.Ball) ([]ball.Ball, error) {
	s.pinZeros(values)
	count := s.multiplicity
	// A second attempt is cheaper than algebra, and settles most near misses.
	if s.attempts++; !s.affordsAlgebra(f) || s.attempts == 1 && !s.isLast(f) {
		count = noneKnown
	}
	err := s.settle(f, values, count)
	switch {
	case errors.Is(err, errTie):
		s.accuracy = 2 * int(f.Precision())
	case errors.Is(err, errZero):
		err = s.zeroDoubt(f, err)
	}
	if err != nil {
		return nil, err
	}
	return values, nil
}

func (s *settler) multiplicity(t *big.Rat) (_ int, err error) {
	if s.polynomial == nil {
		if s.polynomial, err = s.characteristic(); err != nil {
			return 0, err
		}
	}
	if s.singular {
		t = new(big.Rat).Mul(t, t)
	}
	return s.polynomial.Multiplicity(t)
}

// characteristic returns the polynomial of the matrix, or of its Gram matrix if
// singular values are asked for. The entries must be exact.
func (p *problem) characteristic() (_ charpoly.Exact, err error) {
	m := p.matrix
	if p.isBD {
		m, err = m.exact.expand()
	}
	if err == nil && p.singular {
		m.exact, err = m.exact.gram()
	}
	if err != nil {
		return nil, err
	}
	return m.exact.characteristic()
}
