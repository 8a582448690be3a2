package read

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/proseqec/proseqec/datasets/internal/unit"
)

// A Meaning says what the numbers of a file measure.
type Meaning struct {
	Quantity unit.Quantity
	// OrDetuning lets frequencies stand for angles, as in a trace.
	OrDetuning bool
}

// ofColumn returns the quantities that a column may hold. A spectrum has its frequencies first.
func (m Meaning) ofColumn(j int) []unit.Quantity {
	switch {
	case m.Quantity == unit.Density && j == 0:
		return []unit.Quantity{unit.Frequency}
	case m.OrDetuning:
		return []unit.Quantity{m.Quantity, unit.Frequency}
	}
	return []unit.Quantity{m.Quantity}
}

func (m Meaning) allows(q unit.Quantity) bool {
	return slices.Contains(m.ofColumn(0), q) || q == m.Quantity
}

// Measured is a table in seconds, radians and Hz.
type Measured struct {
	Table
	Detunings bool // the numbers are frequencies, where the meaning allows them for angles
	Converted bool // some differ from those in the file
}

// A claim is a unit with the place that states it.
type claim struct {
	unit.Statement
	source string
}

var (
	namesFrequency = regexp.MustCompile(`(?i)(^|[^\pL])(f|nu|freq\pL*|units?)( is| are)?( in)?\W*$`)
	namesAmplitude = regexp.MustCompile(`(?i)(^|[^\pL])(asd|amplitude|sqrt|√)`)
)

// Quantities reads the selected numbers of a file, and converts them from the units that the file or
// the user states. The user may state several, parted by commas, for the columns of a spectrum.
func Quantities(path string, selection Selection, stated string, meaning Meaning) (Measured, error) {
	r := &report{path: path}
	table, err := selectedNumbers(r, selection)
	if err != nil {
		return Measured{}, err
	}
	const spectrumColumns = 2
	if width := len(table.Rows[0]); meaning.Quantity == unit.Density && width != spectrumColumns {
		return Measured{}, r.fail(0, fmt.Sprintf(`a spectrum has two columns, f and S, and this has %d%s; `+
			`pick them with "columns"`, width, table.listedNames()))
	}
	if meaning.Quantity == unit.Density && selection.Columns == nil {
		table.putFrequenciesFirst(r)
	}
	claims, err := table.columnUnits(stated, meaning)
	if err != nil {
		return Measured{}, r.fail(0, err.Error())
	}
	measured := Measured{Table: table, Detunings: meaning.OrDetuning && claims[0].Unit.Quantity == unit.Frequency}
	if err := measured.convert(r, claims); err != nil {
		return Measured{}, err
	}
	measured.Notes = r.notes
	return measured, nil
}

// putFrequenciesFirst exchanges a spectrum's two columns where their units say that S stands before f.
func (t *Table) putFrequenciesFirst(r *report) {
	states := func(column int, q unit.Quantity) bool {
		return slices.ContainsFunc(unit.InName(t.name(column)), func(s unit.Statement) bool {
			return s.Err == nil && s.Unit.Quantity == q
		})
	}
	if !states(0, unit.Density) || !states(1, unit.Frequency) {
		return
	}
	slices.Reverse(t.Header)
	for _, row := range t.Rows {
		slices.Reverse(row)
	}
	r.note(0, "took the second column for f, following its unit")
}

func (m *Measured) convert(r *report, claims []claim) error {
	var noted []unit.Unit
	for j, c := range claims {
		u := c.Unit
		isNew := !slices.ContainsFunc(noted, u.Same)
		if isNew {
			noted = append(noted, u)
		}
		if u.Quantity == unit.Position && c.source != "" && isNew {
			r.note(0, fmt.Sprintf("kept the positions in %s, which is then the unit of length too", u.Name))
		}
		if u.IsBase() || u.Quantity == unit.Position {
			continue
		}
		if isNew {
			verb := "converted"
			if u.Amplitude {
				verb = "squared and converted"
			}
			r.note(0, fmt.Sprintf("%s %s to %s, following %s", verb, u.Name, u.Quantity.Base().Name, c.source))
		}
		m.Converted = true
		for i, row := range m.Rows {
			converted := u.Convert(row[j])
			if math.IsInf(converted, 0) || u.Amplitude && row[j] < 0 {
				return r.fail(0, fmt.Sprintf("row %d has %g, which is no value in %s; correct it", i+1, row[j], u.Name))
			}
			row[j] = converted
		}
	}
	return nil
}

