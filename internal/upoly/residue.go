package upoly

import "math/big"

// Modulo returns the polynomials modulo any integer, with coefficients of least size.
// It tells spend of products before they are computed.
func Modulo(modulus *big.Int, spend func(products int)) Ring[*big.Int] {
	return Ring[*big.Int]{residues{modulus, spend}}
}

type residues struct {
	modulus *big.Int
	spend   func(int)
}

func (m residues) Int(n int) *big.Int { return big.NewInt(int64(n)) }

func (m residues) Mul(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }

func (m residues) Reciprocal(a *big.Int) *big.Int { return new(big.Int).ModInverse(a, m.modulus) }

func (m residues) AddMultiple(p []*big.Int, a *big.Int, q []*big.Int) {
	for k, x := range q {
		product := m.Mul(a, x)
		p[k] = product.Add(product, p[k])
	}
}

func (m residues) Trim(p []*big.Int) []*big.Int {
	for k, a := range p {
		p[k] = Balanced(a, m.modulus)
	}
	return trim(p, func(a *big.Int) bool { return a.Sign() == 0 })
}

func (m residues) Spend(products int) bool {
	m.spend(products)
	return true
}

// Balanced returns the residue of n that has least size.
func Balanced(n, modulus *big.Int) *big.Int {
	residue := new(big.Int).Mod(n, modulus)
	if below := new(big.Int).Sub(residue, modulus); below.CmpAbs(residue) < 0 {
		return below
	}
	return residue
}
