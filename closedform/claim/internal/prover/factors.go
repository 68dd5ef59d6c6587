package prover

import (
	"slices"

	"github.com/tnverify/tnverify/closedform/claim/internal/kernel"
	"github.com/tnverify/tnverify/closedform/claim/internal/tactic"
	"github.com/tnverify/tnverify/exact/expr"
)

// bd proves that Neville elimination finds an array.
func (p *search) bd(s *scope, a array, bd term) *proof {
	args := []term{a.rows, a.cols, a.entry, bd}
	factors := p.factors(s, a, bd)
	return s.Use("bd", args, factors)
}

// factors proves that a matrix is the product of the bidiagonal matrices that an array stands for.
func (p *search) factors(s *scope, a array, bd term) *proof {
	return p.orGenerically(s, kernel.Call("factors", a.rows, a.cols, a.entry, bd), func(s *scope) *proof {
		return p.factorsAt(s, a, bd)
	})
}

const noCertificate = "no formula for the stages of the elimination, or for the minors, was found"

func (p *search) factorsAt(s *scope, a array, bd term) *proof {
	if g := p.given; a.entry == p.theory.Matrix && g.ratio != none {
		return p.condense(s, a, bd, g.ratio)
	} else if a.entry == p.theory.Matrix && (g.stage != none || g.upper != none || g.factored) {
		return p.eliminate(s, a, bd, g.factored, g)
	}
	// Of two unlike sides, the stages are easier to guess for one than for the other.
	lower, upper := p.sideOf(s, bd), p.sideOf(s, p.flipped(bd))
	if lower == empty && upper == full || lower == subdiagonal && upper > subdiagonal ||
		lower == full && upper == firstColumn {
		return s.Use("transpose", []term{a.rows, a.cols, a.entry, bd}, p.factorsAt(s, p.transposed(a), p.flipped(bd)))
	}
	entry := p.closed(a.entry)
	hasSums := entry.Has(func(t term) bool { return t.Is("sum") }) || tactic.Recursive(entry)
	return first(s, noCertificate,
		func() *proof {
			if p.lent.stage == none || p.lent.upper == none {
				return nil
			}
			return p.eliminate(s, a, bd, p.lent.factored, p.lent)
		},
		func() *proof { return p.eliminate(s, a, bd, false, known{}) },
		func() *proof { return p.condense(s, a, bd, none) },
		func() *proof {
			if upper == empty || !hasSums {
				return nil
			}
			return p.eliminate(s, a, bd, true, known{})
		},
	)
}

// eliminate looks for the stages of the lower part, and then for those of the upper.
func (p *search) eliminate(s *scope, a array, bd term, factored bool, have known) *proof {
	lemma := map[bool]string{false: "stages", true: "factored"}[factored]
	args := []term{a.rows, a.cols, a.entry, bd, none, kernel.Lambda(zero, p.k, p.i, p.j)}
	var proofs []*proof
	find := func(slot int, given term, candidates []func() term, labels ...string) {
		if given != none {
			candidates = []func() term{func() term { return given }}
		}
		var attempts []func() *proof
		var tried []term
		for _, candidate := range candidates {
			attempts = append(attempts, func() *proof {
				stage := guess(s, candidate)
				if stage == none || slices.Contains(tried, stage) {
					return nil
				}
				args[slot], tried = stage, append(tried, stage)
				s := p.unguarded(s, a, stage, slot == 4 && !factored)
				proofs = append(proofs, s.Premises(lemma, args, labels...)...)
				return proofs[0]
			})
		}
		first(s, noCertificate, attempts...)
	}
	entry, upper := p.closed(a.entry), []string{"upper start", "upper multipliers", "upper step"}
	if factored {
		find(4, have.stage, p.factorStages(s, entry, bd), "start", "multipliers", "step")
		find(5, have.upper, p.factorStages(s, p.flipped(entry), p.flipped(bd)), upper...)
		return s.Use(lemma, args, proofs...)
	}
	find(4, have.stage, p.stages(s, array{a.rows, a.cols, entry}, bd), "start", "multipliers", "step", "diagonal")
	rest := form("if(a <= b, c, 0)", p.j, p.i, p.below(s).Tidy(args[4].At(p.j, p.j, p.i)))
	if p.sideOf(s, p.flipped(bd)) == empty {
		rest = form("if(a == b, c, 0)", p.i, p.j, p.diagonal(s, bd, p.j))
	}
	find(5, have.upper, p.stages(s, array{a.cols, a.rows, p.lambda(rest)}, p.flipped(bd)), upper...)
	return s.Use(lemma, args, proofs...)
}