// columnUnits settles the unit of each column. Where nothing states one, the claim has no source.
func (t Table) columnUnits(stated string, meaning Meaning) ([]claim, error) {
	var given []claim
	for text := range strings.FieldsFuncSeq(stated, func(c rune) bool { return c == ',' }) {
		u, err := unit.Parse(text)
		if err != nil {
			return nil, fmt.Errorf("unit: %w; give one such as %s", err, meaning.Quantity.Base().Name)
		}
		if !meaning.allows(u.Quantity) {
			return nil, fmt.Errorf("unit: %q is for %s, and %s is needed here", u.Name, u.Quantity, meaning.Quantity)
		}
		given = append(given, claim{unit.Statement{Unit: u}, `the key "unit"`})
	}
	remarks := t.remarkClaims(meaning.Quantity != unit.Time && t.hadTimes)
	claims := make([]claim, len(t.Rows[0]))
	for j := range claims {
		var err error
		if claims[j], err = t.columnUnit(j, given, remarks, meaning); err != nil {
			return nil, err
		}
		first, this := claims[0], claims[j]
		if this.source == "" && (j == 0 || meaning.Quantity == unit.Density) {
			if err := t.checkNeighbours(j, meaning); err != nil {
				return nil, err
			}
		}
		mayDiffer := first.source != "" && this.source != "" && first.Unit.Quantity == this.Unit.Quantity &&
			meaning.Quantity != unit.Position
		if meaning.Quantity != unit.Density && !mayDiffer && !first.Unit.Same(this.Unit) {
			return nil, fmt.Errorf(`the columns %s and %s do not state the same unit; state it for each, `+
				`or pick some with "columns"`, quote(t.name(0)), quote(t.name(j)))
		}
	}
	return claims, nil
}

// checkNeighbours refuses a column without a unit beside one that states a unit for the same quantity,
// as in "T1 (us),T2": the unit may well be meant for both.
func (t Table) checkNeighbours(j int, meaning Meaning) error {
	for _, name := range t.allNames {
		for _, s := range unit.InName(name) {
			fits := s.Err == nil && slices.Contains(meaning.ofColumn(j), s.Unit.Quantity)
			if fits && !s.Unit.Same(meaning.ofColumn(j)[0].Base()) && !timeName.MatchString(name) {
				return fmt.Errorf(`%s states a unit, but not for every column that is read; state the "unit"`, quote(name))
			}
		}
	}
	return nil
}

func (t Table) remarkClaims(withoutTimes bool) []claim {
	var claims []claim
	for _, remark := range t.remarks {
		for _, statement := range unit.InProse(remark) {
			if statement.Err != nil || statement.Unit.Quantity != unit.Time || !withoutTimes {
				claims = append(claims, claim{statement, quote(remark)})
			}
		}
	}
	return claims
}

