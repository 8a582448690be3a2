package qec

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/proseqec/proseqec/qec/internal/digest"
	"github.com/proseqec/proseqec/qec/internal/noise"
	"github.com/proseqec/proseqec/qec/internal/spectrum"
)

// maxFullCovariance is the most rows of a covariance over all cycles.
const maxFullCovariance = 4096

// Gaussian is normal noise with the covariance σᵢ σⱼ ϱᵢⱼ × (correlation in time).
// Give its strength in one way: Sigma, Sigmas, T2Star, Spectrum, Covariance or FullCovariance.
// T2Star may take its shape in time from a Spectrum. With only a mean, the angles are fixed.
// A field's tag is its name in [Over] and in study files.
type Gaussian struct {
	// Sigma is the standard deviation of every angle, in radians; Sigmas has one per qubit.
	Sigma  float64 `param:"sigma"`
	Sigmas []float64

	// Rho is the correlation between any two qubits, or only within Pairs (counted from 1) if given.
	// A Length multiplies it by exp(−distance/Length).
	Rho    float64  `param:"rho"`
	Length float64  `param:"length,positive"`
	Pairs  [][2]int `param:"pairs"`

	// Tau makes the correlation between cycles exp(−lag/Tau). 0 is independent cycles, and
	// math.Inf(1) is quasi-static.
	Tau float64 `param:"tau"`
	// Autocorrelation replaces Tau by the correlations at lags 0, 1, …, R−1, starting with 1.
	Autocorrelation []float64 `param:"autocorrelation"`

	// Mean is the mean of every angle; Means has one per qubit.
	Mean  float64 `param:"mean"`
	Means []float64

	// T2Star is the time at which a bare qubit's Ramsey signal falls to 1/e, in seconds: one for all
	// qubits or one each. σ follows from it and Tau: σ² = CycleTime/(2·T2Star) for independent cycles
	// and σ = CycleTime/(√2·T2Star) for quasi-static noise. With a Spectrum or an Autocorrelation,
	// that gives the shape, and each qubit is scaled to its own T2Star. With none of the three, results
	// warn; see [Gaussian.WithTau].
	T2Star []float64 `param:"t2star"`
	// Spectrum gives both σ and the correlation in time.
	Spectrum *Spectrum `param:"spectrum"`
	// Pulses are the times of an even number of ideal π pulses on every qubit, as rising fractions of
	// the cycle, such as 0.25 and 0.75. They filter the Spectrum, which they need, and refocus the mean
	// as a constant detuning. T2Star stays that of the qubit without them.
	Pulses []float64 `param:"pulses"`
	// CycleTime is the length of a cycle in seconds. T2Star, Spectrum and the model's T1 need it.
	CycleTime float64 `param:"cycle_time,positive"`

	// Covariance is one cycle's n×n matrix in rad², in place of σ and ϱ.
	Covariance [][]float64 `param:"covariance"`
	// FullCovariance is the nR×nR matrix over all cycles, ordered cycle after cycle. It need not be
	// stationary; the decoder then follows each cycle's variances.
	FullCovariance [][]float64 `param:"full_covariance"`

	// About lists what the angles turn about, by default each qubit's Z; see [Noise]. Rho, Length and
	// Pairs then relate angles, each of which lies at the mean of its qubits' coordinates. T2Star and
	// Pulses are only for angles about single Z operators.
	About []string `param:"about"`

	fit       *fitted // nil unless it comes from Trace.Fit
	tauStated bool    // even a Tau of 0 was chosen
}

func (g Gaussian) edit(change func(*Gaussian)) (Noise, bool) {
	change(&g)
	return g, true
}

func (g Gaussian) describe(d *digest.Digest) error {
	if g.fit != nil {
		g = g.describeFit(d)
	}
	g.tauStated = false
	digest.Add(d, "gaussian", g)
	return nil
}

// given returns the names of the settings that are not at their zero values.
func (g Gaussian) given() map[string]bool {
	given := map[string]bool{"sigmas": g.Sigmas != nil, "means": g.Means != nil}
	for _, p := range gaussianParameters {
		field := reflect.ValueOf(g).FieldByName(p.field)
		negativeZero := field.CanFloat() && field.Float() == 0
		given[p.name] = !field.IsZero() && !negativeZero
	}
	return given
}

