//go:build !amd64 || purego

package row

import "github.com/tnverify/tnverify/float64impl/wide"

func startInVectors([]wide.Float, wide.Float, []wide.Float) int { return 0 }