// diagonal returns a pivot of a BD.
func (p *search) diagonal(s *scope, bd, at term) term { return s.Tidy(bd.At(at, at)) }

func (p *search) stage(t term) term { return kernel.Lambda(t, p.k, p.i, p.j) }

// stages lists guesses at a matrix during its elimination.
func (p *search) stages(s *scope, a array, bd term) []func() term {
	i, j, k, m := p.i, p.j, p.k, a.entry.At(p.i, p.j)
	triangular := p.sideOf(s, p.flipped(a.entry)) == empty
	switch p.sideOf(s, bd) {
	case empty:
		return append([]func() term{func() term { return p.stage(m) }}, p.truncated(s, a, bd, triangular)...)
	case subdiagonal:
		return []func() term{func() term {
			if triangular {
				return p.stage(m)
			}
			return p.stage(form("if(a == c && b == c, d, e)", i, j, k, p.diagonal(s, bd, k), m))
		}}
	case firstColumn:
		return append([]func() term{func() term {
			later := form("if(a == b, c, 0)", i, j, p.diagonal(s, bd, i))
			if !triangular {
				later = form("a - b*c", m, p.below(s).Branch(bd.At(i, one)), p.shift(m, -1, 0))
			}
			return p.stage(s.Tidy(form("if(a == 1, b, c)", k, m, later)))
		}}, p.truncated(s, a, bd, triangular)...)
	}
	candidates := p.truncated(s, a, bd, triangular)
	if triangular && (tactic.Recursive(m) || m.Has(func(t term) bool { return t.Is("sum") })) {
		for _, weight := range p.weights(s, a.entry, bd) {
			candidates = append(candidates, func() term { return p.recurrent(s, a, bd, weight()) })
		}
	}
	if triangular && bd.Has(func(t term) bool { return t.Is("mod") }) {
		candidates = append(candidates, func() term { return p.periodic(s, a.entry, bd) })
	}
	return candidates
}

// truncated lists stages that are products, and the same for a BD whose multipliers turn to 0 at some column.
func (p *search) truncated(s *scope, a array, bd term, triangular bool) []func() term {
	limits := p.lastColumns(s, bd)
	if p.sideOf(s, bd) != full && len(limits) == 0 {
		return nil
	}
	general := guess(s, func() term { return p.hypergeometric(s, a.entry, bd, triangular) })
	if general == none && triangular {
		general = guess(s, func() term { return p.pascalLike(s, bd, p.diagonal(s, bd, p.j)) })
	}
	if general == none {
		return nil
	}
	var candidates []func() term
	for _, limit := range limits {
		// A row stays as it was at some other stage.
		for _, stage := range []string{"min(a, b + 1)", "max(a, b)", "min(a, b)", "max(a, b + 1)"} {
			candidates = append(candidates, func() term {
				return p.stage(s.Tidy(general.At(form(stage, p.k, limit), p.i, p.j)))
			})
		}
	}
	return append(candidates, func() term { return general })
}

// lastColumns solves for j each comparison in a BD that is not merely one of i with j.
func (p *search) lastColumns(s *scope, bd term) (limits []term) {
	near := p.below(s)
	for _, c := range tactic.Parts(bd.At(p.i, p.j), func(t term) bool { return t.Op() == expr.Less || t.Op() == expr.LessEq }) {
		limit := guess(s, func() term {
			at := func(j term) term { return tactic.Substitute(form("b - a", c.Args()...), p.j, j) }
			return near.Expanded(form("a/(a - b)", at(zero), at(one)))
		})
		if limit != none && limit != p.i && limit.Sort() == kernel.Int && !slices.Contains(limits, limit) {
			limits = append(limits, limit)
		}
	}
	return limits
}

// descent returns S(k,i,j)/S(k,i-1,j), where that is a product of factors that are
// linear in k. It eliminates a few columns with i and j as symbols, and extends the pattern.
func (p *search) descent(near *scope, entry term) term {
	m := entry.At(p.i, p.j)
	ratio := near.Simplest(form("a/b", m, p.shift(m, -1, 0)))
	if ratio.Has(func(t term) bool { return t.Op() == expr.Call || t.Op() == expr.Pow && !isLiteralPower(t) }) {
		tactic.Fail("the entries are not hypergeometric")
	}
	return p.extend(near, func(k int64) term {
		if k > 1 {
			change := p.change(near, ratio, kernel.Integer(k-1))
			ratio = near.Simplest(form("a*b/c", ratio, change, p.shift(change, -1, 0)))
		}
		p.mustBeSmooth(near, ratio)
		return ratio
	})
}