// strengths are the ways to give a Gaussian's strength.
var strengths = []string{"sigma", "sigmas", "t2star", "spectrum", "covariance", "full_covariance"}

// among returns those of the names that are given.
func among(given map[string]bool, names ...string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !given[name] })
}

// hints names the settings that a zero elsewhere leaves without effect.
func (g Gaussian) hints() []string {
	given := g.given()
	random := len(among(given, strengths...)) > 0
	shaped := given["length"] || given["pairs"]
	correlated := shaped || len(among(given, "rho", "tau", "autocorrelation")) > 0
	var hints []string
	switch {
	case correlated && !random:
		hints = append(hints, "sigma is 0, so the correlations have no effect")
	case shaped && g.Rho == 0:
		hints = append(hints, "rho is 0, so the qubits are uncorrelated, and length and pairs have no effect")
	}
	if s := g.Spectrum; s != nil && s.OneOverF == 0 {
		if s.White == 0 && len(s.Lorentzians)+len(s.Table) == 0 {
			hints = append(hints, "the spectrum is empty")
		} else if s.High != 0 {
			hints = append(hints, "low and high have no effect: they cut off only the 1/f part, whose amplitude is 0")
		}
	}
	return hints
}

// exclusiveSettings lists the groups in which two settings would contradict each other, or one be ignored.
var exclusiveSettings = [][]string{
	{"sigma", "sigmas", "t2star", "covariance", "full_covariance"},
	{"sigma", "sigmas", "spectrum", "covariance", "full_covariance"},
	{"tau", "autocorrelation", "spectrum", "full_covariance"},
	{"rho", "covariance", "full_covariance"},
	{"length", "covariance", "full_covariance"},
	{"pairs", "covariance", "full_covariance"},
	{"mean", "means"},
}

func (g Gaussian) conflicts() error {
	given := g.given()
	for _, group := range exclusiveSettings {
		if rivals := among(given, group...); len(rivals) > 1 {
			return fmt.Errorf("the noise sets both %s and %s; keep one", rivals[0], rivals[1])
		}
	}
	hasTimes := given["t2star"] || given["spectrum"] || given["cycle_time"]
	if hasTimes && !(g.CycleTime > 0 && g.CycleTime < math.Inf(1)) {
		return fmt.Errorf("cycle_time is %g; t1, t2star and spectrum need the length of a cycle in seconds", g.CycleTime)
	}
	return checkTau(g.Tau)
}

func checkTau(tau float64) error {
	if !(tau >= 0) {
		return fmt.Errorf("tau is %g; a correlation time is 0 for independent cycles, positive, or infinite", tau)
	}
	return nil
}

// givesOnlyTheCycleTime reports whether the source stands only for the sake of T1. It then has no axes
// of its own, which would change the order of the others.
func (g Gaussian) givesOnlyTheCycleTime() bool {
	g.tauStated = false
	return g.CycleTime != 0 && reflect.DeepEqual(g, Gaussian{CycleTime: g.CycleTime})
}

func (g Gaussian) declare(cycle *cycleAxes) error {
	if g.givesOnlyTheCycleTime() {
		return nil
	}
	return cycle.declare(g.About)
}

func (g Gaussian) compile(cycle *cycleAxes) (*compiledNoise, error) {
	own := cycle.of(g.About)
	if g.givesOnlyTheCycleTime() {
		own = cycle.all()
	}
	compiled, err := g.compileAbout(own)
	if err != nil {
		return nil, err
	}
	if len(g.Pulses) > 0 && slices.ContainsFunc(cycle.axes, flipsBits) {
		compiled.warnings = append(compiled.warnings, unfilteredAxes)
	}
	if g.Length > 0 {
		compiled.warnings = append(compiled.warnings, cycle.code.wrapWarnings()...)
	}
	if cycles := len(g.FullCovariance) / own.count(); cycles*len(cycle.axes) > maxFullCovariance {
		return nil, fmt.Errorf("the full covariance has %d cycles, which with the %d angles of all sources "+
			"pass the limit of %d rows", cycles, len(cycle.axes), maxFullCovariance)
	}
	compiled.gaussian = compiled.gaussian.Placed(own.placement)
	return compiled, nil
}

