package spectrum

import (
	"math"
	"slices"

	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/neville"
)

// Algebra proves what no enclosure can about the entries of a matrix. An answer of true
// is trusted; false means only that nothing is known. It is asked when the enclosures
// suggest the answer, so it may be slow where that is false.
type Algebra interface {
	// Equal reports whether entry (i, j) is entry (k, l) times sign, which is 1 or -1.
	Equal(i, j, sign, k, l int) bool
	// RankAtMost reports whether the submatrix on these rows and columns has at most that rank.
	RankAtMost(rows, cols []int, rank int) bool
}

// block is the Algebra of a principal submatrix.
type block struct {
	whole Algebra
	lines []int
}

func (b block) Equal(i, j, sign, k, l int) bool {
	return b.whole.Equal(b.lines[i], b.lines[j], sign, b.lines[k], b.lines[l])
}

func (b block) RankAtMost(rows, cols []int, rank int) bool {
	inWhole := func(some []int) (lines []int) {
		for _, k := range some {
			lines = append(lines, b.lines[k])
		}
		return lines
	}
	return b.whole.RankAtMost(inWhole(rows), inWhole(cols), rank)
}

// symmetricProduct is the Algebra of the product of a BD, which is symmetric if the BD is.
type symmetricProduct struct{}

func (symmetricProduct) Equal(i, j, sign, k, l int) bool   { return sign > 0 && i == l && j == k }
func (symmetricProduct) RankAtMost(_, _ []int, _ int) bool { return false }

// mirrors reports whether each entry is certainly sign times the one at its image.
func (p *problem) mirrors(sign int, image func(i, j int) (k, l int)) bool {
	everywhere := func(holds func(i, j, k, l int) bool) bool {
		for i := range p.sample.Rows() {
			for j := range p.sample.Cols() {
				if k, l := image(i, j); !holds(i, j, k, l) {
					return false
				}
			}
		}
		return true
	}
	return p.algebra != nil && everywhere(func(i, j, k, l int) bool {
		other := p.sample.At(k, l)
		if sign < 0 {
			other = other.Neg()
		}
		return p.sample.At(i, j).Overlaps(other)
	}) && everywhere(func(i, j, k, l int) bool { return p.algebra.Equal(i, j, sign, k, l) })
}

// isSymmetric reports whether Aᵀ is certainly sign·A.
func (p *problem) isSymmetric(sign int) bool {
	return p.sample.Rows() == p.sample.Cols() && p.mirrors(sign, func(i, j int) (int, int) { return j, i })
}

// isCentrosymmetric reports whether reversing the rows and the columns certainly changes nothing.
func (p *problem) isCentrosymmetric() bool {
	return p.mirrors(1, func(i, j int) (int, int) { return p.sample.Rows() - 1 - i, p.sample.Cols() - 1 - j })
}

// zeroProver finds the zeros that the rank accounts for.
type zeroProver struct {
	*problem
	// answers has what the algebra has said of each rank.
	answers     map[int]bool
	doubts      int
	hasFullRank bool
}

// pinZeros replaces the enclosures of zero by zero, if the rank leaves as many zeros.
func (z *zeroProver) pinZeros(values []ball.Ball) {
	if rank, isClear := apparentRank(values); isClear && z.hasRankAtMost(rank) {
		for k, value := range values {
			if _, err := value.Sign(); err != nil {
				values[k] = ball.Ball{}
			}
		}
	}
}

// apparentRank counts the values that are certainly not zero. That is clearly the rank if the
// others lie further below them than they do below each other. Values that fade away one after
// another only lack precision.
func apparentRank(values []ball.Ball) (rank int, isClear bool) {
	var sizes []int
	noise := math.MinInt32
	for _, value := range values {
		if sign, err := value.Sign(); err != nil {
			noise = max(noise, value.Ceiling())
		} else if sign != 0 {
			sizes = append(sizes, value.Ceiling())
		}
	}
	slices.Sort(sizes)
	const margin = 48
	widest := 0
	for k := 1; k < len(sizes); k++ {
		widest = max(widest, sizes[k]-sizes[k-1])
	}
	return len(sizes), noise > math.MinInt32 && (len(sizes) == 0 || sizes[0]-noise > widest+margin)
}

func (z *zeroProver) hasRankAtMost(rank int) bool {
	if _, asked := z.answers[rank]; !asked && z.algebra != nil && !z.isBD {
		rows, cols := z.sample.Rows(), z.sample.Cols()
		// A skew matrix has an even rank.
		z.answers[rank] = rank == rows-1 && rank%2 == 0 && z.isSymmetric(-1) || z.algebra.RankAtMost(upTo(rows), upTo(cols), rank)
	}
	return z.answers[rank]
}

// zeroDoubt returns errWide in place of a doubt about zero that might be given up, if elimination
// shows a full rank. It does so at a low precision for a triangular or a banded matrix, whose
// least value can be tiny.
func (z *zeroProver) zeroDoubt(f *ball.Field, d error) error {
	rows, cols := z.sample.Rows(), z.sample.Cols()
	isSparse := z.sample.At(rows-1, 0).IsZero() || z.sample.At(0, cols-1).IsZero()
	if z.doubts++; isSparse && !z.isBD && !z.hasFullRank && z.doubts > 2 && z.isDear(2*f.Precision()) {
		if a, err := z.enclose(f); err == nil {
			rank, err := neville.Rank(z.ctx, f, a)
			z.hasFullRank = err == nil && rank == min(rows, cols)
		}
	}
	if z.hasFullRank {
		return errWide
	}
	return d
}

func upTo(n int) []int {
	lines := make([]int, n)
	for k := range lines {
		lines[k] = k
	}
	return lines
}

// bySkewSymmetry returns the eigenvalues ±σi of a skew matrix, whose singular values σ come in pairs.
func (p problem) bySkewSymmetry() ([]Complex, error) {
	p.singular = true
	sizes, err := p.byReflections()
	if err != nil {
		return nil, err
	}
	values := make([]Complex, len(sizes))
	for k := range len(sizes) / 2 {
		values[k].Im, values[len(sizes)-1-k].Im = sizes[2*k], sizes[2*k].Neg()
	}
	return values, nil
}
