package statement

import (
	"cmp"
	"maps"
	"slices"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/tnverify/tnverify/exact/expr"
	"github.com/tnverify/tnverify/internal/suggest"
)

// Certificate is the [claim.proof] table, as docs/proofs.md describes it. Whatever it leaves out is searched for.
type Certificate struct {
	// Index names the stage in Stage, Upper and Ratio, and the index of summation in Telescopes.
	Index string
	// Stage and Upper are S and T of the lemma "stages", or of "factored". Ratio is Y of "condensation".
	Stage, Upper, Ratio *expr.Node
	Factored            bool
	// BD is the matrix's BD, for a statement that rests on one without giving it.
	BD         *expr.Node
	Telescopes []*expr.Node
	// Use is an earlier claim, and With gives its parameters in terms of this one's.
	Use  *Statement
	With map[string]*expr.Node
}

// certificate reads the [claim.proof] table.
func (r reader) certificate(c *Statement, it *item) error {
	if it.kind != unstable.Table {
		return r.errorf(it.offset, "proof is a table; start it with [claim.proof]")
	}
	var with []Definition
	given := &c.Proof
	fields := map[string]func(*item) error{
		"index":     into(&given.Index, r.name),
		"stage":     into(&given.Stage, r.formula),
		"upper":     into(&given.Upper, r.formula),
		"ratio":     into(&given.Ratio, r.formula),
		"factored":  into(&given.Factored, r.flag),
		KeyBD:       into(&given.BD, r.formula),
		"telescope": into(&given.Telescopes, list(r.formula)),
		"use":       into(&c.Proof.Use, r.earlierClaim),
		"with":      into(&with, table(r, r.definition)),
	}
	for _, m := range it.members {
		if fields[m.key] == nil {
			return r.errorf(m.keyOffset, "unknown key %q in a proof%s", m.key, cmp.Or(
				suggest.Hint(m.key, slices.Sorted(maps.Keys(fields))),
				"; the claim's own keys go above [claim.proof]"))
		}
		if err := cmp.Or(r.checkRelevant(c, m), fields[m.key](m)); err != nil {
			return err
		}
	}
	c.Proof.With = map[string]*expr.Node{}
	for k, binding := range with {
		place := it.member("with").members[k].keyOffset
		if c.Proof.Use == nil {
			return r.errorf(place, "with gives the parameters of another claim; name it with use")
		}
		if names := c.Proof.Use.parameters(); !slices.Contains(names, binding.Name) {
			return r.errorf(place, "%s has no parameter %q%s", c.Proof.Use.ID, binding.Name, suggest.Hint(binding.Name, names))
		}
		c.Proof.With[binding.Name] = binding.Value
	}
	return r.checkCertificateNames(c, it, with)
}

// parameters returns the names that a specialisation of the claim may replace.
func (c *Statement) parameters() []string {
	names := append([]string{"n"}, c.Params...)
	for _, loop := range c.For {
		names = append(names, loop.Name)
	}
	return names
}

// checkRelevant refuses a key that the proof of this kind of claim would ignore.
func (r reader) checkRelevant(c *Statement, m *item) error {
	asserts := func(key string) bool { return c.table.member(key) != nil }
	eliminates := !asserts(KeyEquals) && !asserts(KeyInverse)
	if slices.Contains([]string{"stage", "upper", "ratio", "factored"}, m.key) && !eliminates {
		return r.errorf(m.keyOffset, "%s belongs to the proof of a bd, det or class", m.key)
	} else if m.key == KeyBD && (!eliminates || asserts(KeyBD)) {
		return r.errorf(m.keyOffset, "bd belongs to the proof of a det or class")
	}
	return nil
}

func (r reader) checkCertificateNames(c *Statement, it *item, with []Definition) error {
	var err error
	for _, binding := range with {
		err = cmp.Or(err, r.checkFormula(binding.Value))
	}
	given := &c.Proof
	if given.BD != nil {
		err = cmp.Or(err, r.checkFormula(given.BD, "i", "j"))
	}
	indexed := slices.DeleteFunc(append([]*expr.Node{given.Stage, given.Upper, given.Ratio}, given.Telescopes...), func(n *expr.Node) bool { return n == nil })
	if len(indexed) > 0 {
		given.Index = cmp.Or(given.Index, "k")
	}
	if slices.Contains(slices.Concat(r.scope.Symbols, r.scope.Sequences, reserved), given.Index) || r.scope.Functions[given.Index] > 0 {
		place := cmp.Or(it.member("index"), it).offset
		return r.errorf(place, `%s already has a meaning; give the proof's index a new name, as in index = "s"`, given.Index)
	}
	for _, formula := range indexed {
		err = cmp.Or(err, r.checkFormula(formula, "i", "j", given.Index))
	}
	return err
}

func (r reader) flag(it *item) (bool, error) {
	if it.kind != unstable.Bool {
		return false, r.errorf(it.offset, "%s must be true or false, without quotes", it.key)
	}
	return it.text == "true", nil
}

func (r reader) earlierClaim(it *item) (*Statement, error) {
	id, err := r.line(it)
	if err != nil {
		return nil, err
	}
	var ids []string
	for _, earlier := range r.claims {
		if earlier.ID == id {
			return earlier, nil
		}
		ids = append(ids, earlier.ID)
	}
	return nil, r.errorf(it.offset, "no claim above this one has the id %q%s", id, suggest.Hint(id, ids))
}
