package positive

import (
	"context"
	"math/big"

	"github.com/tnverify/tnverify/internal/progress"
)

// grid is a BD being reduced, or a transposed view of one. With L_i and U_i acting
// on rows i-1 and i, it stands for C_0·C_1··· D ···R_1·R_0, where column k gives
// C_k = ···L_{k+2}·L_{k+1} and row k gives R_k = U_{k+1}·U_{k+2}···.
//
// The reductions are those of P. Koev, SIAM J. Matrix Anal. Appl. 27 (2005).
type grid[T any] struct {
	arithmetic[T]
	entries          []T
	rows, cols       int
	rowStep, colStep int
}

func (g grid[T]) at(i, j int) *T { return &g.entries[i*g.rowStep+j*g.colStep] }

func (g grid[T]) transposed() grid[T] {
	return grid[T]{g.arithmetic, g.entries, g.cols, g.rows, g.colStep, g.rowStep}
}

// Upper bounds on the units of each kind of step.
const (
	unitsPerStep     = 12 // one pass of the loop in push or merge
	unitsPerRemoval  = 16 // the rest of removing one entry: 7 in rotation, 6 in push, 1 in merge
	unitsPerDiagonal = 10 // 4 to form q and e, 6 in an inertia count
)

// units bounds the effect of all the roundings on any value, for a BD with at
// most size rows and columns. Each entry is loaded, for one unit, and removed at
// most once, by a push and a merge that have at most size steps between them.
func units(rows, cols int) float64 {
	size := float64(max(rows, cols))
	return float64(rows)*float64(cols)*(1+unitsPerRemoval+unitsPerStep*size) + unitsPerDiagonal*size
}

// bulge is a factor J_j(x, y) on its way through the product, with room to work.
type bulge[T any] struct {
	x, y, next, t, one T
}

// push multiplies the product on the right by b, moves b through the upper
// factors and D, and sets z to the multiplier of the L_j that comes out. Rows
// above first must be zero from column j-1 on.
func (g grid[T]) push(b *bulge[T], first, j int, z *T) {
	y, next := &b.y, &b.next
	for k := first; k <= j && k < g.rows; k++ {
		// U_{j-1}(a)·U_j(u)·U_{j+1}(c)·J(x, y) = J(x, y')·U_{j-1}(ay')·U_j(u/(yy'))·U_{j+1}(cy)
		// with y' = y + ux. Units: 2 for y', counted twice; 3, 4 and 1 for the others.
		if j+1 < g.cols {
			g.mul(g.at(k, j+1), g.at(k, j+1), y)
		}
		if u := g.at(k, j); k < j && !g.isZero(u) {
			g.mul(&b.t, u, &b.x)
			g.add(next, y, &b.t)
			g.mul(&b.t, y, next)
			g.quo(u, u, &b.t)
			y, next = next, y
		}
		if k < j-1 {
			g.mul(g.at(k, j-1), g.at(k, j-1), y)
		}
	}
	// diag(c, d)·J(x, y) = L(dx/(cy))·diag(cy, d/y). Units: 3, 1 and 1, and 1 for row j above.
	if j <= g.rows {
		g.mul(g.at(j-1, j-1), g.at(j-1, j-1), y)
	}
	if j < g.rows {
		d := g.at(j, j)
		g.mul(&b.t, d, &b.x)
		g.quo(z, &b.t, g.at(j-1, j-1))
		g.quo(d, d, y)
	}
}

// merge multiplies the lower factors on the right by L_j(z), which changes
// columns j-1 and j only. It overwrites z and the scratch numbers.
func (g grid[T]) merge(j int, z *T, scratch *[2]T) {
	sum, ratio := &scratch[0], &scratch[1]
	for i := j; i < g.rows && !g.isZero(z); i++ {
		// L_i(p)·L_{i+1}(q)·L_i(z) = L_{i+1}(qz/s)·L_i(s)·L_{i+1}(qp/s) with s = p + z.
		// Units: 3, 1 and 3.
		p := g.at(i, j-1)
		g.add(sum, p, z)
		if i+1 < g.rows {
			q := g.at(i+1, j)
			g.quo(ratio, q, sum)
			g.mul(z, z, ratio)
			g.mul(q, p, ratio)
		}
		// Swapping leaves each big.Float with a mantissa of its own.
		*p, *sum = *sum, *p
	}
}

// rotation turns L(x) into J(x/c, c) with c = √(1 + x²), its product with an
// orthogonal matrix. Units: 2 for c, counted twice, and 3 for x/c.
func (g grid[T]) rotation(b *bulge[T]) {
	g.mul(&b.t, &b.x, &b.x)
	g.add(&b.t, &b.t, &b.one)
	g.sqrt(&b.y, &b.t)
	g.quo(&b.x, &b.x, &b.y)
}

// clearColumn zeroes column k from the bottom up to row top. Each entry is then
// the leftmost factor of the product, or commutes with all that is left of it. A
// similarity moves it to the right end. If orthogonal, a rotation turns it into
// an upper factor instead, which is the same as a bulge right of the transpose.
func (g grid[T]) clearColumn(ctx context.Context, b *bulge[T], k, top int, orthogonal bool) error {
	target := g
	if orthogonal {
		target = g.transposed()
	}
	// A merge changes nothing that a later push reads, so it can run beside them.
	merges := startMerges(target, (g.rows-k)*(g.cols-k))
	defer merges.wait()
	for j := g.rows - 1; j >= top; j-- {
		entry := g.at(j, k)
		if g.isZero(entry) {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		var zero T
		b.x, *entry = *entry, zero
		if orthogonal {
			g.rotation(b)
		} else {
			g.scale(&b.y, &b.one, 0)
		}
		target.push(b, k, j, merges.multiplier(j))
		merges.submit(ctx, j)
	}
	return ctx.Err()
}

// reduce returns a qd array whose values are the eigenvalues of a square grid,
// or if orthogonal the squared singular values of a square or tall one.
func (g grid[T]) reduce(ctx context.Context, orthogonal bool) (qd[T], error) {
	b := new(bulge[T])
	g.load(&b.one, big.NewFloat(1))
	task := progress.Begin(ctx, "reducing the BD", g.cols)
	defer task.End()
	for k := range g.cols {
		task.Step()
		top := k + 2
		if orthogonal {
			top = k + 1
		}
		if err := g.clearColumn(ctx, b, k, top, orthogonal); err != nil {
			return qd[T]{}, err
		}
		if err := g.transposed().clearColumn(ctx, b, k, k+2, orthogonal); err != nil {
			return qd[T]{}, err
		}
	}
	a := qd[T]{g.arithmetic, make([]T, g.cols), make([]T, g.cols)}
	for k := range g.cols {
		// What is left is a tridiagonal L·D·U, or a bidiagonal D·U whose Gram
		// matrix is Uᵀ·D²·U.
		g.scale(&a.q[k], g.at(k, k), 0)
		lower := g
		if orthogonal {
			g.mul(&a.q[k], &a.q[k], &a.q[k])
			lower = g.transposed()
		}
		if k+1 < g.cols {
			g.mul(&a.e[k], &a.q[k], lower.at(k+1, k))
			g.mul(&a.e[k], &a.e[k], g.at(k, k+1))
		}
	}
	return a, nil
}
