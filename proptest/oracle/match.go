package oracle

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// pairSpectra pairs computed values with true ones, which come largest first.
func (g grader) pairSpectra(ctx context.Context, got, want []Value) ([]Entry, error) {
	if g.layout != Spectrum {
		return []Entry{g.pairExtremes(got, want)}, nil
	}
	partners, err := g.match(ctx, got, want)
	if err != nil {
		return nil, err
	}
	entries := make([]Entry, len(want))
	for w, partner := range partners {
		entries[w] = Entry{Row: partner, Got: got[partner], Want: want[w]}
	}
	return entries, nil
}

// pairExtremes pairs the values with the least, or the greatest, real part.
func (g grader) pairExtremes(got, want []Value) Entry {
	order := descending(got)
	at, extreme := order[0], want[0]
	if g.layout == Smallest {
		at, extreme = order[len(order)-1], want[len(want)-1]
	}
	if nan := slices.IndexFunc(got, func(v Value) bool { return math.IsNaN(v.nonFinite) }); nan >= 0 {
		at = nan // it may stand for any value
	}
	// Several complex values may share that real part, and any of them will do.
	entry := Entry{Row: at, Got: got[at], Want: extreme}
	for _, v := range want {
		tied := abs(sub(v.re, extreme.re)).Cmp(add(v.radius, extreme.radius)) <= 0
		if tied && sign(sub(v.im, extreme.im)) != 0 && measure(entry.Got, v).hi.cmp(measure(entry.Got, entry.Want).hi) < 0 {
			entry.Want = v
		}
	}
	return entry
}

// match returns, for each true value, the index of the computed value that
// answers it, such that if this pairing certainly fails then every pairing does.
func (g grader) match(ctx context.Context, got, want []Value) ([]int, error) {
	gotOrder, wantOrder := descending(got), descending(want)
	if !allFinite(got) || !inLine(got, gotOrder) || !inLine(want, wantOrder) || g.k.cmp(wholeError) >= 0 {
		return matchInPlane(ctx, got, want)
	}
	// The numbers within a relative error below 100% of t form an interval whose
	// ends both grow with t, so sorting is optimal.
	partners := make([]int, len(want))
	for rank, w := range wantOrder {
		partners[w] = gotOrder[rank]
	}
	return partners, nil
}

// inLine reports whether the values are real, and both ends of their enclosures
// descend in the given order.
func inLine(values []Value, order []int) bool {
	for rank, i := range order {
		v, before := values[i], values[order[max(rank-1, 0)]]
		if sign(v.im) != 0 || abs(sub(v.radius, before.radius)).Cmp(sub(before.re, v.re)) > 0 {
			return false
		}
	}
	return true
}

func allFinite(values []Value) bool {
	return !slices.ContainsFunc(values, func(v Value) bool { return !v.finite() })
}

// descending returns the indices of values by decreasing real part, NaN last.
func descending(values []Value) []int {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(values[b].nonFinite, values[a].nonFinite), orZero(values[b].re).Cmp(orZero(values[a].re)))
	})
	return order
}

// matchInPlane pairs the closest values first, so that accurate values keep their
// partners among wild ones, and then lowers the worst error while it can.
func matchInPlane(ctx context.Context, got, want []Value) ([]int, error) {
	type pair struct {
		w, g int
		cost units
	}
	pairs := make([]pair, 0, len(got)*len(want))
	m, ranks := newMatching(len(want)), make([][]int, len(want))
	for w := range want {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		ranks[w] = make([]int, len(got))
		for g := range got {
			pairs = append(pairs, pair{w, g, measure(got[g], want[w]).lo})
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return a.cost.cmp(b.cost) })
	for rank, p := range pairs {
		ranks[p.w][p.g] = rank
		if m.partner[p.w] < 0 && m.owner[p.g] < 0 {
			m.partner[p.w], m.owner[p.g] = p.g, p.w
		}
	}
	// With a NaN or an infinity, every pairing has the same worst error.
	for improvable := allFinite(got); improvable && ctx.Err() == nil; {
		improvable = m.improve(ranks)
	}
	return m.partner, ctx.Err()
}

// matching pairs true values w with as many computed values g. One without a partner has -1.
type matching struct {
	partner, owner []int // g by w, and w by g
}

func newMatching(n int) matching {
	return matching{slices.Repeat([]int{-1}, n), slices.Repeat([]int{-1}, n)}
}

// improve replaces the worst pair using only better ones, given the rank of each pair (w, g) by cost.
// If it cannot, no pairing has a better worst pair.
func (m matching) improve(ranks [][]int) bool {
	worst := 0
	for w, g := range m.partner {
		if ranks[w][g] > ranks[worst][m.partner[worst]] {
			worst = w
		}
	}
	freed := m.partner[worst]
	m.owner[freed] = -1
	inOrder := func(_, step int) int { return step }
	better := func(w, g int) bool { return ranks[w][g] < ranks[worst][freed] }
	return m.augment(worst, make([]bool, len(m.owner)), inOrder, better)
}

// augment finds w a partner that fits, displacing others. It tries each choice in turn.
func (m matching) augment(w int, tried []bool, choice func(w, step int) int, fits func(w, g int) bool) bool {
	for step := range m.owner {
		g := choice(w, step)
		if tried[g] || !fits(w, g) {
			continue
		}
		tried[g] = true
		if m.owner[g] < 0 || m.augment(m.owner[g], tried, choice, fits) {
			m.partner[w], m.owner[g] = g, w
			return true
		}
	}
	return false
}
