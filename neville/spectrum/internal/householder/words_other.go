//go:build !amd64 || purego

package householder

func addProduct(z, x, reversed words, sign uint) { z.addProductPortable(x, reversed, sign) }
