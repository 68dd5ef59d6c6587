package spectrum

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/ball"
	"github.com/tnverify/tnverify/internal/progress"
	"github.com/tnverify/tnverify/neville/spectrum/internal/charpoly"
)

// Vectors is a spectrum with its vectors. Every component rounds as the values do,
// each part to its own digits, and a zero is exactly zero.
type Vectors struct {
	Values []Complex
	// V has the eigenvector, or the right singular vector, of value k in column k. Each
	// has 2-norm 1, and its first nonzero component is real and positive.
	V *exact.Matrix[Complex]
	// U has the left singular vectors, so that A = U·diag(Values)·Vᵀ. For a zero value
	// the first nonzero component is positive. It is nil for eigenvectors.
	U *exact.Matrix[Complex]
	// Repeats lists the values that occur more than once.
	Repeats []Repeat
}

// Repeat is a repeated value. Its first Dimension columns are a basis of its vectors,
// which is orthonormal for singular vectors and for a symmetric matrix. A defective
// eigenvalue has fewer than Multiplicity; its other columns repeat the last of them.
type Repeat struct{ First, Multiplicity, Dimension int }

// Eigenvectors is [Eigenvalues] with the right eigenvectors. A repeated value needs exact
// entries, but for the zeros of a large symmetric matrix. So does a zero component that
// their pattern does not force.
func Eigenvectors(ctx context.Context, src Source, opts Options) (*Vectors, error) {
	return findVectors(ctx, src, opts, false)
}

// SingularVectors is [SingularValues] with min(m, n) vectors on each side. It needs
// exact entries where [Eigenvectors] does, and for a zero value of a small matrix.
func SingularVectors(ctx context.Context, src Source, opts Options) (*Vectors, error) {
	return findVectors(ctx, src, opts, true)
}

// The doubts that exact algebra can end.
const (
	errRepeat    undecided = "two values may be equal, or a singular value zero, which changes the vectors"
	errComponent undecided = "a component of a vector may be exactly zero, or half way between two roundings"
)

// vectorFinder keeps what one attempt leaves for the next.
type vectorFinder struct {
	// problem has the entries. The values come from given, which may be their BD.
	*problem
	given  *problem
	doubts int
	// values are those of the last attempt, if they were simple.
	values []Complex
	// eliminates means that no Hessenberg form is sought, and reducible that the zeros give blocks.
	eliminates, reducible bool
	spaces                []charpoly.Space
	// ratios has the roots that ratioRoots has found at the present precision.
	ratios map[[3]int][]*part
}

func findVectors(ctx context.Context, src Source, opts Options, singular bool) (*Vectors, error) {
	given, err := newProblem(ctx, src, opts, singular)
	if err != nil {
		return nil, err
	}
	p, err := given.expanded()
	if err != nil {
		return nil, err
	}
	return refine(p, (&vectorFinder{problem: p, given: given}).attempt)
}

// valuesFor returns the values, as sharp as f unless discs will give the vectors.
func (s *vectorFinder) valuesFor(f *ball.Field) ([]Complex, error) {
	if s.values != nil && s.spaces == nil && s.diagonalizes(f) {
		return s.values, nil
	}
	if s.singular {
		return onRealLine(s.given.sharpened(f).singularValues())
	}
	return s.given.sharpened(f).eigenvalues()
}

func (s *vectorFinder) attempt(f *ball.Field) (found *Vectors, err error) {
	values, err := s.valuesFor(f)
	if err != nil {
		return nil, err
	}
	if s.spaces == nil || s.exact == nil {
		found, err = s.inBalls(f, values)
		if errors.Is(err, errRepeat) || errors.Is(err, errComponent) {
			s.doubts++
		}
		// A second attempt is cheaper than algebra, and settles most near misses.
		if !errors.Is(err, exact.ErrPrecision) || !s.affordsAlgebra(f) || s.doubts < 2 && !s.isLast(f) {
			return found, err
		}
		spaces, err := s.exact.spaces(s.singular)
		if err != nil {
			return nil, err
		}
		s.spaces = spaces
		if values, err = s.valuesFor(f); err != nil {
			return nil, err
		}
	}
	return s.byAlgebra(f, values)
}