// mustBeSmooth gives up on a value with a large irreducible factor.
func (p *search) mustBeSmooth(near *scope, t term) {
	const largest = 12
	_, factors := near.Factors(t)
	if slices.ContainsFunc(factors, func(x tactic.Factor) bool { return x.Terms > largest }) {
		tactic.Fail("the minors are not products of small factors")
	}
}

// change returns S(k+1,i,j)/S(k,i,j), from the descent at stage k.
func (p *search) change(near *scope, descent, k term) term {
	return near.Simplest(form("1 - a/b", tactic.Substitute(descent, p.j, k), descent))
}

// hypergeometric builds the stages from their descent.
func (p *search) hypergeometric(s *scope, entry, bd term, triangular bool) term {
	near := p.below(s)
	descent := p.descent(near, entry)
	if triangular {
		// Going down a column divides by no parameter, as going from stage to stage would.
		return p.stage(s.Tidy(form("if(b <= a, c*d, 0)", p.i, p.j, p.diagonal(s, bd, p.j), p.downColumn(descent))))
	}
	change := p.change(near, tactic.Substitute(descent, p.k, p.r), p.r)
	return p.stage(s.Tidy(form("a*b", entry.At(p.i, p.j), p.product(one, form("a - 1", p.k), change))))
}

// downColumn returns the product of f over the rows from j+1 to i.
func (p *search) downColumn(f term) term {
	return p.product(form("a + 1", p.j), p.i, tactic.Substitute(f, p.i, p.r))
}

// pascalLike returns the stages of a lower triangular matrix with that diagonal,
// if its multipliers are linear in j: it is then a scaled, generalized Pascal matrix.
func (p *search) pascalLike(s *scope, bd, diagonal term) term {
	near := p.below(s)
	multiplier := near.Simplest(p.near(s, 2, 1).Branch(bd.At(p.i, p.j)))
	if multiplier == zero {
		return p.stage(form("if(a == b, c, 0)", p.i, p.j, diagonal))
	}
	at := func(j int64) term { return tactic.Substitute(multiplier, p.j, form("a + b", p.j, kernel.Integer(j))) }
	if !near.Vanishes(form("a - 2*b + c", at(0), at(1), at(2))) {
		tactic.Fail("the multipliers are not linear")
	}
	middle := near.Simplest(form("(a + b)/2", multiplier, tactic.Substitute(multiplier, p.j, p.k)))
	stage := form("if(b <= a, d*e*binomial(a - c, b - c), 0)", p.i, p.j, p.k, diagonal, p.downColumn(middle))
	return p.stage(s.Tidy(stage))
}

// factorStages lists guesses at the stages of L, where the matrix is L·D·U.
func (p *search) factorStages(s *scope, entry, bd term) []func() term {
	return []func() term{
		func() term { return p.pascalLike(s, bd, one) },
		func() term {
			// A sum may be L·D·U itself; then column j of L is its term j, scaled.
			sums := tactic.Parts(entry.At(p.i, p.j), func(t term) bool { return t.Is("sum") })
			if len(sums) != 1 {
				return none
			}
			column := sums[0].Arg(2).At(form("a + b - 1", sums[0].Arg(0), p.j))
			return p.hypergeometric(s, p.lambda(column), p.lambda(one), true)
		},
	}
}

// weights lists guesses at w(k, i, j), where the stages meet S(k,i,j) = u·S(k,i-1,j-1) + w·S(k,i-1,j). It is
// B(i, k) for j = k.
func (p *search) weights(s *scope, entry, bd term) []func() term {
	near := p.below(s)
	multiplier := func(j term) term { return tactic.Substitute(p.simplest(near, bd.At(p.i, p.j)), p.j, j) }
	if own := guess(s, func() term { return p.weight(s, entry, 0) }); own != none {
		return []func() term{func() term {
			return near.Expanded(form("a + b - c", multiplier(p.k), own, tactic.Substitute(own, p.j, p.k)))
		}}
	}
	return []func() term{func() term { return multiplier(p.j) }, func() term { return multiplier(p.k) }}
}

