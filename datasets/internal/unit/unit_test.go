package unit

import (
	"errors"
	"math"
	"strings"
	"testing"
)

func TestParseConverts(t *testing.T) {
	for _, c := range []struct {
		spellings string
		quantity  Quantity
		three     float64 // three of the unit, in the base unit
	}{
		{"s|sec|Seconds", Time, 3},
		{`us|µs|μs|US|usec|microseconds|micro-seconds|$\mu$s|\mu s`, Time, 3e-6},
		{"ms|millisecond", Time, 3e-3},
		{"ns", Time, 3e-9},
		{"mrad|milliradians", Angle, 3e-3},
		{"deg|°|degrees", Angle, 0.05235987755982988},
		{"mrad^2|mrad²|mrad2|mrad**2|(mrad)^2|mrad squared", AngleSquared, 3e-6},
		{"deg^2", AngleSquared, 9.138522593601258e-4},
		{"mHz", Frequency, 3e-3},
		{"kHz|khz|KHZ", Frequency, 3e3},
		{"MHz|megahertz", Frequency, 3e6},
		{"Hz^2/Hz|Hz²/Hz|hz2_per_hz|Hz^2 Hz^-1|Hz^2 / Hz", Density, 3},
		{"kHz^2/Hz", Density, 3e6},
		{"kHz^2/kHz", Density, 3e3},
		{"Hz/sqrt(Hz)|Hz/√Hz|Hz/rtHz|Hz/Hz^0.5|Hz/Hz^(1/2)|Hz Hz^-1/2", Density, 9},
		{"kHz/sqrt(Hz)", Density, 9e6},
		{"%", Pure, 0.03},
	} {
		for text := range strings.SplitSeq(c.spellings, "|") {
			u, err := Parse(text)
			if err != nil || u.Quantity != c.quantity || math.Abs(u.Convert(3)/c.three-1) > 1e-15 {
				t.Errorf("3 %s is %g of %v (%v); want %g of %v",
					text, u.Convert(3), u.Quantity, err, c.three, c.quantity)
			}
		}
	}
}

func TestParseRefusesByName(t *testing.T) {
	for spellings, reason := range map[string]error{
		"rad/s|krad/s|rad s^-1|1/s|s^-1|1/us":         ErrAngular,
		"dB|dBc/Hz":                                   ErrLogarithm,
		"V|mV|ueV^2/Hz|rad^2/Hz|V/sqrt(Hz)|Hz^2|a.u.": ErrForeign,
		"mhz|MHZ":                  errMega,
		"|echo|T2|S2|f/Hz|Hz^3/Hz": ErrUnknown,
	} {
		for text := range strings.SplitSeq(spellings, "|") {
			if _, err := Parse(text); !errors.Is(err, reason) || !strings.Contains(err.Error(), text) {
				t.Errorf("%q: got %v, want %v", text, err, reason)
			}
		}
	}
}

// summary lists the units that were found, with "!" for one that is refused.
func summary(found []Statement) string {
	var names []string
	for _, s := range found {
		if s.Err != nil {
			s.Unit.Name = "!"
		}
		names = append(names, s.Unit.Name)
	}
	return strings.Join(names, " ")
}

func TestInName(t *testing.T) {
	for name, want := range map[string]string{
		"T2 (us)": "us", "T2*[µs]": "µs", "t2_us": "us", "T2_s": "s", "f/kHz": "kHz", "T2 in ms": "ms", "us": "us",
		"T2_us_mean": "us", "T2 (echo) (us)": "us", "qubit 5 kHz": "kHz", "θ°": "°", "T2us": "us", "freqMHz": "MHz",
		"S(f) (Hz^2/Hz)": "Hz^2/Hz", "ASD (Hz/sqrt(Hz))": "Hz/sqrt(Hz)", "omega/2pi (MHz)": "MHz",
		"S_hz2_per_hz": "hz2_per_hz", "T2 (in us)": "us", "F (K Hz)": "K Hz", "T2 (m s)": "m s",
		"T2 (echo, us)": "us", "T2 (tens of us)": "!", "T2 (jiffy us)": "!", "T2 ( us )": "us",

		"q1 (V)": "!", "q1_mV": "!", "T2 (echo)": "!", "S(ω)": "!", "log10 S": "!", "logS": "!", "T2 (us/div)": "!",
		"theta/pi": "!", "T2 x 1e6": "!", "T2 (10 us)": "!", "S (quanta/Hz)": "!", "S (dB)": "!",

		"S": "", "s": "", "S(f)": "", "rms": "", "degradation": "", "theta[0]": "", "T2_min": "", "q_A": "",
		"logical": "", "phase at 5 GHz": "", "Unnamed: 0": "", "T2": "", "status": "", "items": "", "grad": "",
	} {
		if got := summary(InName(name)); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestInProse(t *testing.T) {
	for line, want := range map[string]string{
		"T2 in us": "us", "T2 (microseconds)": "microseconds", "units: mrad": "mrad", "T2, us": "us",
		"All times are in microseconds.": "microseconds", "T2 in us, cycle time 1.1 us": "us",
		"f in kHz, S in Hz^2/Hz": "kHz Hz^2/Hz", "angles in units of mrad": "mrad", "t2_us =": "us",
		"T2 in us measured on Monday": "us", "T2 / us of the second device": "us", "t2_us of all qubits": "us",

		"in units of pi": "!", "angles in 1e-3 rad": "!", "signal in V": "!", "units: jiffies": "!",
		"T2 (fortnights)": "!", "log10 of the PSD": "!", "S in quanta/Hz": "!", "PSD of run 3 (quanta^2/band)": "!",

		"taken at 5 GHz": "", "sent to us by the lab": "", "measured by us": "", "the second run": "",
		"lab log of Monday": "", "degree of correlation": "", "95% confidence": "", "Run 7 (cold)": "",
		"cycle = 1.1us": "", "qubit frequency 5.1 GHz (idle)": "", "kept in a fridge": "", "see /data/us/run": "",
		"cycle time (1e-6 s)": "!", "sampled every second": "", "detuning, 2π×kHz": "! kHz",
		"phases mod 2pi": "", "angles (1e5 samples)": "",
		"T2 in jiffies": "!", "angles in rows": "", "measured in Delft": "", "T2 of qubit 1, us": "us",
		"T2 us from Monday": "us", "microseconds until 1/e": "microseconds",
	} {
		if got := summary(InProse(line)); got != want {
			t.Errorf("%s: got %q, want %q", line, got, want)
		}
	}
}

func FuzzUnits(f *testing.F) {
	for _, seed := range []string{
		"T2 (µs)", "Hz/sqrt(Hz)", "f in kHz, S in Hz^2 Hz^-1", "omega/2pi [MHz]", "(mrad)^2",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if u, err := Parse(text); err == nil && !(u.Convert(1) > 0 && u.Convert(1) < math.Inf(1)) {
			t.Fatalf("one %q is %g", text, u.Convert(1))
		}
		for _, s := range append(InName(text), InProse(text)...) {
			if again, err := Parse(s.Unit.Name); s.Err == nil && (err != nil || !again.Same(s.Unit)) {
				t.Fatalf("%q was found in %q, but does not parse alike: %v", s.Unit.Name, text, err)
			}
		}
	})
}
