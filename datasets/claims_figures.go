package datasets

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/proseqec/proseqec/qec"
)

var figureClaims = []claim{
	{"Fig. 2", "The three codes have d_Z = 5, and ε rises with ϱ", codesWorsen},
	{"Fig. 3", "Rep-3 and Rep-4 are alike at small τ; then Rep-3 rises and Rep-4 falls", parityMatters},
	{"Fig. 4a", "The conventional eigenspace is worst, three are best, and all are equal at ϱ = 0", threeAreBest},
	{"Fig. 4b", "With the PROSE, positive correlations lower ε below its uncorrelated value", proseDips},
	{"Fig. 5", "(−,−) beats uncorrelated noise for ϱ > 0, and (+,+) for ϱ < 0", eitherSignHelps},
	{"Fig. 6", "LT removes the rise with τ", twirlingFlattens},
	{"Fig. 7", "No strategy beats LT+PROSE, and it always beats QEC-only", twirledPROSEWins},
	{"Fig. 8", "Random logical sequences gather near LT", sequencesGather},
	{"Fig. 9", "Echo and LT are near equal, with echo ahead at large σ²", echoMatchesTwirling},
	{"Fig. 10", "The fall of the echo's ε with τ comes from κ₂ incoherent", echoFalls},
	{"Fig. 11", "PT lowers ε, which still rises with ϱ", physicalTwirlingHelps},
}

func codesWorsen(j *jury) string {
	text := "ε(ϱ=1)/ε(0):"
	for i, c := range curves(j.panel(2, 'a'), "rho", qec.Sample) {
		j.finds(code(fmt.Sprint("css9:", i+1)).Distance() == 5 && rising(c.e))
		text += fmt.Sprintf(" %.3g", c.growth())
	}
	return text
}

func parityMatters(j *jury) string {
	drawn := curves(j.panel(3, 'a'), "tau", qec.Sample)
	three, four := drawn[0], drawn[1]
	alike := within(three.first(), four.first(), 0.01)
	j.finds(alike && below(three.first(), three.last()) && below(four.last(), four.first()))
	return fmt.Sprintf("Rep-3/Rep-4 = %.3f at τ = 0.1; by τ = 1e5, ×%.2g and ×%.3f",
		ratio(three.first(), four.first()), three.growth(), four.growth())
}

func threeAreBest(j *jury) string {
	const rounding = 1e-9
	eigenspaces := curves(j.panel(4, 'a'), "rho", qec.Exact)
	conventional := eigenspaces[0]
	column := func(rho float64) (values []float64) {
		for _, c := range eigenspaces {
			values = append(values, c.at(rho).Infidelity)
		}
		return values
	}
	for _, rho := range conventional.x {
		lowest, highest := slices.Min(column(rho)), slices.Max(column(rho))
		best := slices.DeleteFunc(column(rho), func(x float64) bool { return x > lowest*(1+rounding) })
		if rho == 0 {
			j.finds(len(best) == len(eigenspaces))
		} else {
			j.finds(len(best) == 3 && conventional.at(rho).Infidelity == highest)
		}
	}
	return fmt.Sprintf("ϱ = 0.5: ε from %.4g to %.4g", slices.Min(column(0.5)), slices.Max(column(0.5)))
}

func proseDips(j *jury) string {
	prose := curves(j.panel(4, 'b'), "rho", qec.Sample)[1]
	reach := 0.0
	for _, rho := range prose.x[1:] {
		lower := below(prose.at(rho), prose.first())
		j.finds(lower)
		if lower {
			reach = rho
		}
	}
	return fmt.Sprintf("up to ϱ = %.1f; ×%.2f at ϱ = 0.3, ×%.2f at ϱ = 1",
		reach, ratio(prose.at(0.3), prose.first()), prose.growth())
}

func eitherSignHelps(j *jury) string {
	drawn := curves(j.panel(5, 'a'), "rho", qec.Sample)
	plus, minus := drawn[0], drawn[1]
	for _, rho := range plus.x {
		if rho < 0 {
			j.finds(below(plus.at(rho), plus.at(0)))
		} else if rho > 0 {
			j.finds(below(minus.at(rho), minus.at(0)))
		}
	}
	return fmt.Sprintf("×%.3f at ϱ = 1, ×%.3f at ϱ = −1",
		ratio(minus.at(1), minus.at(0)), ratio(plus.at(-1), plus.at(0)))
}

