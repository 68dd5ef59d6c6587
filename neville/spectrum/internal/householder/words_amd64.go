//go:build !purego

package householder

// addProduct is [words.addProductPortable], for three numbers of one length, which is not zero.
//
//go:noescape
func addProduct(z, x, reversed words, sign uint)
