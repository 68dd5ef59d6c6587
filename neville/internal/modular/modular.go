// Package modular does linear algebra on integer matrices through their images modulo
// word-sized primes. A minor comes from enough primes for their product to exceed twice
// Hadamard's bound, by the Chinese remainder theorem. A solution is lifted from one
// prime until it is proved. Nothing is left to chance.
package modular

import (
	"math/big"
	"math/bits"
)

// Matrix is an integer matrix that several goroutines may read.
type Matrix interface {
	Rows() int
	Cols() int
	Int(i, j int) *big.Int
	// Words is the total size of the entries.
	Words() int
}

// basis recovers integers from their residues.
type basis struct {
	primes []prime
	// weights[t] inverts, modulo primes[t], the product of the other primes.
	weights []uint64
	root    *node
	half    *big.Int
}

// node is a tree of products of adjacent primes.
type node struct {
	product     *big.Int
	left, right *node
	leaf        int
}

func newBasis(primes []prime) *basis {
	b := &basis{primes: primes, weights: make([]uint64, len(primes)), root: newNode(primes, 0, len(primes))}
	b.half = new(big.Int).Rsh(b.root.product, 1)
	b.weigh(b.root, big.NewInt(1))
	return b
}

func newNode(primes []prime, from, to int) *node {
	if to-from == 1 {
		return &node{product: primes[from].Big(), leaf: from}
	}
	left, right := newNode(primes, from, (from+to)/2), newNode(primes, (from+to)/2, to)
	return &node{product: new(big.Int).Mul(left.product, right.product), left: left, right: right}
}

// weigh sets the weights below n, given the product of the primes outside it.
func (b *basis) weigh(n *node, outside *big.Int) {
	outside.Rem(outside, n.product)
	if n.left == nil {
		b.weights[n.leaf] = b.primes[n.leaf].Inverse(outside.Uint64())
		return
	}
	b.weigh(n.left, new(big.Int).Mul(outside, n.right.product))
	b.weigh(n.right, outside.Mul(outside, n.left.product))
}

// lift returns the integer of least magnitude that is residue(t) modulo each primes[t].
func (b *basis) lift(residue func(t int) uint64) *big.Int {
	scratch := make([]big.Int, 2*bits.Len(uint(len(b.primes)))+1)
	z := new(big.Int).Rem(b.sum(b.root, residue, scratch), b.root.product)
	if z.Cmp(b.half) > 0 {
		z.Sub(z, b.root.product)
	}
	return z
}

// sum adds, in scratch[0], each weighted residue below n times the other primes below n.
func (b *basis) sum(n *node, residue func(t int) uint64, scratch []big.Int) *big.Int {
	z := &scratch[0]
	if n.left == nil {
		return z.SetUint64(b.primes[n.leaf].Mul(residue(n.leaf), b.weights[n.leaf]))
	}
	z.Mul(b.sum(n.left, residue, scratch[2:]), n.right.product)
	return z.Add(z, scratch[1].Mul(b.sum(n.right, residue, scratch[2:]), n.left.product))
}
