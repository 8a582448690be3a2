package qec

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/proseqec/proseqec/qec/internal/task"
)

// The table of parameters is the tagged fields of Model and Gaussian. A tag gives the name, and the
// field's type says what it takes. Sweeps read the table here, study files read the same tags, and
// settings copies every entry into the task, all of whose fields make up a store key. So a setting
// is declared once, and none of the three can miss it.

// parameter is a field that goes by name.
type parameter struct {
	name    string
	field   string
	takes   reflect.Type
	ofNoise bool // a field of Gaussian, and not of Model
	// changesProblem says that it is part of the code, the noise or the faults. A Model's tag has the option "problem".
	changesProblem bool
}

var (
	modelParameters    = parametersOf(reflect.TypeFor[Model]())
	gaussianParameters = parametersOf(reflect.TypeFor[Gaussian]())

	// variance is the one name without a field of its own.
	variance = parameter{
		name: "variance", field: "Sigma", takes: reflect.TypeFor[float64](), ofNoise: true, changesProblem: true,
	}

	sweptParameters = slices.DeleteFunc(slices.Concat(modelParameters, gaussianParameters, []parameter{variance}),
		func(p parameter) bool { return p.describeValues() == "" })
)

func parametersOf(owner reflect.Type) []parameter {
	var parameters []parameter
	for field := range owner.Fields() {
		name, option, _ := strings.Cut(field.Tag.Get("param"), ",")
		if name != "" {
			ofNoise := owner == reflect.TypeFor[Gaussian]()
			parameters = append(parameters, parameter{
				name: name, field: field.Name, takes: field.Type,
				ofNoise: ofNoise, changesProblem: ofNoise || option == "problem",
			})
		}
	}
	return parameters
}

// settings returns the parameters that a task takes as they are; the others are compiled.
func (m Model) settings() task.Settings {
	var settings task.Settings
	for _, p := range modelParameters {
		if p.changesProblem || p.name == "eigenspace" {
			continue
		}
		field := reflect.ValueOf(&settings).Elem().FieldByName(p.field)
		field.Set(p.get(m).Convert(field.Type()))
	}
	return settings
}

// get returns the parameter's value in a model. Noise must have exactly one Gaussian.
func (p parameter) get(m Model) reflect.Value {
	owner := reflect.ValueOf(m)
	if p.ofNoise {
		orNoiseless(m.Noise).edit(func(g *Gaussian) { owner = reflect.ValueOf(*g) })
	}
	return owner.FieldByName(p.field)
}

// sweepable returns the parameter that Over knows by a name, or nil.
func sweepable(name string) *parameter {
	index := slices.IndexFunc(sweptParameters, func(p parameter) bool { return p.name == name })
	if index < 0 {
		return nil
	}
	return &sweptParameters[index]
}

// describeValues says what a sweep over the parameter takes, or nothing if Over cannot sweep it.
func (p parameter) describeValues() string {
	switch p.takes.Kind() {
	case reflect.Float64, reflect.Int64:
		return "numbers"
	case reflect.Int, reflect.Uint64:
		return "whole numbers"
	case reflect.String:
		return "names"
	}
	switch p.takes {
	case reflect.TypeFor[*Code]():
		return "a *Code"
	case reflect.TypeFor[[]string]():
		return "names"
	}
	return ""
}

func cannotSweep(name string, value reflect.Value) error {
	var groups []string
	for _, values := range []string{"numbers", "whole numbers", "names", "a *Code"} {
		var names []string
		for _, p := range sweptParameters {
			if p.describeValues() == values {
				names = append(names, p.name)
			}
		}
		groups = append(groups, values+" for "+strings.Join(names, ", "))
	}
	return fmt.Errorf("cannot sweep %q over the value %v; give %s; qec.Vary sweeps anything else",
		name, value, strings.Join(groups, "; "))
}

// set writes a swept value into a model.
func (p parameter) set(m *Model, given reflect.Value) error {
	value, fits := p.convert(given)
	if !fits {
		return cannotSweep(p.name, given)
	}
	if !p.ofNoise {
		reflect.ValueOf(m).Elem().FieldByName(p.field).Set(value)
		m.Individual = m.Individual.without(p.name) // the swept value is that of all
		return nil
	}
	if p.name == "length" && value.Float() == 0 {
		return errors.New("a sweep over length cannot include 0, which stands for no decay; " +
			"use a small length for none of the correlation, and math.Inf(1) for all")
	}
	if p == variance {
		// A negative one is refused as a sigma.
		value = reflect.ValueOf(math.Copysign(math.Sqrt(math.Abs(value.Float())), value.Float()))
	}
	edited, hasOneGaussian := orNoiseless(m.Noise).edit(func(g *Gaussian) {
		reflect.ValueOf(g).Elem().FieldByName(p.field).Set(value)
	})
	if !hasOneGaussian {
		return fmt.Errorf("a sweep over %s needs noise with exactly one Gaussian; use qec.Vary for others", p.name)
	}
	m.Noise = edited
	return nil
}

// convert returns a swept value in the parameter's type, and whether it is one that the parameter takes.
func (p parameter) convert(given reflect.Value) (reflect.Value, bool) {
	const largestWhole, mostSeconds = 1e15, 1e9
	number := math.NaN()
	if given.CanConvert(reflect.TypeFor[float64]()) {
		number = given.Convert(reflect.TypeFor[float64]()).Float()
	}
	whole := number == math.Round(number) && number >= 0 && number < largestWhole
	fits := given.Kind() == p.takes.Kind()
	switch p.takes.Kind() {
	case reflect.Float64:
		fits = !math.IsNaN(number)
	case reflect.Int:
		fits = whole && number >= 1
	case reflect.Uint64:
		fits = fits || whole
	case reflect.Slice: // a list of one name
		fits = given.Kind() == reflect.String
		if fits {
			given = reflect.ValueOf([]string{given.String()})
		}
	case reflect.Int64:
		fits = number > 0 && number <= mostSeconds
		given = reflect.ValueOf(number * float64(time.Second))
	}
	if !fits {
		return given, false
	}
	return given.Convert(p.takes), true
}