// columnUnit weighs what the column's name, the remarks and the user say. All that speak of its quantity must agree.
func (t Table) columnUnit(j int, given, remarks []claim, meaning Meaning) (claim, error) {
	wanted := meaning.ofColumn(j)
	fits := func(c claim) bool { return c.Err == nil && slices.Contains(wanted, c.Unit.Quantity) }
	given = slices.DeleteFunc(slices.Clone(given), func(c claim) bool { return !fits(c) })

	var agreeing []claim
	for _, statement := range unit.InName(t.name(j)) {
		c := claim{statement, quote(t.name(j))}
		switch {
		case fits(c):
			agreeing = append(agreeing, c)
		case !c.isHarmless(wanted[0], len(given) > 0):
			return claim{}, c.misfit(wanted[0])
		}
	}
	isNamed := len(agreeing) > 0
	for _, c := range remarks {
		// In "PSD of the detuning in kHz", the unit need not be that of f.
		isLoose := meaning.Quantity == unit.Density && j == 0 && !namesFrequency.MatchString(c.Before)
		switch {
		case !fits(c) || isLoose && (isNamed || c.Unit.IsBase()):
		case isLoose:
			return claim{}, fmt.Errorf("%s does not say which column is in %s; put the units in a header, "+
				"as in f (kHz),S (Hz^2/Hz)", c.source, c.Unit.Name)
		default:
			agreeing = append(agreeing, c)
		}
	}
	// Once the file has stated a fitting unit, its other remarks are about something else.
	for _, c := range remarks {
		isElsewhere := c.Err == nil && meaning.allows(c.Unit.Quantity) ||
			errors.Is(c.Err, unit.ErrAngular) && (isNamed || !meaning.allows(unit.Frequency))
		isOverruled := len(agreeing) > 0 && !errors.Is(c.Err, unit.ErrLogarithm) && !errors.Is(c.Err, unit.ErrAngular)
		if !isElsewhere && !isOverruled && !c.isHarmless(wanted[0], len(given) > 0) {
			return claim{}, c.misfit(wanted[0])
		}
	}
	agreeing = append(agreeing, given...)
	if len(agreeing) == 0 {
		if wanted[0] == unit.Density && namesAmplitude.MatchString(t.name(j)) {
			return claim{}, fmt.Errorf(`%s may be an amplitude or a power; state its "unit" as Hz/sqrt(Hz) or Hz^2/Hz`,
				quote(t.name(j)))
		}
		return claim{Statement: unit.Statement{Unit: wanted[0].Base()}}, nil
	}
	first := agreeing[0]
	for _, c := range agreeing[1:] {
		if !c.Unit.Same(first.Unit) {
			return claim{}, fmt.Errorf("%s says %s, but %s says %s; make them agree",
				first.source, first.Unit.Name, c.source, c.Unit.Name)
		}
	}
	return first, nil
}

// isHarmless reports whether a claim that does not fit still leaves no doubt about the numbers:
// "q1 (rad)" over a covariance, or "T2 (echo)" when the user states the unit.
func (c claim) isHarmless(wanted unit.Quantity, isGiven bool) bool {
	if c.Err != nil {
		return isGiven && errors.Is(c.Err, unit.ErrUnknown)
	}
	q := c.Unit.Quantity
	return c.Unit.IsBase() && !isGiven && (wanted == unit.AngleSquared && q == unit.Angle ||
		wanted == unit.Density && q == unit.Frequency)
}

func (c claim) misfit(wanted unit.Quantity) error {
	base := wanted.Base().Name
	switch {
	case errors.Is(c.Err, unit.ErrUnknown):
		return fmt.Errorf(`in %s, %w; if it is a remark, state the "unit", such as %s`, c.source, c.Err, base)
	case c.Err != nil:
		return fmt.Errorf("in %s, %w; save the numbers in %s, or reword that if it is not about them",
			c.source, c.Err, base)
	}
	return fmt.Errorf(`in %s, %s is for %s, and %s is needed here; pick other "columns", save the numbers in %s, `+
		`or reword that if it is not about them`, c.source, c.Unit.Name, c.Unit.Quantity, wanted, base)
}

// noteUnits says so if a table that is handed back as it stands is not in the units of models.
func (t Table) noteUnits(r *report) {
	claims := t.remarkClaims(t.hadTimes)
	for _, name := range t.Header {
		for _, statement := range unit.InName(name) {
			claims = append(claims, claim{statement, quote(name)})
		}
	}
	for _, c := range claims {
		if c.Err != nil || !c.Unit.IsBase() {
			r.note(0, fmt.Sprintf("the numbers under %s were not converted; models take radians, Hz and seconds, "+
				"to which a NumberFile converts", c.source))
			return
		}
	}
}
