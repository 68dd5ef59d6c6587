package diagonal

import (
	"math"
	"math/big"
	"math/bits"

	"gonum.org/v1/gonum/mat"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/internal/dense"
)

// shifted returns z·2^k, rounded down.
func shifted(z *big.Int, k int) *big.Int {
	if k < 0 {
		return new(big.Int).Rsh(z, uint(-k))
	}
	return new(big.Int).Lsh(z, uint(k))
}

func shiftedAll(a *dense.Matrix, k int) *dense.Matrix {
	return exact.Build(a.Rows(), a.Cols(), func(i, j int) *big.Int { return shifted(a.At(i, j), k) })
}

// toFloat returns about z/2^exp.
func toFloat(z *big.Int, exp int) (x float64) {
	words := z.Bits()
	for k := max(len(words)-1-64/bits.UintSize, 0); k < len(words); k++ {
		x += math.Ldexp(float64(words[k]), k*bits.UintSize-exp)
	}
	return x * float64(z.Sign())
}

func toFloats(a *dense.Matrix, exp int) *mat.Dense {
	m := mat.NewDense(a.Rows(), a.Cols(), nil)
	m.Apply(func(i, j int, _ float64) float64 { return toFloat(a.At(i, j), exp) }, m)
	return m
}

// toInt returns x·2^exp, rounded towards zero.
func toInt(x float64, exp int) *big.Int {
	const mantissaBits = 53
	fraction, own := math.Frexp(math.Abs(x))
	z := shifted(big.NewInt(int64(fraction*(1<<mantissaBits))), exp+own-mantissaBits)
	if x < 0 {
		z.Neg(z)
	}
	return z
}
