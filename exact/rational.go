package exact

import (
	"fmt"
	"math/big"

	"github.com/tnverify/tnverify/internal/fraction"
)

// Rationals is the field Q, on *big.Rat.
type Rationals struct{}

// Q is the field of rational numbers, typed so that calls infer their element type.
var Q Field[*big.Rat] = Rationals{}

// Zero returns 0.
func (Rationals) Zero() *big.Rat { return new(big.Rat) }

// One returns 1.
func (Rationals) One() *big.Rat { return big.NewRat(1, 1) }

// FromRat returns r itself.
func (Rationals) FromRat(r *big.Rat) (*big.Rat, error) { return r, nil }

// Rat returns a itself.
func (Rationals) Rat(a *big.Rat) (*big.Rat, bool) { return a, true }

// Add returns a + b.
func (Rationals) Add(a, b *big.Rat) (*big.Rat, error) { return fraction.Add(a, b), nil }

// Sub returns a - b.
func (Rationals) Sub(a, b *big.Rat) (*big.Rat, error) { return fraction.Sub(a, b), nil }

// Mul returns a·b.
func (Rationals) Mul(a, b *big.Rat) (*big.Rat, error) { return fraction.Mul(a, b), nil }

// Quo returns a/b.
func (Rationals) Quo(a, b *big.Rat) (*big.Rat, error) {
	if b.Sign() == 0 {
		return nil, ErrDivisionByZero
	}
	return fraction.Quo(a, b), nil
}

// IsZero reports whether a is 0.
func (Rationals) IsZero(a *big.Rat) (bool, error) { return a.Sign() == 0, nil }

// Sign returns the sign of a.
func (Rationals) Sign(a *big.Rat) (int, error) { return a.Sign(), nil }

// Format writes an integer or a fraction in lowest terms.
func (Rationals) Format(a *big.Rat) string { return a.RatString() }

// Sqrt returns the root of a perfect square.
func (Rationals) Sqrt(a *big.Rat) (*big.Rat, error) {
	if a.Sign() < 0 {
		return nil, fmt.Errorf("square root of a negative number: %w", ErrDomain)
	}
	root := new(big.Rat).SetFrac(new(big.Int).Sqrt(a.Num()), new(big.Int).Sqrt(a.Denom()))
	if new(big.Rat).Mul(root, root).Cmp(a) != 0 {
		return nil, fmt.Errorf("irrational square root: %w", ErrNotInField)
	}
	return root, nil
}
