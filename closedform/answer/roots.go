package answer

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/tnverify/tnverify/exact"
	"github.com/tnverify/tnverify/exact/surd"
)

// Bounds on the number of independent square roots. With k of them a number can
// have 2^k terms.
const (
	fewRoots = 4
	anyRoots = math.MaxInt
)

// Bounds on the work, in the units of charge. The first is a second or two.
const (
	littleWork = 60_000_000
	anyWork    = math.MaxInt64
)

var (
	errManyRoots = errors.New("too many independent square roots for exact work")
	errMuchWork  = errors.New("exact work with these square roots is slow")
)

// countedRoots is a field that gives up where balls would do much better: when the
// entries hold too many independent roots, or the numbers grow long. It counts
// work and not time, so that the form of a result does not depend on the machine.
type countedRoots struct {
	*surd.Field[*big.Rat]
	most, found int
	workLeft    atomic.Int64
	// classes has a member of every square class that the roots so far generate, but that of 1.
	classes []*big.Rat
}

func (f *countedRoots) Sqrt(a surd.Number[*big.Rat]) (surd.Number[*big.Rat], error) {
	root, err := f.Field.Sqrt(a)
	if _, rational := f.Rat(root); err != nil || rational || f.most == anyRoots {
		return root, err
	}
	radicand, _ := f.Rat(a)
	if slices.ContainsFunc(f.classes, func(class *big.Rat) bool {
		_, err := exact.Rationals{}.Sqrt(new(big.Rat).Mul(class, radicand))
		return err == nil
	}) {
		return root, nil
	}
	if f.found++; f.found > f.most {
		return root, errManyRoots
	}
	for _, class := range f.classes {
		f.classes = append(f.classes, new(big.Rat).Mul(class, radicand))
	}
	f.classes = append(f.classes, radicand)
	return root, nil
}

func (f *countedRoots) Mul(a, b surd.Number[*big.Rat]) (surd.Number[*big.Rat], error) {
	if err := f.charge(len(a.Terms())*len(b.Terms()), a, b); err != nil {
		return a, err
	}
	return f.Field.Mul(a, b)
}

func (f *countedRoots) Quo(a, b surd.Number[*big.Rat]) (surd.Number[*big.Rat], error) {
	// Each conjugation doubles the length of the coefficients.
	terms := len(b.Terms())
	products := terms * terms * terms
	if f.most == anyRoots && terms > 1<<fewRoots/2 {
		// And where the roots are not counted, it may double the terms.
		products = 1 << (2 * min(terms-1, 16))
	}
	if err := f.charge(len(a.Terms())*products, a, b); err != nil {
		return a, err
	}
	return f.Field.Quo(a, b)
}

// charge accounts for products of coefficients, each of which takes a GCD.
func (f *countedRoots) charge(products int, a, b surd.Number[*big.Rat]) error {
	words := int64(0)
	for _, term := range append(a.Terms(), b.Terms()...) {
		words = max(words, int64(len(term.Coefficient.Num().Bits())+len(term.Coefficient.Denom().Bits())))
	}
	if f.workLeft.Add(-int64(products)*(32+8*words+words*words/16)) < 0 {
		return errMuchWork
	}
	return nil
}
