// Package cells finds a rational point in every region that the zeros of some
// polynomials cut real space into, by an open cylindrical decomposition.
//
// Take squarefree, pairwise coprime polynomials in a variable v and some others.
// Their projection is their leading coefficients, discriminants and pairwise
// resultants in v, with the polynomials that lack v. Over a connected set on
// which no projected polynomial vanishes, the real roots in v keep their number,
// stay apart and move continuously. So each band between neighbouring roots is
// connected, and meets the line above any one point of that set. A region is
// open, hence not inside the zeros of the projection, hence contains a band. By
// induction on the variables, one point in each gap of each such line is enough.
package cells

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/poly"
	"github.com/tnverify/tnverify/internal/upoly"
)

// ErrTooMany means that the decomposition is too large to compute.
var ErrTooMany = errors.New("too many cells")

// Sample returns at least one point in every connected component of the set
// where all of polys are defined and nonzero, and no point outside that set. The
// simplest points come first. With one variable there is exactly one point in
// each interval. If one of polys is identically zero, there are no points.
//
// It fails with [ErrTooMany] if there would be more than maxPoints points, or if
// the projection grows too large.
func Sample(ctx context.Context, f *poly.Field, polys []poly.Frac, vars []string, maxPoints int) ([]map[string]*big.Rat, error) {
	for _, p := range polys {
		if f.Degree(p, "") < 0 {
			return nil, nil
		}
		for _, name := range f.Vars(p) {
			if !slices.Contains(vars, name) {
				return nil, fmt.Errorf("%s is not among the variables to sample", name)
			}
		}
	}
	vars = slices.Compact(slices.Sorted(slices.Values(vars)))
	s := sampler{ctx: ctx, field: f, maxPoints: maxPoints}
	levels, err := s.project(polys, vars)
	if err == nil {
		err = s.lift(levels, map[string]*big.Rat{})
	}
	if _, limited := errors.AsType[*exact.LimitError](err); limited {
		return nil, fmt.Errorf("%w: %w", ErrTooMany, err)
	} else if err != nil {
		return nil, err
	}
	return simplestFirst(s.points, vars), nil
}

type sampler struct {
	ctx       context.Context
	field     *poly.Field
	maxPoints int
	points    []map[string]*big.Rat
}

// lift extends a point through the remaining levels in every way.
func (s *sampler) lift(levels []level, point map[string]*big.Rat) error {
	if len(levels) == 0 {
		if len(s.points) >= s.maxPoints {
			return ErrTooMany
		}
		s.points = append(s.points, maps.Clone(point))
		return s.ctx.Err()
	}
	var walls [][]*big.Rat
	for _, coefs := range levels[0].walls {
		values := make([]*big.Rat, len(coefs))
		for k, c := range coefs {
			var err error
			if values[k], err = s.field.Eval(c, point); err != nil {
				return err
			}
		}
		walls = append(walls, values)
	}
	values, err := upoly.Gaps(s.ctx, walls)
	if err != nil {
		return err
	}
	for _, value := range values {
		point[levels[0].name] = value
		if err := s.lift(levels[1:], point); err != nil {
			return err
		}
	}
	return nil
}

// simplestFirst orders points by their denominators, then their numerators, then
// their number of minus signs.
func simplestFirst(points []map[string]*big.Rat, vars []string) []map[string]*big.Rat {
	type ranked struct {
		point      map[string]*big.Rat
		dens, nums *big.Int
		negatives  int
	}
	all := make([]ranked, len(points))
	for k, point := range points {
		r := ranked{point: point, dens: new(big.Int), nums: new(big.Int)}
		for _, name := range vars {
			r.dens.Add(r.dens, point[name].Denom())
			r.nums.Add(r.nums, new(big.Int).Abs(point[name].Num()))
			if point[name].Sign() < 0 {
				r.negatives++
			}
		}
		all[k] = r
	}
	slices.SortStableFunc(all, func(a, b ranked) int {
		return cmp.Or(a.dens.Cmp(b.dens), a.nums.Cmp(b.nums), cmp.Compare(a.negatives, b.negatives))
	})
	for k, r := range all {
		points[k] = r.point
	}
	return points
}
