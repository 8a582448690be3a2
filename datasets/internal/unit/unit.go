// Package unit parses physical units, and finds those that a column's name or a line of prose states.
//
// Models take seconds, radians and Hz. A unit is either converted to these or refused by name:
// none is ever guessed.
package unit

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"
)

// A Quantity is what a number measures.
type Quantity int

// The quantities that models take. A Pure number is a correlation or a probability.
const (
	Pure Quantity = iota
	Time
	Angle
	AngleSquared
	Frequency
	Density
	Position
)

var quantities = [...]struct{ name, base string }{
	Pure:         {"a pure number", "fractions"},
	Time:         {"a time", "s"},
	Angle:        {"an angle", "rad"},
	AngleSquared: {"a squared angle", "rad^2"},
	Frequency:    {"a frequency", "Hz"},
	Density:      {"a spectral density", "Hz^2/Hz"},
	Position:     {"a position", "m"},
}

func (q Quantity) String() string { return quantities[q].name }

// Base returns the unit in which models take the quantity.
func (q Quantity) Base() Unit { return Unit{Name: quantities[q].base, Quantity: q, factor: 1} }

// A Unit is factor × 10^decades base units, or for an amplitude density the square root of that.
type Unit struct {
	Name     string // as it was written
	Quantity Quantity
	// Amplitude marks a density such as Hz/√Hz, whose numbers are squared first.
	Amplitude bool

	factor  float64
	decades int
}

// Convert returns x in the base unit.
func (u Unit) Convert(x float64) float64 {
	if u.Amplitude {
		x *= x
	}
	// Negative powers of ten are not exact, and 50 us should be the float that 50e-6 is.
	if u.decades < 0 {
		return x * u.factor / math.Pow10(-u.decades)
	}
	return x * u.factor * math.Pow10(u.decades)
}

// Same reports whether two units differ in spelling at most.
func (u Unit) Same(other Unit) bool {
	other.Name = u.Name
	return u == other
}

// IsBase reports whether Convert leaves numbers as they are.
func (u Unit) IsBase() bool { return u.Same(u.Quantity.Base()) }

// The reasons for refusing a unit. What is unknown may be no unit at all, such as "echo" in "T2 (echo)".
var (
	ErrUnknown   = errors.New("is not a known unit")
	ErrForeign   = errors.New("is a unit that cannot be converted to seconds, radians or Hz")
	ErrAngular   = errors.New("may be an angular frequency, whose factors of 2π depend on a convention")
	ErrLogarithm = errors.New("marks a logarithm, whose reference is not known")
	errMega      = errors.New("may be mHz or MHz")
)

// A symbol is a unit without prefix or power.
type symbol struct {
	quantity Quantity
	factor   float64
}

var (
	second = symbol{Time, 1}
	radian = symbol{Angle, 1}
	degree = symbol{Angle, math.Pi / 180}
	hertz  = symbol{Frequency, 1}
	metre  = symbol{Position, 1}

	symbols = map[string]symbol{
		"s": second, "sec": second, "secs": second, "second": second, "seconds": second,
		"rad": radian, "rads": radian, "radian": radian, "radians": radian,
		"°": degree, "deg": degree, "degs": degree, "degree": degree, "degrees": degree,
		"hz": hertz, "hertz": hertz,
		"m": metre, "meter": metre, "meters": metre, "metre": metre, "metres": metre,
	}
	// prefixes has the decades of each prefix, and the quantities on which people put it.
	prefixes = map[string]struct {
		decades      int
		small, large bool
	}{
		"":  {0, true, true},
		"p": {-12, true, false}, "pico": {-12, true, false},
		"n": {-9, true, false}, "nano": {-9, true, false},
		"u": {-6, true, true}, "mu": {-6, true, false}, "micro": {-6, true, true},
		"m": {-3, true, true}, "milli": {-3, true, true},
		"k": {3, false, true}, "kilo": {3, false, true},
		"mega": {6, false, true},
		"g":    {9, false, true}, "giga": {9, false, true},
	}
	unprefixed = map[string]Unit{
		"%":             {Quantity: Pure, factor: 1, decades: -2},
		"percent":       {Quantity: Pure, factor: 1, decades: -2},
		"dimensionless": Pure.Base(),
		"unitless":      Pure.Base(),
		"minutes":       {Quantity: Time, factor: 60},
		"cm":            {Quantity: Position, factor: 1, decades: -2},
	}

	spelling = strings.NewReplacer(`\mathrm`, "", `\text`, "", `\rm`, "", `\,`, "", `\mu`, "u",
		`\sqrt`, "√", "sqrt", "√", "SQRT", "√",
		"µ", "u", "μ", "u", "Μ", "u", "º", "°", "²", "^2", "⁻¹", "^-1", "**", "^", " squared", "^2",
		" per ", "/", "_per_", "/", "_", "/", "·", "*", "$", "", "{", "", "}", "", "(", "", ")", "", " ", "")
	inverse    = regexp.MustCompile(`(?i)\*?([kmg]?hz|s)\^-(1/2|0?\.5|1)$`)
	rootOf     = regexp.MustCompile(`(?i)^(?:(?:√|rt|root)/?(\pL+)|(\pL+)\^(?:0?\.5|1/2))$`)
	squareOf   = regexp.MustCompile(`^(.*[\pL°])\^?2$`)
	decibels   = regexp.MustCompile(`(?i)^db[cmv]?(/.*)?$`)
	foreignSet = regexp.MustCompile(`^([munp]?[ATKWJ]|(?i:[kmun]?e?v|(milli|micro)?volts?|[mu]?(phi|Φ)/?0|` +
		`a\.u\.?|arb\.?(units?)?|counts|ppm|2?\*?(pi|π)(rad)?|turns|min|hours))$`)
)

