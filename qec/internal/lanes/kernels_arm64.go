package lanes

import "golang.org/x/sys/cpu"

// vectorKernels lists the sets that this processor runs. Every arm64 processor has NEON, but GODEBUG=cpu.asimd=off
// hides it.
func vectorKernels() []kernels {
	if !cpu.ARM64.HasASIMD {
		return nil
	}
	return []kernels{{"neon", normalsNEON, sinCosNEON, squareNEON, combineNEON, monomialsNEON,
		composeNEON, butterfliesNEON, productsNEON, gatherNEON, blendNEON, sumSquaresNEON, peakNEON, rootsNEON,
		addProductNEON, expNEON, crossNEON, chooseNEON, exchangeNEON, mulAddNEON, belowNEON,
		uniformsNEON, blocksNEON}}
}

func normalsNEON(state *[4][Width]uint64, out []Row)
func sinCosNEON(sin, cos, angles []Row)
func squareNEON(rows []Row)
func combineNEON(out, in []Row, counts []int64, terms []Term, keep float64)
func monomialsNEON(sum *Row, in []Row, counts []int64, terms []Term)
func composeNEON(d *[2]Row, zz, zi *Row, twiceSign float64)
func butterfliesNEON(table []Vec, steps []Step, cos, sin []Row, first, parts, stride int, sign float64)
func productsNEON(sums *[2]Row, tables []Vec, pairs []uint32, first, parts, stride int)
func gatherNEON(out, in []Vec, from []uint16, k *Vec)
func blendNEON(out, in []Vec, from []uint16, k0, k1 *Vec)
func sumSquaresNEON(sum *Vec, in []Vec)
func peakNEON(peak *Vec, in []Vec)
func rootsNEON(stay, flip, twice, rates []Vec)
func addProductNEON(out, start, rows []Row, factor *Row)
func expNEON(rows []Row)
func crossNEON(p *Pass, t *Tables, scale *Vec)
func chooseNEON(p *Pass, t *Tables, scale, uniform *Vec, choices []Mask)
func exchangeNEON(weights, a, b []Vec, masks []Mask, sign float64)
func mulAddNEON(out, x, factor, offset []Vec, factorStride, offsetStride int, low, high float64)
func belowNEON(masks []Mask, x, limits []Vec)
func uniformsNEON(state *[4][Width]uint64, out []Vec)
func blocksNEON(out, in []Row, widths []int64, columns [][blockRows]float64, keep float64)
