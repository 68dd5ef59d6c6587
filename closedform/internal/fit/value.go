package fit

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/tnverify/tnverify/exact/poly"
)

// key is an irreducible factor: a polynomial, a prime, or a number without small factors.
type key struct {
	id    int
	base  poly.Frac
	terms []poly.Term
	vars  []string
	// size is the degree of a polynomial, and the logarithm of a number.
	size float64
	// negative is true if the factor is so at typical values of its variables.
	negative bool
}

// value is a sign times powers of keys.
type value struct {
	sign   int
	powers map[*key]int
}

func unit() value { return value{1, map[*key]int{}} }

// multiply multiplies v by w^n in place. It reports false for a division by zero.
func (v *value) multiply(w value, n int) bool {
	if n%2 != 0 || n != 0 && w.sign == 0 {
		v.sign *= w.sign
	}
	for k, power := range w.powers {
		if v.powers[k] += n * power; v.powers[k] == 0 {
			delete(v.powers, k)
		}
	}
	return w.sign != 0 || n >= 0
}

func (v value) over(w value) value {
	v.powers = maps.Clone(v.powers)
	v.multiply(w, -1)
	return v
}

func (v value) equal(w value) bool {
	return v.sign == w.sign && (v.sign == 0 || maps.Equal(v.powers, w.powers))
}

// typicalSign is the sign of v at typical values of its variables.
func (v value) typicalSign() int {
	sign := v.sign
	for k, power := range v.powers {
		if k.negative && power%2 != 0 {
			sign = -sign
		}
	}
	return sign
}

func sortedKeys[V any](m map[*key]V) []*key {
	return slices.SortedFunc(maps.Keys(m), func(a, b *key) int { return a.id - b.id })
}

// split factors a rational function.
func (f *Fitter) split(a poly.Frac) value {
	scale, factors, err := f.field.Factor(a)
	if f.note(err); err != nil || scale.Sign() == 0 {
		return value{0, map[*key]int{}}
	}
	v := value{scale.Sign(), map[*key]int{}}
	f.splitNumber(v, scale.Num(), 1)
	f.splitNumber(v, scale.Denom(), -1)
	for _, x := range factors {
		v.powers[f.keyOf(x.Base)] = x.Power
	}
	return v
}

func (f *Fitter) splitNumber(v value, n *big.Int, power int) {
	n = new(big.Int).Abs(n)
	quotient, remainder := new(big.Int), new(big.Int)
	for _, d := range f.divisors {
		for n.BitLen() > 1 {
			if quotient.QuoRem(n, d.terms[0].Coefficient.Num(), remainder); remainder.Sign() != 0 {
				break
			}
			v.powers[d] += power
			n.Set(quotient)
		}
	}
	if n.BitLen() > 1 {
		v.powers[f.keyOf(f.calc.Rat(new(big.Rat).SetInt(n)))] += power
	}
}

// addDivisors lets later numbers be split by the factors that v has.
func (f *Fitter) addDivisors(v value) {
	for _, k := range sortedKeys(v.powers) {
		if !slices.Contains(f.divisors, k) {
			f.divisors = append(f.divisors, k)
		}
	}
}

func (f *Fitter) terms(a poly.Frac) []poly.Term {
	terms, err := f.field.Terms(a)
	f.note(err)
	return terms
}

// keyOf returns the one key of an irreducible polynomial or number.
func (f *Fitter) keyOf(base poly.Frac) *key {
	vars, terms := f.field.Vars(base), f.terms(base)
	text := fmt.Append(nil, vars)
	for _, t := range terms {
		text = t.Coefficient.Num().Append(append(text, ';'), 10)
		for _, name := range vars {
			text = strconv.AppendInt(append(text, ' '), int64(t.Powers[name]), 10)
		}
	}
	if k := f.keys[string(text)]; k != nil {
		return k
	}
	k, typical := &key{id: len(f.keys), base: base, terms: terms, vars: vars}, 0.0
	for _, t := range terms {
		product, _ := t.Coefficient.Float64()
		if len(vars) == 0 {
			k.size = min(math.Log(product), 100)
		}
		for _, name := range vars {
			product *= math.Pow(f.typicalValue(name), float64(t.Powers[name]))
			k.size = max(k.size, float64(t.Powers[name]))
		}
		typical += product
	}
	k.negative, f.keys[string(text)] = typical < -1e-12, k
	return k
}

// typicalValue puts parameters and nodes between 0 and 1, and nodes in increasing order.
func (f *Fitter) typicalValue(name string) float64 {
	if f.singly {
		return 64
	} else if nodes := nodesIn(name); len(nodes) > 0 {
		return 0.25 + float64(nodes[0].subscript)/256
	}
	return 0.5
}

// integer returns the value of a small integer constant.
func (f *Fitter) integer(a poly.Frac) (int, bool) {
	r, ok := f.field.Rat(a)
	if !ok || !r.IsInt() || r.Num().BitLen() > 30 {
		return 0, false
	}
	return int(r.Num().Int64()), true
}

func (f *Fitter) is(a poly.Frac, n int) bool {
	m, ok := f.integer(a)
	return ok && m == n
}

func abs(n int) int { return max(n, -n) }

func sign(n int) int { return cmp.Compare(n, 0) }

// count returns how many of some items pass a test.
func count[T any](items []T, test func(T) bool) (n int) {
	for _, item := range items {
		if test(item) {
			n++
		}
	}
	return n
}
