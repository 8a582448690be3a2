package spectrum

import (
	"math"
	"slices"
)

// Accumulated returns the variance of the angle that a qubit without pulses collects over each of
// the times: ∫ S(f) sin²(πf·time)/f² df. The times are positive, and need not be whole cycles.
func Accumulated(white float64, lorentzians []Lorentzian, bands []Band, times []float64) []float64 {
	// One set of panels serves all the times. Below knee no sine has turned far, and the fit leaves
	// out 1/f², which has no polynomial where a band starts at 0.
	knee := 0.1 / slices.Max(times)
	var slow, fast []panel
	for _, band := range bands {
		slow = cut(slow, band.Low, min(band.High, knee), 0, band.Density)
		fast = cut(fast, max(band.Low, knee), band.High, 0, band.overSquare)
	}
	variances := make([]float64, len(times))
	for i, time := range times {
		if earlier := slices.Index(times, time); earlier < i {
			variances[i] = variances[earlier]
			continue
		}
		variances[i] = math.Pi * math.Pi * white * time / 2
		for _, l := range lorentzians {
			variances[i] += 2 * math.Pi * math.Pi * l.Variance * time * time * exponentialTail(time/l.Tau, 2)
		}
		variances[i] += ramseyOfPanels(slow, fast, time)
	}
	return variances
}

func ramseyOfPanels(slow, fast []panel, time float64) (sum float64) {
	sineSquared := func(f float64) float64 {
		sine := math.Sin(math.Pi * f * time)
		return sine * sine
	}
	for i := range slow {
		sum += slow[i].against(func(f float64) float64 { return sineSquared(f) / (f * f) })
	}
	for i := range fast {
		if p := &fast[i]; 2*math.Pi*time*p.half() <= mostTurn {
			sum += p.against(sineSquared)
		} else {
			sum += (p.integral() - p.transform(time)) / 2
		}
	}
	return sum
}

// against integrates the series times a function that changes little over the panel.
func (p *panel) against(smooth func(f float64) float64) (sum float64) {
	for n, x := range nodes {
		value := 0.0
		for order, polynomial := range &legendreAtNodes[n] {
			value += p.series[order] * polynomial
		}
		sum += weights[n] * value * smooth(p.low+p.half()*(1+x))
	}
	return p.half() * sum
}

var legendreAtNodes = func() (values [degree + 1][degree + 1]float64) {
	for n, x := range nodes {
		values[n] = legendre(x)
	}
	return values
}()
