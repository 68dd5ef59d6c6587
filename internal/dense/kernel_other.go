//go:build !amd64 || purego

package dense

func assemblyKernels() []kernel { return nil }
