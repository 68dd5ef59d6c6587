package spectrum

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/exact/ball"
)

// piece names the real part, the imaginary part or the whole of a component.
type piece int

const (
	realPart piece = iota
	imaginaryPart
	whole
)

// prover reports whether that piece of component i of a normalized vector is certainly ±t.
type prover func(i int, which piece, t *big.Rat) (bool, error)

// side returns the range of the vector that holds component i: the right one, or the left one after it.
func (s *vectorFinder) side(i int) (first, end int) {
	if n := s.sample.Cols(); i >= n {
		return n, n + s.sample.Rows()
	}
	return 0, s.sample.Cols()
}

// normalized scales w as [Vectors] promises, and makes sure that it rounds. If apart,
// the left vector gets a sign of its own.
func (s *vectorFinder) normalized(f *ball.Field, w []Complex, apart bool, proves prover) ([]Complex, error) {
	if n := s.sample.Cols(); s.isVague(w[:n]) || s.isVague(w[n:]) {
		return nil, errWide
	}
	for i, z := range w {
		if z.mayBeZero() && !z.isZero() {
			if zero, err := proves(i, whole, new(big.Rat)); !zero || err != nil {
				known := slices.DeleteFunc(slices.Clone(w), Complex.mayBeZero)
				return nil, cmp.Or(err, error(doubt{errComponent, len(w) - len(known)}))
			}
			w[i] = Complex{}
		}
	}
	v, err := s.scaled(f, w, apart)
	for i := 0; i < len(v) && err == nil; i++ {
		if err = s.settlePiece(f, &v[i].Re, i, realPart, proves); err == nil {
			err = s.settlePiece(f, &v[i].Im, i, imaginaryPart, proves)
		}
	}
	return v, err
}

// scaled needs each component to be exactly zero or certainly not.
func (s *vectorFinder) scaled(f *ball.Field, w []Complex, apart bool) ([]Complex, error) {
	c, v, lead := newPlane(f), make([]Complex, len(w)), -1
	for first, end := 0, 0; end < len(w); {
		first, end = s.side(end)
		if lead < 0 || apart {
			lead = first + slices.IndexFunc(w[first:end], func(z Complex) bool { return !z.isZero() })
		}
		for i := first; i < end; i++ {
			if v[i] = (Complex{Re: c.Int(1)}); i != lead {
				v[i] = c.quo(w[i], w[lead])
			}
		}
		norm, err := f.Sqrt(c.squaredNorm(v[first:end]...))
		for i := first; i < end; i++ {
			v[i] = c.quo(v[i], Complex{Re: norm})
		}
		if err := cmp.Or(err, c.Err()); err != nil {
			return nil, err
		}
	}
	return v, nil
}

func (s *vectorFinder) settlePiece(f *ball.Field, x *ball.Ball, i int, which piece, proves prover) error {
	settled := []ball.Ball{*x}
	err := s.settle(f, settled, func(t *big.Rat) (int, error) {
		if certain, err := proves(i, which, t); !certain || err != nil {
			return 0, cmp.Or(err, error(doubt{errComponent, i}))
		}
		return 1, nil
	})
	*x = settled[0]
	return err
}

// isVague reports whether w lacks precision. Small components lose their digits one
// after another, so a likely zero is one that lies far below all the rest.
func (s *vectorFinder) isVague(w []Complex) bool {
	least, noise := math.MaxInt32, math.MinInt32
	for _, z := range w {
		switch size := max(z.Re.Ceiling(), z.Im.Ceiling()); {
		case z.mayBeZero():
			noise = max(noise, size)
		case s.isHopeless(z.Re) || s.isHopeless(z.Im):
			return true
		default:
			least = min(least, size)
		}
	}
	return len(w) > 0 && (least == math.MaxInt32 || noise > least-int(ball.Bits(s.digits())))
}

// bySymmetry proves the zero in the middle of a skew vector. If reversing both rows and
// columns keeps the matrix, reversing the vector of a simple value keeps or negates it.
// That settles symmetric Toeplitz matrices, whose polynomials can be out of reach.
func (s *vectorFinder) bySymmetry(w []Complex) prover {
	return func(i int, which piece, _ *big.Rat) (bool, error) {
		first, end := s.side(i)
		reversed := slices.Clone(w[first:end])
		slices.Reverse(reversed)
		isSkew := !slices.EqualFunc(w[first:end], reversed, Complex.overlaps)
		return which == whole && 2*i == first+end-1 && isSkew && s.isCentrosymmetric(), nil
	}
}

// byPolynomials proves what it can of w, which is vector key[1] of space key[0] at a value.
func (s *vectorFinder) byPolynomials(f *ball.Field, key [2]int, value Complex, w []Complex) prover {
	space := s.spaces[key[0]]
	return func(i int, which piece, t *big.Rat) (bool, error) {
		if which == whole || value.IsReal() && t.Sign() != 0 {
			first, end := s.side(i)
			unless, err := space.Unless(key[1], i, first, end, t)
			if err != nil {
				return false, err
			}
			return isNonzeroAt(f, unless, value)
		}
		if value.IsReal() || t.Sign() != 0 {
			return false, nil
		}
		// The component is a positive multiple of this ratio, which is one of some known roots.
		c := newPlane(f)
		ratio := c.quo(w[i], w[slices.IndexFunc(w, func(z Complex) bool { return !z.isZero() })])
		roots, err := s.ratioRoots(f, key, i)
		return !slices.ContainsFunc(roots, func(z Complex) bool {
			return z.overlaps(ratio) && ![]ball.Ball{realPart: z.Re, imaginaryPart: z.Im}[which].IsZero()
		}), cmp.Or(err, c.Err())
	}
}

func (s *vectorFinder) ratioRoots(f *ball.Field, key [2]int, i int) (roots []Complex, err error) {
	at := [3]int{key[0], key[1], i}
	if s.ratios[at] == nil {
		polynomial, err := s.spaces[key[0]].Ratio(key[1], i)
		if err != nil {
			return nil, err
		}
		if s.ratios[at], err = partsOf(polynomial); err != nil {
			return nil, err
		}
	}
	for _, part := range s.ratios[at] {
		if err := s.solve(f, part); err != nil {
			return nil, err
		}
		roots = append(roots, part.values...)
	}
	return roots, nil
}
