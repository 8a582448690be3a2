package qec_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

func TestTransferAgreesWithChannelInThePapersModel(t *testing.T) {
	const x, y, z = 1, 2, 3
	rng := rand.New(rand.NewPCG(15, 15))
	for _, name := range []string{"surface:3", "steane"} {
		code, _ := disguise(rng, named(name), 5)
		n := code.Qubits()
		for _, protocol := range []qec.Protocol{qec.QECOnly, qec.LT, qec.PT} {
			for _, size := range []float64{0.2, 1e-8} {
				m := qec.Model{Code: code, Eigenspace: randomBits(rng, n-1), Protocol: protocol}
				angles := [][]float64{randomAngles(rng, n, size), randomAngles(rng, n, size)}
				want := qec.Must(m.Channel(ctx, angles...))
				got := qec.Must(m.Transfer(ctx, angles...))
				near(t, "the infidelity", got.Infidelity, want.Infidelity(), 1e-9)
				near(t, "the rotation", got.Rotation[z], want.ZI, 1e-9)
				near(t, "the coherent part", got.Coherent[y][x], 2*want.ZI, 1e-9)
				near(t, "the incoherent part", got.Incoherent[x][x], -2*want.ZZ, 1e-9)
			}
		}
	}
}

func TestTransferOfALogicalRotation(t *testing.T) {
	const angle, cycles = 1e-10, 1_000_000_000
	code := named("iceberg:4")
	noise := qec.Gaussian{Mean: angle, About: code.Logicals()[2:3]}
	m := qec.Model{Code: code, Noise: noise, Cycles: cycles}
	got := qec.Must(m.Transfer(ctx))
	sin, cos := math.Sincos(angle * cycles)
	near(t, "the rotation about X2", got.Rotation[slices.Index(got.Paulis, "IX")], sin*cos, 1e-12)
	near(t, "the infidelity", got.Infidelity, 0.8*sin*sin, 1e-12)
	run := estimate(m)
	near(t, "the first qubit", run.LogicalQubits[0].Infidelity, 0, 0)
	near(t, "the second qubit", run.LogicalQubits[1].Infidelity, 2*sin*sin/3, 1e-12)
	if rows := got.DataFrame().Nrow(); rows != 256 {
		t.Errorf("the dataframe has %d rows", rows)
	}
	if _, err := got.Plot().PNG(); err != nil {
		t.Error(err)
	}
}

func TestSampledTransferAgreesWithTheExactMeanChannel(t *testing.T) {
	m := qec.Model{Code: named("surface:3"), Noise: qec.Gaussian{Sigma: 0.05, Rho: 0.5, Mean: 0.05}, Samples: 8192}
	want := qec.Must(m.MeanChannel(ctx))
	got := qec.Must(m.Transfer(ctx))
	const xx, yx = 5, 9 // rows of the dataframe
	for _, c := range []struct {
		part string
		row  int
		want float64
	}{{"incoherent", xx, -2 * want.ZZ}, {"coherent", yx, 2 * want.ZI}} {
		value := got.DataFrame().Col(c.part).Float()[c.row]
		stdErr := got.DataFrame().Col(c.part + "_stderr").Float()[c.row]
		if !(math.Abs(value-c.want) <= 4*stdErr && stdErr < 0.1*math.Abs(c.want)) {
			t.Errorf("the %s part is %g ± %g, want %g", c.part, value, stdErr, c.want)
		}
	}
}

func TestIndependentAnglesAverageToFlips(t *testing.T) {
	for _, m := range []qec.Model{
		{Code: named("iceberg:6"), Noise: qec.Gaussian{Sigma: 0.05}},
		{Code: named("iceberg:4"), Noise: qec.Gaussian{Sigma: 0.05, About: []string{"X", "Y", "Z"}}},
		{
			Code: named("steane"), Protocol: qec.PT,
			Noise: qec.Gaussian{Sigma: 0.05, Mean: 0.05, About: []string{"Z", "X"}},
		},
	} {
		m.Cycles, m.Samples = 4, 4096
		agrees(t, m.Code.String(), estimate(m), by(qec.Exact, m).Infidelity, 0.05)
	}
}

func TestWhatOtherAxesCannotDoIsRefused(t *testing.T) {
	both := []string{"Z", "X"}
	drift := qec.Gaussian{Sigma: 0.03, Rho: 0.5, About: both}
	_, err := qec.Model{Code: named("steane"), Noise: drift, Method: qec.Exact}.Run(ctx)
	refuses(t, err, "fixed angles", "sample")
	_, err = qec.Model{Code: named("tesseract"), Noise: drift, Cycles: 2}.Run(ctx)
	refuses(t, err, "do not commute", "lt or pt")
	_, err = qec.Model{Code: named("tesseract"), Noise: qec.Gaussian{Mean: 0.01}}.Transfer(ctx)
	refuses(t, err, "k = 4")
	_, err = qec.Model{Code: named("steane"), Noise: drift}.Transfer(ctx, equal(7, 0.1))
	refuses(t, err, "14 angles")
	_, err = qec.Model{Code: named("steane"), Protocol: qec.Echo}.Transfer(ctx, equal(7, 0.1))
	refuses(t, err, "qec, lt or pt")
}