// compileAbout returns the noise with a row for each of its own angles.
func (g Gaussian) compileAbout(own sourceAxes) (*compiledNoise, error) {
	n := own.count()
	if err := g.checkBareQubit(own); err != nil {
		return nil, err
	}
	pulses, err := g.pulses()
	if err != nil {
		return nil, err
	}
	if err := g.conflicts(); err != nil {
		return nil, err
	}
	means, err := own.angles().each("mean", g.Mean, g.Means, -noise.MaxSigma)
	if err != nil {
		return nil, err
	}
	compiled := &compiledNoise{gaussian: &noise.Gaussian{Mean: means}, hints: g.hints()}
	if g.fit != nil {
		compiled.fits = []*fitted{g.fit}
		compiled.warnings = g.fitWarnings()
	}
	if g.lacksMemory() {
		compiled.warnings = append(compiled.warnings, unstatedMemory)
	}
	if (g.T2Star != nil || g.Spectrum != nil) && dephases(own.axes) {
		compiled.sequences = [][]float64{g.Pulses}
	}
	if g.CycleTime != 0 {
		compiled.cycleTimes = []float64{g.CycleTime}
		compiled.spareCycleTime = g.T2Star == nil && g.Spectrum == nil
	}
	compiled.doubtTimes(g)
	compiled.doubtAngles("the mean gives", meanSquare(means), inRadians)
	compiled.refocusMean(pulses)

	covariance := g.Covariance
	switch {
	case g.followsFit() && len(g.Covariance) == n:
		err = compiled.addFitted(g.fit.Parts)
	case g.FullCovariance != nil:
		covariance = g.FullCovariance
		err = compiled.addWhole(covariance, n)
	default:
		covariance, err = compiled.addSeparable(g, own, pulses)
	}
	if err != nil {
		return nil, err
	}
	compiled.doubtStrength(g, covariance)
	return compiled, nil
}

func (c *compiledNoise) addWhole(covariance [][]float64, n int) error {
	size := len(covariance)
	if size == 0 || size%n != 0 || size > maxFullCovariance {
		return fmt.Errorf("the full covariance has %d rows; it needs %d for each cycle, and the limit is %d",
			size, n, maxFullCovariance)
	}
	whole, err := c.measured(covariance)
	c.gaussian.Whole = []*noise.Covariance{whole}
	return err
}

// addSeparable adds noise with one correlation in time for all qubits, and returns a cycle's covariance.
func (c *compiledNoise) addSeparable(g Gaussian, own sourceAxes, pulses *spectrum.Pulses) ([][]float64, error) {
	part := noise.Separable{Tau: math.Abs(g.Tau)} // −0 would make every correlation infinite
	var shape *compiledSpectrum
	var err error
	switch {
	case g.Autocorrelation != nil:
		part.Series, err = listedSeries(slices.Clone(g.Autocorrelation))
	case g.Spectrum != nil:
		shape, err = g.Spectrum.compile(g.CycleTime, pulses)
	}
	if err != nil {
		return nil, err
	}
	if shape != nil {
		part.Series = shape.series
	}
	if shape != nil && g.T2Star == nil {
		c.doubtWeakSpectrum(shape)
	}
	switch {
	case g.Covariance == nil:
		part.Space, err = g.spatial(own, shape)
	case len(g.Covariance) == own.count():
		part.Space, err = c.measured(g.Covariance)
	default:
		err = wrongCount("the covariance has %d rows, and %v; a matrix over all cycles is a full_covariance",
			len(g.Covariance), own.angles())
	}
	if err != nil {
		return nil, err
	}
	c.gaussian.Parts = []noise.Separable{part}
	return part.Space.Matrix, nil
}

func (c *compiledNoise) measured(matrix [][]float64) (*noise.Covariance, error) {
	covariance, warning, err := noise.Measured(matrix)
	if warning != "" {
		c.warnings = append(c.warnings, warning)
	}
	return covariance, err
}

func listedSeries(lags []float64) (*noise.Series, error) {
	if len(lags) == 0 || math.Abs(lags[0]-1) > 1e-9 {
		return nil, errors.New("the autocorrelation must start with 1, its value at lag 0; divide it by that value")
	}
	for lag, rho := range lags {
		if !(math.Abs(rho) <= 1+1e-9) {
			return nil, fmt.Errorf("the autocorrelation is %g at lag %d; a correlation lies within ±1", rho, lag)
		}
	}
	return &noise.Series{Known: len(lags), Unchecked: true, Lags: func(count int) []float64 { return lags[:count] }}, nil
}
