package wavefront

// lanes is the number of steps that the widest kernel takes at once.
const lanes = 16

// A Kernel advances every factor of a sweep across one diagonal b. Its arguments
// are offsets in the arena, and a length n that is a positive multiple of lanes.
// The diagonal that comes next is at ahead, which is only a hint for the cache.
// Both functions return a word with a range bit set if an exponent they stored has one.
type Kernel struct {
	Name string
	// pass moves the factors J(x[k], y[k]) through a diagonal of U, and leaves
	// their new y's in next. It also reads y[n] and next[-1]. The mantissas at lost
	// carry the y's rounding errors.
	pass func(a *arena, b, ahead, x, y, next, lost, n int) int32
	// merge moves the factors E(z[k]) through a diagonal of L. It changes b[0] to
	// b[n], where it finds the sum of the factor ahead. It may use n+1 numbers at sums.
	merge func(a *arena, b, ahead, z, sums, n int) int32
}

// Kernels lists the kernels that this processor can run, fastest first.
func Kernels() []Kernel {
	return append(assemblyKernels(), Kernel{"portable", pass, merge})
}

func pass(a *arena, b, _, x, y, next, lost, n int) (seen int32) {
	for k := range n {
		u := a.at(b + k).mul(a.at(y + k + 1))
		before := a.at(y + k)
		var after number
		after, a.frac[lost+k] = before.addCompensated(u.mul(a.at(x+k)), a.frac[lost+k])
		entry := u.quo(before.mul(after)).mul(a.at(next + k - 1)).normalize()
		a.put(next+k, after)
		a.put(b+k, entry)
		seen |= after.exp | entry.exp
	}
	return seen
}

func merge(a *arena, b, _, z, _, n int) (seen int32) {
	below := a.at(b + n) // the sum of the factor ahead
	for k := n - 1; k >= 0; k-- {
		entry, carry := a.at(b+k), a.at(z+k)
		sum := entry.add(carry)
		if !carry.isZero() {
			ratio := below.quo(sum)
			below, carry = entry.mul(ratio), carry.mul(ratio).normalize()
		}
		below = below.normalize()
		a.put(b+k+1, below)
		a.put(z+k, carry)
		seen |= below.exp | carry.exp
		below = sum
	}
	below = below.normalize()
	a.put(b, below)
	return seen | below.exp
}
