package protocol

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
)

var rules = []Rule{{}, {Modulus: true}, Bare, Echo, {Pattern: "1"}, {Pattern: "01101"}}

// randomChannel returns a logical rotation by any angle, mixed with some dephasing.
func randomChannel(rng *rand.Rand) Channel {
	factor := cmplx.Rect(0.5+rng.Float64()/2, 2*math.Pi*rng.Float64())
	return Channel{ZZ: (1 - real(factor)) / 2, ZI: imag(factor) / 2}
}

// multiplyOut returns the infidelity from the product that defines Γ.
func multiplyOut(rule Rule, channels []Channel) float64 {
	gamma := complex(1, 0)
	for cycle, c := range channels {
		factor := complex(1-2*c.ZZ, 2*c.ZI)
		switch {
		case rule.Modulus:
			factor = complex(cmplx.Abs(factor), 0)
		case rule.Pattern == "":
			factor = complex(real(factor), 0)
		case rule.Pattern[cycle%len(rule.Pattern)] == '1':
			factor = cmplx.Conj(factor)
		}
		gamma *= factor
	}
	return (1 - real(gamma)) / 3
}

func TestComposeMatchesTheProduct(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, rule := range rules {
		for trial := range 100 {
			cycles := 1 + trial%12
			varying := make([]Channel, cycles)
			for r := range varying {
				varying[r] = randomChannel(rng)
			}
			got := Infidelity(rule.Compose(varying, cycles))
			if want := multiplyOut(rule, varying); !(math.Abs(got-want) < 1e-13) {
				t.Fatalf("%+v on %v gives %g, want %g", rule, varying, got, want)
			}
			got = Infidelity(rule.Compose(varying[:1], cycles))
			if want := multiplyOut(rule, slices.Repeat(varying[:1], cycles)); !(math.Abs(got-want) < 1e-13) {
				t.Fatalf("%+v on %d cycles of %v gives %g, want %g", rule, cycles, varying[0], got, want)
			}
		}
	}
}

func TestBalanceSumsTheSigns(t *testing.T) {
	for _, rule := range rules {
		sum := 0.0
		for cycles := range 20 {
			if got := rule.Balance(cycles); got != sum {
				t.Errorf("%+v has the balance %g after %d cycles, want %g", rule, got, cycles, sum)
			}
			sum += rule.Sign(cycles)
		}
	}
}

func TestTinyInfidelitiesKeepTheirDigits(t *testing.T) {
	const cycles, zz, zi = 1000, 1e-40, 3e-21
	incoherent := 2 * cycles * (zz - zi*zi) / 3
	for rule, want := range map[Rule]float64{
		{}:              2 * cycles * zz / 3,
		{Modulus: true}: incoherent,
		Echo:            incoherent,
		Bare:            incoherent + 2*(cycles*zi)*(cycles*zi)/3,
	} {
		got := Infidelity(rule.Compose([]Channel{{ZZ: zz, ZI: zi}}, cycles))
		if !(math.Abs(got/want-1) < 1e-12) {
			t.Errorf("%+v gives %g, want %g", rule, got, want)
		}
	}
}
