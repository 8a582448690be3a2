package trellis

import "github.com/proseqec/proseqec/qec/internal/lanes"

// draw writes a reference error for every lane, along a path to any logical end. It must follow tune directly.
func (p *proposal) draw(reference []lanes.Mask, rng *lanes.Rand) {
	var slots [lanes.VecWidth]int
	for lane := range slots {
		left := rng.Scalar.Float64() * p.total[lane]
		for j, e := range p.last {
			if e.logical && left >= 0 {
				slots[lane] = j
				left -= p.Now[j][lane]
			}
		}
	}
	p.walk(slots)
	p.flipAlong(reference, rng)
}

// walk follows the choices back from each lane's last slot, and writes the path.
func (p *proposal) walk(slots [lanes.VecWidth]int) {
	for i := len(p.passes) - 1; i >= 0; i-- {
		pass, choices := &p.passes[i], p.choices[i]
		var first, second lanes.Mask
		for lane := range slots {
			var zs label
			slots[lane], zs = pass.back(slots[lane], int(choices[slots[lane]]>>lane&1))
			first |= lanes.Mask(zs&1) << lane
			second |= lanes.Mask(zs>>1&1) << lane
		}
		p.path[pass.first] = first
		if pass.steps == 2 {
			p.path[pass.first+1] = second
		}
	}
}

// flipAlong writes an error that has about half of the path, and the other qubits at their rates.
func (p *proposal) flipAlong(reference []lanes.Mask, rng *lanes.Rand) {
	rng.Uniforms(p.uniforms)
	uniforms := p.uniforms[:len(reference)]
	lanes.Below(reference, uniforms, p.rate)
	if p.skew != nil {
		lanes.Multiply(uniforms, uniforms, p.ofPath.flip)
		lanes.Below(p.heads, uniforms, p.skew.u.flip)
	} else {
		lanes.Below(p.heads, uniforms, p.halves)
	}
	for i, onPath := range p.path {
		reference[i] = reference[i]&^onPath | p.heads[i]&onPath
	}
}

// drawIndependent adds flips with the given chances to the reference errors of some lanes.
func (p *proposal) drawIndependent(reference []lanes.Mask, in lanes.Mask, chances []lanes.Vec, rng *lanes.Rand) {
	if in == 0 {
		return
	}
	rng.Uniforms(p.uniforms)
	lanes.Below(p.heads, p.uniforms, chances)
	for i, heads := range p.heads {
		reference[i] |= heads & in
	}
}
