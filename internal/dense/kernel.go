package dense

// The shape of the part of a product that a kernel keeps in registers.
const (
	tileRows = 6
	tileCols = 16
)

// kernel sets a tile of c to the product of that many columns of a and rows of b, at least one.
// The strides are counted in entries.
type kernel func(c, a, b []float64, cStride, aStride, bStride, terms int)

// kernels lists those that this processor can run, the fastest first.
var kernels = append(assemblyKernels(), tilePortable)

// grid is a float64 matrix, by rows, with room for whole tiles.
type grid struct {
	data   []float64
	stride int
}

func newGrid(rows, cols int) grid {
	stride := paddedWidth(cols)
	return grid{make([]float64, roundUp(rows, tileRows)*stride), stride}
}

func (g grid) row(i int) []float64 { return g.data[i*g.stride:] }

func roundUp(n, unit int) int { return (n + unit - 1) / unit * unit }

// paddedWidth is an odd number of tiles, so that the rows of a column spread over the cache.
func paddedWidth(cols int) int { return roundUp(cols, tileCols) | tileCols }

// multiply sets c to a·b, of the given shape. It writes on to the ends of the tiles.
func multiply(c, a, b grid, rows, terms, cols int) {
	lastRow, lastCol := roundUp(rows, tileRows)-1, roundUp(cols, tileCols)-1
	// The assembly checks no bounds.
	_, _, _ = c.row(lastRow)[lastCol], a.row(lastRow)[terms-1], b.row(terms - 1)[lastCol]
	tile := kernels[0]
	for j := 0; j < cols; j += tileCols {
		for i := 0; i < rows; i += tileRows {
			tile(c.row(i)[j:], a.row(i), b.data[j:], c.stride, a.stride, b.stride, terms)
		}
	}
}

func tilePortable(c, a, b []float64, cStride, aStride, bStride, terms int) {
	for i := 0; i < tileRows; i += 2 {
		upper, lower := a[i*aStride:][:terms], a[(i+1)*aStride:][:terms]
		for j := 0; j < tileCols; j += 4 {
			var u0, u1, u2, u3, l0, l1, l2, l3 float64
			for k, x := range upper {
				y, row := lower[k], (*[4]float64)(b[k*bStride+j:])
				u0, u1, u2, u3 = u0+x*row[0], u1+x*row[1], u2+x*row[2], u3+x*row[3]
				l0, l1, l2, l3 = l0+y*row[0], l1+y*row[1], l2+y*row[2], l3+y*row[3]
			}
			*(*[4]float64)(c[i*cStride+j:]) = [4]float64{u0, u1, u2, u3}
			*(*[4]float64)(c[(i+1)*cStride+j:]) = [4]float64{l0, l1, l2, l3}
		}
	}
}
