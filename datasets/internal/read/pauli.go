package read

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

const ifItIsATitle = ", and start the line with # if it is a title"

var (
	densePauli    = regexp.MustCompile(`^(?i:[IXYZ_]+|[IXYZ_]([ \t*⊗]+[IXYZ_])+)$`)
	blockedPauli  = regexp.MustCompile(`^[+-]?(?i:[IXYZ_]+([ \t]+[+-]?[IXYZ_]+)+)$`)
	sparsePauli   = regexp.MustCompile(`^(?i:[IXYZ]_?\d+([ \t*⊗]*[IXYZ]_?\d+)*)$`)
	sparseFactor  = regexp.MustCompile(`(?i)([IXYZ])_?(\d+)`)
	spacedProduct = regexp.MustCompile(`\s*[*⊗]\s*`)
	// A small i before capitals is the imaginary unit; among small letters it is the identity.
	imaginary = regexp.MustCompile(`^(1?j[ *]*[IXYZ_]|i[ \t*_]*[IXYZ]|i[ *]*[xyz]\d)`)

	errNotPauli = errors.New("is not a Pauli string; use I, X, Y, Z or _ for each qubit, " +
		"or factors such as X0*Z2" + ifItIsATitle)
)

// A pauli is one operator as it was written.
type pauli struct {
	line     int
	negative bool
	letters  string // over IXYZ; if sparse, as far as the last qubit named
	sparse   bool
}

// parsePauli reads one operator. Its errors complete a sentence that starts with the operator.
func parsePauli(s string) (pauli, error) {
	if len(s) > 16*maxQubits {
		return pauli{}, errTooManyQubits
	}
	var p pauli
	s = strings.TrimSpace(s)
	body, negative := strings.CutPrefix(s, "-")
	if p.negative = negative; !negative {
		body = strings.TrimPrefix(body, "+")
	}
	body = strings.TrimSpace(body)
	unit := imaginary.MatchString(body)
	if unit {
		body = strings.TrimLeft(strings.TrimPrefix(body, "1")[1:], " \t*")
	}
	var err error
	switch {
	case densePauli.MatchString(body):
		p.letters = strings.Map(denseLetter, strings.ToUpper(body))
	case sparsePauli.MatchString(body):
		p.sparse = true
		if p.letters, err = sparseLetters(body); err == nil && isGrouped(body) {
			err = errors.New("may be one generator or several; join all its factors with *, or put commas between generators")
		}
	case blockedPauli.MatchString(s):
		err = errors.New("may be one generator or several; remove the spaces, or put commas between generators")
	default:
		return pauli{}, errNotPauli
	}
	switch {
	case unit:
		return pauli{}, errors.New("has an imaginary sign, which no stabilizer has; use + or -, and a capital I for the identity")
	case len(p.letters) > maxQubits:
		return pauli{}, errTooManyQubits
	}
	return p, err
}

var errTooManyQubits = fmt.Errorf("goes past the limit of %d qubits; use a smaller code", maxQubits)

func denseLetter(c rune) rune {
	switch c {
	case '_':
		return 'I'
	case 'I', 'X', 'Y', 'Z':
		return c
	}
	return -1
}

// isGrouped reports whether spaces part some factors but not others, as in X0X1 X2X3.
func isGrouped(s string) bool {
	groups := len(strings.Fields(spacedProduct.ReplaceAllString(s, "*")))
	return groups > 1 && groups < len(sparseFactor.FindAllStringIndex(s, -1))
}

func sparseLetters(s string) (string, error) {
	var letters []byte
	for _, factor := range sparseFactor.FindAllStringSubmatch(s, -1) {
		q, err := strconv.Atoi(factor[2])
		if err != nil || q >= maxQubits {
			return "", errTooManyQubits
		}
		if q >= len(letters) {
			letters = append(letters, make([]byte, q+1-len(letters))...)
		}
		if letters[q] != 0 {
			return "", fmt.Errorf("names qubit %d twice; give each qubit one letter, and put commas between generators", q)
		}
		letters[q] = strings.ToUpper(factor[1])[0]
	}
	return strings.ReplaceAll(string(letters), "\x00", "I"), nil
}
