package unit

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Statement is a unit that a text states, or the reason why that unit cannot be used.
type Statement struct {
	Unit   Unit
	Err    error
	Before string // the text that leads up to it
}

const (
	longestText = 1000 // bytes of a line that are searched
	longestUnit = 32
)

var (
	overTwoPi  = regexp.MustCompile(`(?i)(\\?omega|ω)\w* ?/ ?\(?2 ?\*? ?(\\?pi|π)\)?`) // an ordinary frequency
	angular    = regexp.MustCompile(`(?i)(?:^|[^\pL])([dδ]?(?:omega|ω)|angular[ _]freq\pL*)(?:$|[^\pL])`)
	twoPiHertz = regexp.MustCompile(`(?i)(?:^|[^/ ]) ?(2 ?\*? ?(?:\\?pi|π) ?[*x×·]? ?[kmg]?hz)`)
	// In prose, "log" may be a lab's log, and a name may be logS.
	logInProse = regexp.MustCompile(`(?i)(?:^|[^\pL])(log_?10|(?:log|ln)\(|log [sS]\b|logarithms? of)`)
	logInName  = regexp.MustCompile(`(?:^|[^\pL])((?i:log_?10|log|ln|lg))(?:$|[^a-z])`)
	// scaled finds a power of ten that multiplies the numbers, as in "T2 x 1e6" or "in 10^-3 rad".
	scaled = regexp.MustCompile(`(?i)(?:\bin |\bunits? of |[(\[×*/]|\bx) ?` +
		`((?:1e|10\^|10\*\*)[({]?[-+]?\d+[)}]?)(?: *$| *[,;)\]]| ?[mµμunk]?(?:s|rad|hz)\d?\b)`)
	// glued finds a unit that follows a name without a gap, as in "T2us" or "freqMHz".
	glued = regexp.MustCompile(`(\pL\d\*?)([mµμun]s|m?rad|deg|[kMG]?Hz)\b|(\pL)([kMG]Hz\b|°)`)

	brackets = regexp.MustCompile(`\[[^\[\]]*\]|\((?:[^()]|\([^()]*\))*\)`)
	argument = regexp.MustCompile(`(?i)^(f|t|nu|ν|tau|τ|[ijkn]|[ijk], ?[ijk]|[-\d\s,.]*|[qd]\d+)$`)
	oneWord  = regexp.MustCompile(`^[^\s(\[]+ ?[(\[][^\s]+[)\]]$`)

	cue        = regexp.MustCompile(`(?i)((^|[^\pL])(in|units?( of| are| is)?)["' :=_]+|[(\[] ?)$`)
	unitsOf    = regexp.MustCompile(`(?i)\bunits?(?: of |"? ?[:=] ?"?)([^\s,;"]+)`)
	quantityIn = regexp.MustCompile(`(?i)(?:^|\s)(?:t_?[12]\*?|t2_?star|times?|angles?|theta|θ|phases?|detunings?|` +
		`covariance|sigma|psd|s|f|frequency)(?: is| are)? in ([^\s,;]+?)\.?(?:$|[,;])`)
	layout     = regexp.MustCompile(`(?i)\bin (rows|columns|order|time)\b`)
	afterValue = regexp.MustCompile(`(?i)(^|[^\pL\d_*.])\d([\d.,]*\d)?\.?(e[-+]?\d+)?[ -]?$`)
	afterWord  = regexp.MustCompile(`(?i)\b(to|by|for|with|from|of|per|every|each|the|a|one|two|few|at|and) $`)
	inRatio    = regexp.MustCompile(`(?i)(\bin \S+|\^\S+)/$`)
	endsClause = regexp.MustCompile(`^["'$} ]*($|[,;:=\t(\[)\]]|\.( |$))`)
	qualified  = regexp.MustCompile(`[(\[][^()\[\],;]*[^\s()\[\],;$] $`) // as in "(tens of us)"
	afterName  = regexp.MustCompile(`(_|/ |\pL\d\*? )$`)
	// englishWord is a unit in prose only at the end of a clause, or after a name.
	englishWord = regexp.MustCompile(`^(?i:us|ms|ps|secs?|seconds|rads?|degrees|percent|%|minutes|met(er|re)s?|volts?)$`)
	// everydayWord is a unit only where something announces it.
	everydayWord = regexp.MustCompile(`^(?i:\pL|second|degree|min|hours|counts|turns|arb|2?pi|2?π|[munp][atkwj])$`)
)

// InName finds the units in the name of a column, such as "T2 (us)", "f/kHz" or "t2_us".
// Whatever stands in brackets is taken for a unit, unless it is an argument as in "S(f)".
func InName(name string) []Statement { return find(name, true) }

// InProse finds the units in a title or comment. The unit of a value, as in "taken at 5 GHz", is not one of them.
func InProse(line string) []Statement { return find(line, oneWord.MatchString(line)) }