// byAlgebra evaluates the exact vectors.
func (s *vectorFinder) byAlgebra(f *ball.Field, values []Complex) (*Vectors, error) {
	var repeats []Repeat
	s.ratios = map[[3]int][]*part{}
	enclosed := map[[2]int][][]ball.Ball{}
	found, err := s.assemble(f, values, func(c plane, k int, value Complex) ([]Complex, prover, error) {
		index, err := s.spaceOf(f, value)
		if err != nil {
			return nil, nil, err
		}
		// The copies of a value all overlap. So if no more enclosures do, they are its copies.
		space, first := s.spaces[index], slices.IndexFunc(values, values[k].overlaps)
		others := slices.DeleteFunc(slices.Clone(values[first:]), values[k].overlaps)
		repeat := Repeat{first, space.Factor().Power, space.Dimension()}
		if end := first + repeat.Multiplicity; end > len(values) || !slices.Equal(others, values[end:]) {
			return nil, nil, errRepeat
		}
		if k == first && repeat.Multiplicity > 1 {
			repeats = slices.Insert(repeats, 0, repeat)
		}
		key := [2]int{index, min(k-first, repeat.Dimension-1)}
		if enclosed[key] == nil {
			if enclosed[key], err = space.Enclose(f, key[1]); err != nil {
				return nil, nil, err
			}
		}
		w := make([]Complex, len(enclosed[key]))
		for i := range w {
			w[i] = c.at(value, enclosed[key][i])
		}
		return w, s.byPolynomials(f, key, value, w), nil
	})
	if err == nil {
		found.Repeats = repeats
	}
	return found, err
}

// spaceOf returns the index of the only space whose factor may vanish at a value.
func (s *vectorFinder) spaceOf(f *ball.Field, value Complex) (int, error) {
	found := -1
	for index, space := range s.spaces {
		switch nonzero, err := isNonzeroAt(f, space.Factor().Base, value); {
		case err != nil || !nonzero && found >= 0:
			return 0, cmp.Or(err, error(errWide))
		case !nonzero:
			found = index
		}
	}
	return found, nil
}

func isNonzeroAt(f *ball.Field, polynomial charpoly.Exact, z Complex) (bool, error) {
	coefficients, err := polynomial.Enclose(f)
	c := newPlane(f)
	return !c.at(z, coefficients).mayBeZero(), cmp.Or(err, c.Err())
}

// vectorOf returns the vector of value k at any scale, with a left singular vector after
// the right one. A singular value comes squared.
type vectorOf func(c plane, k int, value Complex) ([]Complex, prover, error)

func (s *vectorFinder) assemble(f *ball.Field, values []Complex, vector vectorOf) (*Vectors, error) {
	columns, c := make([][]Complex, len(values)), newPlane(f)
	roots, err := s.rootsOf(f, values)
	if err != nil {
		return nil, err
	}
	task := progress.Begin(s.ctx, "rounding the vectors", len(values))
	defer task.End()
	// The smallest values come last, and are the likeliest to fail.
	for k, value := range slices.Backward(roots) {
		task.Step()
		w, proves, err := vector(c, k, value)
		if err = cmp.Or(s.ctx.Err(), err, c.Err()); err == nil {
			columns[k], err = s.normalized(f, w, s.singular && value.isZero(), proves)
		}
		if err != nil {
			return nil, err
		}
	}
	n := s.sample.Cols()
	found := &Vectors{Values: values, V: exact.Build(n, len(values), func(i, k int) Complex { return columns[k][i] })}
	if s.singular {
		found.U = exact.Build(s.sample.Rows(), len(values), func(i, k int) Complex { return columns[k][n+i] })
	}
	return found, nil
}
