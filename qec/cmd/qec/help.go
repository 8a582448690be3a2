package main

import (
	"fmt"
	"strings"
)

const (
	introduction = "qec computes the logical infidelity of a stabilizer code under correlated coherent rotations."

	exampleStudy = `{"code": "surface:3", "noise": {"sigma": 0.03, "rho": 0.5}, "cycles": 100}`

	angles = "Angles are in radians, and a qubit turns by exp(-i theta Z): the gate RZ(phi) has phi = 2 theta.\n" +
		`"about" in the noise puts other operators in place of Z, such as "X" or ["Z", "ZZ"].`

	statuses = "Advice and warnings go to standard error.\n" +
		"Exit status: 0 done, 1 failed or incomplete, 2 bad input, 130 interrupted."

	// A test holds these two to what the reader of studies accepts.
	studyKeys = "code comment cycles decoder distance eigenspace flip_x flip_y flip_z method noise plain protocol " +
		"readout recovery relative_error samples search_time seed sweep t1"
	noiseKeys = "about autocorrelation counterpart covariance cycle_time full_covariance length mean pairs pulses " +
		"rho sigma sources spectrum t2star tau telegraph trace"

	seeHelp = "qec help shows an example, and qec help COMMAND a command's flags."
)

// helpOn returns the help of the verb that the arguments name, or else the overview.
func helpOn(args []string) string {
	v, known := verbNamed(strings.Join(args, " "))
	if known {
		return v.help()
	}
	example := fmt.Sprintf("Example:\n  echo '%s' > study.json\n  qec compare study.json", exampleStudy)
	commands := verbList() + "\nqec help COMMAND shows a command's flags."
	return paragraphs(introduction, example, commands, studyHelp(), statuses)
}

func verbList() string {
	lines := []string{"Commands:"}
	for _, v := range verbs {
		lines = append(lines, fmt.Sprintf("  qec %-14s %s", v.name+" "+v.operand, v.summary))
	}
	return strings.Join(lines, "\n")
}

func (o option) String() string { return "-" + o.name + " " + o.value }

func (v verb) synopsis() string {
	words := []string{"qec", v.name}
	for _, o := range v.required {
		words = append(words, o.String())
	}
	for _, o := range v.optional {
		words = append(words, "["+o.String()+"]")
	}
	words = append(words, v.operand)
	if v.passesOn != "" {
		words = append(words, "[-- "+v.passesOn+"]")
	}
	return strings.TrimSpace(strings.Join(words, " "))
}

func (v verb) help() string {
	parts := []string{"Usage: " + v.synopsis(), fmt.Sprintf("Use it to %s.\n%s", v.summary, v.details)}
	var flags []string
	for _, o := range v.options() {
		flags = append(flags, fmt.Sprintf("  %-17s %s", o, o.meaning))
	}
	if flags != nil {
		parts = append(parts, strings.Join(flags, "\n"))
	}
	parts = append(parts, "Example:\n  "+v.example)
	if v.operand == studyOperand {
		parts = append(parts, studyHelp())
	}
	return paragraphs(parts...)
}

func studyHelp() string {
	return paragraphs(
		`A STUDY is a JSON file, or "-" for standard input. Its keys, which docs/studies.md explains, are`+"\n"+
			wrapped(studyKeys)+"\nand those of its noise are\n"+wrapped(noiseKeys),
		angles)
}

func wrapped(words string) string {
	const width, indent = 96, " "
	lines := []string{indent}
	for _, word := range strings.Fields(words) {
		if len(lines[len(lines)-1])+len(word) >= width {
			lines = append(lines, indent)
		}
		lines[len(lines)-1] += " " + word
	}
	return strings.Join(lines, "\n")
}

func paragraphs(parts ...string) string { return strings.Join(parts, "\n\n") }
