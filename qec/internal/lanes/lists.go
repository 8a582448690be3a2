package lanes

import "math"

var zero, one = []Vec{{}}, []Vec{{1, 1, 1, 1, 1, 1, 1, 1}}

// MulAdd sets out[i] = x[i]·factor[i] + offset[i]. A factor or offset of one entry serves every i, and out may be any
// of the other lists.
func MulAdd(out, x, factor, offset []Vec) {
	clampedMulAdd(out, x, factor, offset, math.Inf(-1), math.Inf(1))
}

// Multiply is MulAdd without an offset.
func Multiply(out, x, factor []Vec) { MulAdd(out, x, factor, zero) }

// Clamp moves every entry into [low, high].
func Clamp(x []Vec, low, high float64) { clampedMulAdd(x, x, one, zero, low, high) }

func clampedMulAdd(out, x, factor, offset []Vec, low, high float64) {
	stride := func(list []Vec) int {
		if len(list) == 1 {
			return 0
		}
		_ = list[:len(x)] // the assembly checks no bounds
		return 1
	}
	active.mulAdd(out[:len(x)], x, factor, offset, stride(factor), stride(offset), low, high)
}

// Below sets masks[i] to the lanes in which x[i] < limits[i].
func Below(masks []Mask, x, limits []Vec) { active.below(masks, x[:len(masks)], limits[:len(masks)]) }

func mulAddGo(out, x, factor, offset []Vec, factorStride, offsetStride int, low, high float64) {
	for i := range out {
		results, factors, offsets := &out[i], &factor[i*factorStride], &offset[i*offsetStride]
		for lane, value := range &x[i] {
			result := math.FMA(value, factors[lane], offsets[lane])
			if result < low {
				result = low
			}
			if result > high {
				result = high
			}
			results[lane] = result
		}
	}
}

func belowGo(masks []Mask, x, limits []Vec) {
	for i := range masks {
		var mask Mask
		for lane, limit := range &limits[i] {
			mask |= bit(x[i][lane] < limit) << lane
		}
		masks[i] = mask
	}
}
