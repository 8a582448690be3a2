package lanes

import "golang.org/x/sys/cpu"

// vectorKernels lists the sets that this processor runs, widest first.
func vectorKernels() []kernels {
	var sets []kernels
	if !cpu.X86.HasBMI2 {
		return nil
	}
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ {
		sets = append(sets, kernels{"avx512", normalsAVX512, sinCosAVX512, squareAVX512, combineAVX512, monomialsAVX512,
			composeAVX512, butterfliesAVX512, productsAVX512, gatherAVX512, blendAVX512, sumSquaresAVX512, peakAVX512, rootsAVX512,
			addProductAVX512, expAVX512, crossAVX512, chooseAVX512, exchangeAVX512, mulAddAVX512, belowAVX512,
			uniformsAVX512, blocksAVX512})
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		sets = append(sets, kernels{"avx2", normalsAVX2, sinCosAVX2, squareAVX2, combineAVX2, monomialsAVX2,
			composeAVX2, butterfliesAVX2, productsAVX2, gatherAVX2, blendAVX2, sumSquaresAVX2, peakAVX2, rootsAVX2,
			addProductAVX2, expAVX2, crossAVX2, chooseAVX2, exchangeAVX2, mulAddAVX2, belowAVX2,
			uniformsAVX2, blocksAVX2})
	}
	return sets
}

func normalsAVX512(state *[4][Width]uint64, out []Row)
func sinCosAVX512(sin, cos, angles []Row)
func squareAVX512(rows []Row)
func combineAVX512(out, in []Row, counts []int64, terms []Term, keep float64)
func monomialsAVX512(sum *Row, in []Row, counts []int64, terms []Term)
func composeAVX512(d *[2]Row, zz, zi *Row, twiceSign float64)
func butterfliesAVX512(table []Vec, steps []Step, cos, sin []Row, first, parts, stride int, sign float64)
func productsAVX512(sums *[2]Row, tables []Vec, pairs []uint32, first, parts, stride int)
func gatherAVX512(out, in []Vec, from []uint16, k *Vec)
func blendAVX512(out, in []Vec, from []uint16, k0, k1 *Vec)
func sumSquaresAVX512(sum *Vec, in []Vec)
func peakAVX512(peak *Vec, in []Vec)
func rootsAVX512(stay, flip, twice, rates []Vec)
func addProductAVX512(out, start, rows []Row, factor *Row)
func expAVX512(rows []Row)
func crossAVX512(p *Pass, t *Tables, scale *Vec)
func chooseAVX512(p *Pass, t *Tables, scale, uniform *Vec, choices []Mask)
func exchangeAVX512(weights, a, b []Vec, masks []Mask, sign float64)
func mulAddAVX512(out, x, factor, offset []Vec, factorStride, offsetStride int, low, high float64)
func belowAVX512(masks []Mask, x, limits []Vec)
func uniformsAVX512(state *[4][Width]uint64, out []Vec)
func blocksAVX512(out, in []Row, widths []int64, columns [][blockRows]float64, keep float64)

func normalsAVX2(state *[4][Width]uint64, out []Row)
func sinCosAVX2(sin, cos, angles []Row)
func squareAVX2(rows []Row)
func combineAVX2(out, in []Row, counts []int64, terms []Term, keep float64)
func monomialsAVX2(sum *Row, in []Row, counts []int64, terms []Term)
func composeAVX2(d *[2]Row, zz, zi *Row, twiceSign float64)
func butterfliesAVX2(table []Vec, steps []Step, cos, sin []Row, first, parts, stride int, sign float64)
func productsAVX2(sums *[2]Row, tables []Vec, pairs []uint32, first, parts, stride int)
func gatherAVX2(out, in []Vec, from []uint16, k *Vec)
func blendAVX2(out, in []Vec, from []uint16, k0, k1 *Vec)
func sumSquaresAVX2(sum *Vec, in []Vec)
func peakAVX2(peak *Vec, in []Vec)
func rootsAVX2(stay, flip, twice, rates []Vec)
func addProductAVX2(out, start, rows []Row, factor *Row)
func expAVX2(rows []Row)
func crossAVX2(p *Pass, t *Tables, scale *Vec)
func chooseAVX2(p *Pass, t *Tables, scale, uniform *Vec, choices []Mask)
func exchangeAVX2(weights, a, b []Vec, masks []Mask, sign float64)
func mulAddAVX2(out, x, factor, offset []Vec, factorStride, offsetStride int, low, high float64)
func belowAVX2(masks []Mask, x, limits []Vec)
func uniformsAVX2(state *[4][Width]uint64, out []Vec)
func blocksAVX2(out, in []Row, widths []int64, columns [][blockRows]float64, keep float64)
