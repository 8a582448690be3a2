package lanes

import "math/rand/v2"

// Rand is one xoshiro256++ generator per lane, with a scalar generator beside it.
type Rand struct {
	state  [4][Width]uint64
	pcg    rand.PCG
	Scalar *rand.Rand
}

// NewRand returns a generator that must be seeded before use.
func NewRand() *Rand {
	r := &Rand{}
	r.Scalar = rand.New(&r.pcg)
	return r
}

// Mix derives a seed from a seed and a label, by the SplitMix64 finaliser.
func Mix(seed, label uint64) uint64 {
	return scramble(scramble(seed+golden) + (label+1)*golden)
}

const golden = 0x9e3779b97f4a7c15

func scramble(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Seed starts the streams that belong to key.
func (r *Rand) Seed(key uint64) {
	r.pcg.Seed(Mix(key, 0), Mix(key, 1))
	counter := Mix(key, 2)
	for word := range r.state {
		for lane := range Width {
			counter += golden
			r.state[word][lane] = scramble(counter)
		}
	}
}

// Normals fills an even number of rows with standard normal draws.
func (r *Rand) Normals(out []Row) { active.normals(&r.state, out[:len(out)&^1]) }

// NormalRows allocates room for at least count rows of draws.
func NormalRows(count int) []Row { return make([]Row, count+count&1) }

// Uniforms fills whole rows' worth of Vecs with draws from [0, 1), which are multiples of 2⁻⁵².
func (r *Rand) Uniforms(out []Vec) { active.uniforms(&r.state, out[:len(out)/Parts*Parts]) }

// WholeRows rounds a number of Vecs up to whole rows.
func WholeRows(vecs int) int { return (vecs + Parts - 1) / Parts * Parts }
