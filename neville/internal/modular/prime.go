package modular

import (
	"cmp"
	"context"
	"math/big"
	"sync"

	"github.com/tnverify/tnverify/internal/modp"
)

// primeBits is the size of the primes: each is between 2^primeBits and twice that, so
// that a sum of two residues fits the vector units.
const primeBits = modp.VectorBits - 2

type prime = modp.Prime

var known struct {
	sync.Mutex
	primes []prime
}

// firstPrimes returns the first count primes above 2^primeBits.
func firstPrimes(ctx context.Context, count int) ([]prime, error) {
	for {
		if primes := growPrimes(count); len(primes) >= count {
			return primes[:count:count], nil
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
}

// primesAvoiding returns the first count primes that do not divide the nonzero z.
func primesAvoiding(ctx context.Context, count int, z *big.Int) (found []prime, err error) {
	for t := 0; len(found) < count; t++ {
		primes, err := firstPrimes(ctx, t+1)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		if primes[t].Reduce(z) != 0 {
			found = append(found, primes[t])
		}
	}
	return found, nil
}

// growPrimes finds one more prime if fewer than count are known, and returns all.
func growPrimes(count int) []prime {
	known.Lock()
	defer known.Unlock()
	if len(known.primes) < count {
		next := prime(1<<primeBits + 1)
		if len(known.primes) > 0 {
			next = known.primes[len(known.primes)-1] + 2
		}
		// Below 2^64, ProbablyPrime is documented to be exact.
		for !next.Big().ProbablyPrime(0) {
			next += 2
		}
		known.primes = append(known.primes, next)
	}
	return known.primes
}

// reduce returns z modulo p, row by row.
func reduce(ctx context.Context, p prime, z Matrix) [][]uint64 {
	rows, reduce := make([][]uint64, z.Rows()), p.Reducer()
	for i := range rows {
		rows[i] = make([]uint64, z.Cols())
		if ctx.Err() != nil {
			continue
		}
		for j := range rows[i] {
			rows[i][j] = reduce(z.Int(i, j))
		}
	}
	return rows
}
