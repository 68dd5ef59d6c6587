package oracle

// Which column of a result answers which true vector.

import (
	"context"
	"math/big"
	"slices"
)

// columns returns the column of the result that answers each true one, and grades its values.
func (g *vectorGrader) columns(ctx context.Context, got *Vectors, k float64) ([]int, error) {
	if got.Values != nil {
		return g.columnsByValue(ctx, got, k)
	}
	columns := make([]int, g.want.V.Cols())
	for j := range columns {
		columns[j] = j
	}
	if g.want.Values == nil || g.want.U != nil {
		return columns, nil
	}
	// Each space takes the nearest columns that are left.
	for first := 0; first < len(columns) && ctx.Err() == nil; {
		group, sines := g.group(first), map[int]*big.Float{}
		space := g.span(g.want.V, first, group.Dimension)
		for _, j := range columns[first:] {
			if sines[j] = big.NewFloat(2); isDirection(got.V, j) {
				x := g.column(got.V, j)
				sines[j] = g.Quo(g.square(g.reject(x, space)), g.square(x)).Mid()
			}
		}
		slices.SortStableFunc(columns[first:], func(a, b int) int { return sines[a].Cmp(sines[b]) })
		first += group.Multiplicity
	}
	return columns, ctx.Err()
}

func (g *vectorGrader) columnsByValue(ctx context.Context, got *Vectors, k float64) ([]int, error) {
	values, err := newGrader(Spectrum, got.Values, g.want.Values, k)
	if err != nil {
		return nil, err
	}
	gots, wants := flatten(got.Values), flatten(g.want.Values)
	columns, err := values.match(ctx, gots, wants)
	if err != nil {
		return nil, err
	}
	// Values within K of each other do not say which vector is which.
	side, truth := got.V, g.want.V
	if side == nil {
		side, truth = got.U, g.want.U
	}
	spaces := make([][]point, 0, len(wants))
	for len(spaces) < len(wants) {
		group := g.group(len(spaces))
		space := g.span(truth, group.First, group.Dimension)
		spaces = append(spaces, slices.Repeat([][]point{space}, group.Multiplicity)...)
	}
	columns = rematch(columns, func(w, j int) bool {
		return ctx.Err() == nil && measure(gots[j], wants[w]).verdict(g.k) != Fail &&
			(wants[w].isZero() || isDirection(side, j) && g.sine(g.column(side, j), spaces[w]).verdict(g.k) != Fail)
	})
	for w, j := range columns {
		e := Entry{Of: "value", Row: j, Got: gots[j], Want: wants[w], span: measure(gots[j], wants[w])}
		g.entries = append(g.entries, e)
	}
	return columns, ctx.Err()
}

// rematch returns a permutation in which every partner fits, or else the given one. It tries the given partner first.
func rematch(partners []int, fits func(w, partner int) bool) []int {
	n := len(partners)
	m, choice := newMatching(n), func(w, step int) int { return partners[(w+step)%n] }
	for w := range n {
		if !m.augment(w, make([]bool, n), choice, fits) {
			return partners
		}
	}
	return m.partner
}