func find(text string, isName bool) []Statement {
	text = overTwoPi.ReplaceAllString(unglued(text), "f")
	var found []Statement
	refuse := func(pattern *regexp.Regexp, reason error) {
		if match := pattern.FindStringSubmatch(text); match != nil {
			found = append(found, Statement{Err: refusal(match[1], reason)})
		}
	}
	refuse(angular, ErrAngular)
	refuse(twoPiHertz, ErrAngular)
	refuse(scaled, ErrForeign)
	if isName {
		refuse(logInName, ErrLogarithm)
	} else {
		refuse(logInProse, ErrLogarithm)
	}
	found = append(found, inWords(text, isName)...)
	if len(found) > 0 {
		return found
	}
	refuse(unitsOf, ErrUnknown)
	if !layout.MatchString(text) {
		refuse(quantityIn, ErrUnknown)
	}
	for _, group := range brackets.FindAllString(text, -1) {
		inner := strings.TrimSpace(group[1 : len(group)-1])
		if (isName || strings.Contains(inner, "^")) && !argument.MatchString(inner) {
			found = append(found, Statement{Err: refusal(inner, ErrUnknown)})
		}
	}
	return found
}

func unglued(text string) string {
	return glued.ReplaceAllString(text[:min(len(text), longestText)], "$1$3 $2$4")
}

// inWords takes the longest unit that starts at each word, if its surroundings show that it is meant as one.
func inWords(text string, isName bool) []Statement {
	var found []Statement
	for start := 0; start < len(text); start++ {
		end, u, err := longestAt(text, start)
		if end == start {
			continue
		}
		before, word, after := text[:start], text[start:end], text[end:]
		start = end - 1
		if !isMeant(before, word, after, isName) {
			continue
		}
		if isPartOfMore(before, after) {
			whole := text[strings.LastIndexAny(before, " [(")+1:]
			word, _, _ = strings.Cut(whole, " ")
			word, err = strings.TrimRight(word, ")],;"), ErrForeign
		}
		if isName && qualified.MatchString(before) && !cue.MatchString(before) {
			word, err = before[strings.LastIndexAny(before, "([")+1:]+word, ErrUnknown
		}
		if err != nil {
			u, err = Unit{}, refusal(word, err)
		}
		found = append(found, Statement{u, err, before})
	}
	return found
}

// longestAt returns the end of the longest unit that starts a word there, or start if there is none.
func longestAt(text string, start int) (end int, u Unit, err error) {
	previous, _ := utf8.DecodeLastRuneInString(text[:start])
	if !utf8.RuneStart(text[start]) || isWordy(previous) || strings.ContainsRune(" _/)${}", rune(text[start])) {
		return start, Unit{}, nil
	}
	for end = min(len(text), start+longestUnit); end > start; end-- {
		word := text[start:end]
		next, _ := utf8.DecodeRuneInString(text[end:])
		endsWord := end == len(text) || utf8.RuneStart(text[end]) && !isWordy(next)
		balanced := strings.Count(word, "(") == strings.Count(word, ")")
		isBracketed := word[0] == '(' && strings.HasSuffix(word, ")")
		// Spaces are dropped in parsing, which must not join two names, as in "m S".
		joinsWords := len(word) == len("m S") && word[1] == ' ' && !cue.MatchString(text[:start])
		if !endsWord || !balanced || isBracketed || joinsWords || strings.HasSuffix(word, " ") {
			continue
		}
		if u, err = parse(word); !errors.Is(err, ErrUnknown) {
			return end, u, err
		}
	}
	return start, Unit{}, nil
}

func isWordy(c rune) bool { return unicode.IsLetter(c) || unicode.IsDigit(c) }

func isMeant(before, word, after string, isName bool) bool {
	isLast := endsClause.MatchString(after)
	switch {
	case everydayWord.MatchString(word):
		if cue.MatchString(before) {
			return isLast || strings.HasPrefix(after, "/") || word == "s" && strings.HasPrefix(after, " ")
		}
		isSuffix := slices.Contains([]string{"s", "V", "pi", "π"}, word) && before != "" && isLast
		return isSuffix && (strings.HasSuffix(before, "/") || isName && !strings.HasSuffix(before, "'"))
	case cue.MatchString(before):
		return true
	case afterValue.MatchString(before) && (!isName || strings.ContainsAny(before, "=@([") || endsInValue(before)):
		return false
	case strings.ContainsAny(word, "/^²"):
		return true
	}
	standsOut := isLast || afterName.MatchString(before) || !englishWord.MatchString(word)
	return isName || standsOut && !afterWord.MatchString(before)
}

// endsInValue tells "phase at 5 GHz" from "qubit 5 GHz", which is a name over a row of units.
func endsInValue(before string) bool {
	return afterWord.MatchString(strings.TrimRight(before, "0123456789.,e- ") + " ")
}

// isPartOfMore reports whether a known unit is only a piece of an unknown one, as in "us/div" or "in foo/Hz".
func isPartOfMore(before, after string) bool {
	inBrackets := strings.LastIndexAny(before, "([") > strings.LastIndexAny(before, ")]")
	return strings.HasPrefix(after, "/") || strings.HasPrefix(after, "^") || strings.HasPrefix(after, "*") ||
		inRatio.MatchString(before) || inBrackets && strings.HasSuffix(before, "/")
}

// Bare returns the name of a column without its unit: "T2" for "T2 (us)" or "T2_us".
func Bare(name string) string {
	if found := inWords(unglued(name), true); len(found) > 0 {
		name = found[0].Before
	}
	name = strings.TrimRight(brackets.ReplaceAllString(name, ""), " _/([,")
	return strings.TrimSuffix(strings.TrimSuffix(name, " in"), "_in")
}