// weight returns the coefficient, in a recurrence, of the entry above, or of that so many columns to its left.
func (p *search) weight(s *scope, entry term, left int64) term {
	near := p.below(s)
	call, above := near.Simplest(entry.At(p.i, p.j)), near.Simplest(p.shift(entry.At(p.i, p.j), -1, -left))
	if call.Op() != expr.Call || !tactic.Recursive(call) {
		return none
	}
	body := near.Expanded(near.Unfold(call).Claim.Arg(1))
	weight := near.Simplest(form("a - b", tactic.Substitute(body, above, one), tactic.Substitute(body, above, zero)))
	if tactic.Recursive(weight) {
		return none
	}
	return weight
}

// recurrent defines the stages of a lower triangular matrix by a recurrence.
func (p *search) recurrent(s *scope, a array, bd, weight term) term {
	i, j, k := p.i, p.j, p.k
	pivot := p.diagonal(s, bd, j)
	growth := p.simplest(p.below(s), form("a/b", pivot, p.shift(pivot, 0, -1)))
	f := kernel.Define("S", []term{a.cols, a.rows, a.cols}, func(f *kernel.Function) term {
		above, left := f.At(k, form("a - 1", i), j), f.At(k, form("a - 1", i), form("a - 1", j))
		const body = "if(b < c || a < b, 0, a == b, d, b == c, e*f, g*h + e*f)"
		return p.stage(s.Tidy(form(body, i, j, k, pivot, weight, above, growth, left)))
	})
	return p.stage(f.At(k, i, j))
}

// periodic returns the stages of a lower triangular matrix whose BD repeats itself every two places down the diagonal.
func (p *search) periodic(s *scope, entry, bd term) term {
	i, j, k := p.i, p.j, p.k
	past := form("2*floor((a - 1)/2)", k)
	at := func(i term) term { return entry.At(form("a - b", i, past), form("a - b", j, past)) }
	multiplier := p.near(s, 300, 1).Branch(bd.At(i, one))
	second := form("a - b*c", at(i), tactic.Substitute(multiplier, i, form("a - b", i, past)), at(form("a - 1", i)))
	scale := form("a/b", p.diagonal(s, bd, j), p.diagonal(s, bd, form("a - b", j, past)))
	return p.stage(s.Tidy(form("e*if(a == b + 1, c, d)", k, past, at(i), second, scale)))
}

// unguarded returns a scope that knows a sum to be a recurrence, if the matrix is that sum below its
// diagonal and its stages are that recurrence. The induction needs the sum above the diagonal too.
func (p *search) unguarded(s *scope, a array, stage term, lower bool) *scope {
	f, m := stage.At(p.k, p.i, p.j).Function(), a.entry.At(p.i, p.j)
	if !lower || f == nil || !f.Recursive() || tactic.Recursive(m) {
		return s
	}
	i, j := p.i, p.j
	sum := p.below(s).Branch(m)
	recurrence := p.below(s).Branch(f.Body().At(one, i, j))
	whole := kernel.Define("R", []term{a.rows, a.cols}, func(whole *kernel.Function) term {
		corner := p.simplest(p.below(s), a.entry.At(one, one))
		rest := recurrence.Replace(func(t term) term {
			if t.Function() != f {
				return none
			}
			return form("if(1 <= a, b, 0)", t.Arg(2), whole.At(t.Arg(1), t.Arg(2)))
		})
		return p.lambda(form("if(a == 1, if(b == 1, c, 0), d)", i, j, corner, rest))
	})
	equal := func(x, y term) *proof {
		return s.Obligation("start", EqualGoal, form(sameEntries, a.rows, a.cols, p.lambda(x), p.lambda(y)))
	}
	toSum, toStage := equal(whole.At(i, j), sum), equal(whole.At(i, j), f.At(one, i, j))
	start := form("all(i, 1, a, all(j, 1, b, c(i, j) == d(1, i, j)))", a.rows, a.cols, a.entry, stage)
	return s.Knowing(s.ForAll(start, func(s *scope, i, goal term) *proof {
		return s.ForAll(goal, func(s *scope, j, goal term) *proof {
			if s.Truth(form("a < b", i, j)) {
				return s.Prove(goal)
			}
			viaSum := s.Instance(toSum, i, j)
			return tactic.Chain(s.Prove(form("a == b", goal.Arg(0), viaSum.Claim.Arg(1))), tactic.Reversed(viaSum),
				s.Instance(toStage, i, j))
		})
	}))
}