func twirlingFlattens(j *jury) string {
	drawn := curves(j.panel(6, 'a'), "tau", qec.Sample)
	bare, twirled := drawn[0], drawn[1]
	j.finds(below(bare.first(), bare.last()) && !below(twirled.first(), twirled.last()))
	return fmt.Sprintf("from τ = 0.1 to 1e5: QEC-only ×%.2g, LT ×%.2f", bare.growth(), twirled.growth())
}

func twirledPROSEWins(j *jury) string {
	strategies := curves(j.panel(7, 'a'), "rho", qec.Sample)
	bare, best := strategies[0], strategies[len(strategies)-1]
	for _, rho := range best.x {
		j.finds(!slices.ContainsFunc(strategies, func(c curve) bool { return below(c.at(rho), best.at(rho)) }))
	}
	var gains []float64
	cells, _ := j.panel(7, 'b').(gainMap)
	for i, baseline := range cells.baseline.Estimates {
		j.finds(below(cells.protected.Estimates[i], baseline))
		gains = append(gains, ratio(baseline, cells.protected.Estimates[i]))
	}
	return fmt.Sprintf("gain %.2g at ϱ = 1 in (a); from %.3g to %.2g on the map",
		ratio(bare.last(), best.last()), slices.Min(gains), slices.Max(gains))
}

func sequencesGather(j *jury) string {
	drawn := curves(j.panel(8, 'a'), "tau", qec.Sample)
	bare, twirled, sequences := drawn[0].last(), drawn[1].last(), drawn[2:]
	var ratios []float64
	for _, sequence := range sequences {
		ratios = append(ratios, ratio(sequence.last(), twirled))
	}
	mean, spread := stat.MeanStdDev(ratios, nil)
	// Near means within a twentieth of the way from LT to QEC-only.
	near := (ratio(bare, twirled) - 1) / 20
	j.finds(math.Abs(mean-1) < near && spread < near)
	return fmt.Sprintf("ε/ε(LT) at τ = 1e5: mean %.3f, spread %.3f, worst %.2f; QEC-only %.2f",
		mean, spread, slices.Max(ratios), ratio(bare, twirled))
}

func echoMatchesTwirling(j *jury) string {
	wide := curves(j.panel(9, 'a'), "variance", qec.Sample)
	echo, twirled := wide[0], wide[1]
	for _, variance := range echo.x {
		j.finds(within(echo.at(variance), twirled.at(variance), 0.05))
	}
	inset := curves(j.panel(9, 'b'), "variance", qec.Sample)
	strongEcho, strongTwirled := inset[0].last(), inset[1].last()
	j.finds(below(strongEcho, strongTwirled))
	return fmt.Sprintf("echo/LT = %.3f at σ² = 1e-4, %.3f at 1e-2",
		ratio(echo.first(), twirled.first()), ratio(strongEcho, strongTwirled))
}

func echoFalls(j *jury) string {
	sampled := curves(j.panel(10, 'b'), "tau", qec.Sample)[0]
	expanded := curves(j.panel(10, 'b'), "tau", qec.Cumulant)[0]
	fall, predicted := 1-sampled.growth(), 1-expanded.growth()
	j.finds(below(sampled.last(), sampled.first()) && predicted > fall/2, math.Abs(predicted/fall-1) < 0.1)
	return fmt.Sprintf("ε falls by %.2f%%, of which that term gives %.2f%%", 100*fall, 100*predicted)
}

func physicalTwirlingHelps(j *jury) string {
	drawn := curves(j.panel(11, 'a'), "rho", qec.Sample)
	bare, twirled := drawn[0], drawn[1]
	for _, rho := range bare.x[1:] {
		j.finds(below(twirled.at(rho), bare.at(rho)) && rising(twirled.e))
	}
	return fmt.Sprintf("QEC-only/PT = %.2g at ϱ = 0.2, %.2g at ϱ = 1; PT rises ×%.2g",
		ratio(bare.at(0.2), twirled.at(0.2)), ratio(bare.last(), twirled.last()), twirled.growth())
}
