package calibration

import (
	"math"

	"github.com/proseqec/proseqec/qec"
)

// The families here state one drift in each way that the library accepts.

const cycleTime = 1e-6

func (d drift) gaussian() qec.Gaussian {
	return qec.Gaussian{Sigma: d.sigma, Rho: 1, Tau: d.tau, Mean: d.mean}
}

func withWhite(noise qec.Noise, white float64) qec.Noise {
	if white == 0 {
		return noise
	}
	return qec.Sum{noise, qec.Gaussian{Sigma: white}}
}

// drift draws a common angle for the trial.
func (t *trial) drift(tau float64) drift {
	sigma := t.strength()
	return drift{mean: t.sometimes(0.25, sigma*t.between(-1, 1)), sigma: sigma, tau: tau}
}

// underDrift completes a trial on rows, given the noise that states the drift and the white noise.
func (t *trial) underDrift(d drift, white float64, noise qec.Noise) {
	t.model.Noise = noise
	t.note("%+v, white %v", d, white)
	t.exact = func(r run) reference { return d.exact(r, t.distance(), t.rows.cycle(r.protocol, white)) }
}

func byTau(t *trial) {
	t.drawRows(maxDistance)
	d := t.drift(t.drawMemory(10_000_000))
	white := t.white(d.sigma)
	t.underDrift(d, white, withWhite(d.gaussian(), white))
}

func bySum(t *trial) {
	t.drawRows(maxDistance)
	d := t.drift(t.drawMemory(100_000))
	white, share := t.white(d.sigma), t.between(0.1, 0.9)
	first := drift{mean: d.mean, sigma: d.sigma * math.Sqrt(share), tau: d.tau}
	second := drift{sigma: d.sigma * math.Sqrt(1-share), tau: d.tau}
	t.underDrift(d, white, withWhite(qec.Sum{first.gaussian(), second.gaussian()}, white))
}

func byAutocorrelation(t *trial) {
	t.drawRows(maxDistance)
	d := t.drift(t.drawMemory(3000))
	noise := qec.Gaussian{Sigma: d.sigma, Rho: 1, Mean: d.mean}
	for lag := range t.model.Cycles {
		noise.Autocorrelation = append(noise.Autocorrelation, correlation(lag, d.tau))
	}
	white := t.white(d.sigma)
	t.underDrift(d, white, withWhite(noise, white))
}

func byFullCovariance(t *trial) {
	const mostAngles = 120
	t.drawRows(11)
	qubits := t.model.Code.Qubits()
	d := t.drift(t.drawMemory(mostAngles / qubits))
	white := t.white(d.sigma)
	covariance := make([][]float64, qubits*t.model.Cycles)
	for i := range covariance {
		covariance[i] = make([]float64, len(covariance))
		for j := range covariance {
			covariance[i][j] = d.sigma * d.sigma * correlation(i/qubits-j/qubits, d.tau)
		}
		covariance[i][i] += white * white
	}
	t.underDrift(d, white, qec.Gaussian{FullCovariance: covariance, Mean: d.mean})
}

func byT2Star(t *trial) {
	t.drawRows(maxDistance)
	d := t.drift(t.drawMemory(100_000))
	// The Ramsey signal is 1/e when the summed angle has the variance ½. T₂* is a whole number of cycles
	// near that point, and σ is then made to fit.
	rho, gap := correlation(1, d.tau), -math.Expm1(-1/d.tau)
	cycles := math.Ceil(max(1/(math.Sqrt2*d.sigma), gap/(1+rho)/(2*d.sigma*d.sigma)))
	summedCorrelations := cycles * cycles
	if gap > 0 {
		summedCorrelations = cycles*(1+rho)/gap + 2*rho*math.Expm1(-cycles/d.tau)/(gap*gap)
	}
	d.sigma = math.Sqrt(0.5 / summedCorrelations)
	noise := qec.Gaussian{T2Star: []float64{cycles * cycleTime}, CycleTime: cycleTime, Rho: 1, Tau: d.tau, Mean: d.mean}
	t.underDrift(d, 0, noise)
}

// spectrum returns a density whose angles are exactly the drift's, for a finite tau. A Lorentzian, integrated
// over each cycle, has the right correlations at all lags but 0, and a flat density makes up the difference.
func (d drift) spectrum() *qec.Spectrum {
	const anglePerHertz = math.Pi * cycleTime
	variance := d.sigma * d.sigma / (anglePerHertz * anglePerHertz)
	if d.tau == 0 {
		return &qec.Spectrum{White: 2 * cycleTime * variance}
	}
	rate := 1 / d.tau
	atOtherLags := math.Pow(2*d.tau*math.Sinh(rate/2), 2)
	atLagZero := 2 * d.tau * d.tau * (rate + math.Expm1(-rate))
	return &qec.Spectrum{
		Lorentzians: []qec.Lorentzian{{RMS: math.Sqrt(variance / atOtherLags), Time: d.tau * cycleTime}},
		White:       2 * cycleTime * variance * (1 - atLagZero/atOtherLags),
	}
}

func bySpectrum(t *trial) {
	t.drawRows(maxDistance)
	d := t.drift(t.drawMemory(1_000_000))
	noise := qec.Gaussian{CycleTime: cycleTime, Rho: 1, Mean: d.mean}
	if math.IsInf(d.tau, 1) {
		// A Lorentzian this slow is static but for about distance × cycles/tau of the infidelity.
		tau := float64(t.distance()*t.model.Cycles) / accuracy
		rms := d.sigma / (math.Pi * cycleTime)
		noise.Spectrum = &qec.Spectrum{Lorentzians: []qec.Lorentzian{{RMS: rms, Time: tau * cycleTime}}}
	} else {
		noise.Spectrum = d.spectrum()
	}
	white := t.white(d.sigma)
	t.underDrift(d, white, withWhite(noise, white))
}
