package decode

import "testing"

func TestFailureFollowsTheLikelierClass(t *testing.T) {
	cases := []struct {
		name             string
		own, other, want float64
	}{
		{"likelier", 0.3, 0.1, 0},
		{"only possible", 0.3, 0, 0},
		{"equal", 0.3, 0.3, 0.5},
		{"both impossible", 0, 0, 0.5},
		{"equal but for rounding", 1 + 5e-12, 1, 0.5},
		{"just likelier", 1 + 2e-11, 1, 0},
	}
	for _, c := range cases {
		// Only the ratio counts, since the classes of a large code are all improbable.
		for _, scale := range []float64{1, 1e-30, 1e-250} {
			own, other := c.own*scale, c.other*scale
			if got := Failure(own, other); got != c.want {
				t.Errorf("%s: Failure(%g, %g) = %g, want %g", c.name, own, other, got, c.want)
			}
			if got := Failure(other, own); got != 1-c.want {
				t.Errorf("%s: Failure(%g, %g) = %g, want %g", c.name, other, own, got, 1-c.want)
			}
		}
	}
}
