package eigenvector

import (
	"context"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/float64impl/wide"
	"github.com/tnverify/tnverify/internal/progress"
)

// A reduction is the BD of a tridiagonal T = S⁻¹·A·S, and the factors of S.
type reduction struct {
	*arithmetic
	bd      array
	factors []factor
}

// A factor is the identity with x at (row, col), next to the diagonal.
type factor struct {
	row, col int
	x        sum
}

// An array holds a square BD. Its transpose shares its entries.
type array [][]*big.Float

func (a array) transpose() array {
	t := make(array, len(a))
	for j := range t {
		for _, row := range a {
			t[j] = append(t[j], row[j])
		}
	}
	return t
}

// reduce takes the steps that package float64impl takes for eigenvalues.
func reduce(ctx context.Context, c *arithmetic, bd *wide.Matrix) (*reduction, error) {
	n, _ := bd.Dims()
	r := &reduction{arithmetic: c, bd: make(array, n)}
	for i := range n {
		for _, x := range bd.Row(i) {
			r.bd[i] = append(r.bd[i], c.number().Set(x.Big()))
		}
	}
	transposed := r.bd.transpose()
	task := progress.Begin(ctx, "reducing the BD", n-2)
	defer task.End()
	for i := range n - 2 {
		task.Step()
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for j := n - 1; j > i+1; j-- {
			if x := r.moveAcross(r.bd, j, i); x != nil {
				r.factors = append(r.factors, factor{j, j - 1, single(x)})
			}
		}
		for j := n - 1; j > i+1; j-- {
			if x := r.moveAcross(transposed, j, i); x != nil {
				r.factors = append(r.factors, factor{j - 1, j, single(x.Neg(x))})
			}
		}
	}
	return r, nil
}

// moveAcross takes the factor E_j(x) at (j, i) off the left of the matrix and
// multiplies it in on the right. It returns x, or nil if x is zero.
func (r *reduction) moveAcross(a array, j, i int) *big.Float {
	if a[j][i].Sign() == 0 {
		return nil
	}
	x := r.number().Set(a[j][i])
	a[j][i].SetInt64(0)
	y, both := r.number().Set(one), r.number()
	for _, row := range a[i:j] {
		if j+1 < len(a) {
			r.scale(row[j+1], y)
		}
		both.Set(y)
		r.addProduct(y, row[j], x)
		r.scale(both, y)
		row[j].Quo(row[j], both)
		r.scale(row[j-1], y)
	}
	if j+1 < len(a) {
		r.scale(a[j][j+1], y)
	}
	z := r.quo(r.mul(x, a[j][j]), a[j-1][j-1])
	a[j][j].Quo(a[j][j], y)
	old, ratio := r.number(), r.number()
	for k := j; z.Sign() != 0; k++ {
		r.addInto(a[k][j-1], old.Set(a[k][j-1]), z)
		if k+1 == len(a) {
			break
		}
		ratio.Quo(a[k+1][j], a[k][j-1])
		a[k+1][j].Mul(old, ratio)
		r.scale(z, ratio)
	}
	return x
}

// carryBack replaces v by S·v.
func (r *reduction) carryBack(v []sum) {
	for _, f := range slices.Backward(r.factors) {
		r.accumulate(&v[f.row], f.x, v[f.col])
	}
}

// blocks returns the diagonal blocks of T, split where both multipliers are zero.
func (r *reduction) blocks() []*tridiagonal {
	var blocks []*tridiagonal
	t := &tridiagonal{arithmetic: r.arithmetic}
	for i, row := range r.bd {
		below, above := r.number(), r.number()
		if i+1 < len(row) {
			below.Mul(row[i], r.bd[i+1][i])
			above.Mul(row[i], row[i+1])
		}
		t.d = append(t.d, row[i])
		t.e = append(t.e, r.quo(r.mul(below, above), row[i]))
		t.below, t.above = append(t.below, below), append(t.above, above)
		if below.Sign() == 0 && above.Sign() == 0 {
			blocks = append(blocks, t)
			t = &tridiagonal{arithmetic: r.arithmetic, offset: i + 1}
		}
	}
	return blocks
}