// Parse reads a unit such as "us", "mrad^2", "kHz^2/Hz" or "Hz/sqrt(Hz)". Its error quotes the text.
func Parse(text string) (Unit, error) {
	text = strings.TrimSpace(text)
	u, err := parse(text)
	if err != nil {
		return Unit{}, refusal(text, err)
	}
	return u, nil
}

func refusal(text string, reason error) error { return fmt.Errorf("%q %w", text, reason) }

func parse(text string) (Unit, error) {
	s := spelling.Replace(text)
	if decibels.MatchString(s) {
		return Unit{}, ErrLogarithm
	}
	if strings.Contains(s, "^-") {
		s = strings.TrimSuffix(inverse.ReplaceAllString(s, "/$1^$2"), "^1")
	}
	above, below, isRatio := strings.Cut(s, "/")
	var u Unit
	var err error
	if isRatio {
		u, err = ratio(above, below)
	} else {
		u, err = simple(s)
		if base := squareOf.FindStringSubmatch(s); base != nil {
			u, err = squaredAngle(base[1])
		}
	}
	u.Name = text
	return u, err
}

// simple reads a symbol with its prefix. Only m and M before Hz need their case.
func simple(s string) (Unit, error) {
	lower := strings.ToLower(s)
	if u, known := unprefixed[lower]; known {
		return u, nil
	}
	if lower == "mhz" {
		switch s {
		case "MHz", "Mhz":
			lower = "megahz"
		case "mHz":
		default:
			return Unit{}, errMega
		}
	}
	for cut := range min(len(lower), len("micro")+1) {
		prefix, isPrefix := prefixes[lower[:cut]]
		base, isSymbol := symbols[strings.TrimPrefix(lower[cut:], "-")]
		fits := base == hertz && prefix.large || base != hertz && prefix.small
		if isPrefix && isSymbol && fits {
			return Unit{Quantity: base.quantity, factor: base.factor, decades: prefix.decades}, nil
		}
	}
	if foreignSet.MatchString(s) {
		return Unit{}, ErrForeign
	}
	return Unit{}, ErrUnknown
}

func squaredAngle(s string) (Unit, error) {
	u, err := simple(s)
	switch {
	case len(s) == 1: // T2 and S2 are names
		return Unit{}, ErrUnknown
	case err != nil:
		return Unit{}, err
	case u.Quantity != Angle:
		return Unit{}, ErrForeign
	}
	return Unit{Quantity: AngleSquared, factor: u.factor * u.factor, decades: 2 * u.decades}, nil
}

// ratio reads a density of power or of amplitude, the only ratios that a model takes.
func ratio(above, below string) (Unit, error) {
	root, square := rootOf.FindStringSubmatch(below), squareOf.FindStringSubmatch(above)
	if root != nil {
		below = root[1] + root[2]
	}
	if square != nil && (len(square[1]) > 1 || strings.Contains(above, "^")) {
		above = square[1]
	} else {
		square = nil
	}
	band, err := simple(strings.TrimSuffix(below, "^2"))
	if err != nil {
		return Unit{}, ErrUnknown
	}
	top, err := simple(above)
	isRate := above == "1" || above == "" || strings.HasSuffix(above, "rad") || err == nil && top.Quantity == Angle
	switch {
	case isRate && band.Quantity == Time:
		return Unit{}, ErrAngular
	case band.Quantity != Frequency || (root == nil) == (square == nil) || strings.HasSuffix(below, "^2"):
		return Unit{}, ErrUnknown
	case err != nil:
		return Unit{}, err
	case top.Quantity != Frequency:
		return Unit{}, ErrForeign
	}
	return Unit{Quantity: Density, Amplitude: root != nil, factor: 1, decades: 2*top.decades - band.decades}, nil
}
