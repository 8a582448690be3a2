package slurm

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
)

// Options are the user's for sbatch, with what a submission has to know of them.
type Options struct {
	passedOn   []string
	throttle   int // the most tasks of an array that run at once, or 0 for any number
	clusters   []string
	dependency string
}

// option is one of sbatch that takes a value.
type option struct {
	long string
	// shortest is the shortest abbreviation that sbatch takes for it.
	shortest string
	letter   byte
}

var (
	arrayOption      = option{long: "--array", shortest: "--ar", letter: 'a'}
	wrapOption       = option{long: "--wrap", shortest: "--wr"}
	clustersOption   = option{long: "--clusters", shortest: "--cluster", letter: 'M'}
	dependencyOption = option{long: "--dependency", shortest: "--dep", letter: 'd'}
	// Free text may look like an option.
	commentOption = option{long: "--comment", shortest: "--com"}
	nameOption    = option{long: "--job-name", shortest: "--j", letter: 'J'}

	knownOptions = []option{arrayOption, wrapOption, clustersOption, dependencyOption, commentOption, nameOption}
)

// switches are the letters that take no value, so that another may follow them in the same word.
const switches = "hHOQsvVW"

// ReadOptions reads the words for sbatch, and its variables. It refuses what would run other shards
// than the missing ones. A throttle of 0 leaves that to the words.
func ReadOptions(words []string, throttle int) (Options, error) {
	o := Options{throttle: throttle}
	clusters := os.Getenv("SLURM_CLUSTERS") + "," + os.Getenv("SBATCH_CLUSTERS")
	for len(words) > 0 {
		arg := nextArgument(words)
		given := words[:arg.words]
		words = words[arg.words:]
		switch arg.option {
		case wrapOption:
			return o, fmt.Errorf("the sbatch option %s is not allowed: submit writes the script itself", given[0])
		case arrayOption:
			if err := o.readThrottle(arg.value, strings.Join(given, " ")); err != nil {
				return o, err
			}
			given = nil
			if arg.switches != "" {
				given = []string{"-" + arg.switches}
			}
		case clustersOption:
			clusters = arg.value
		case dependencyOption:
			o.dependency = arg.value
		}
		o.passedOn = append(o.passedOn, given...)
	}
	o.clusters = strings.Fields(strings.ReplaceAll(clusters, ",", " "))
	return o, nil
}

func (o *Options) readThrottle(value, given string) error {
	digits, isThrottle := strings.CutPrefix(value, "%")
	throttle, err := strconv.Atoi(digits)
	if !isThrottle || err != nil || throttle < 1 {
		return fmt.Errorf("the sbatch option %s is not allowed: submit chooses the array's tasks itself; "+
			"to run at most 20 at once, give it -throttle 20", given)
	}
	if o.throttle != 0 && o.throttle != throttle {
		return fmt.Errorf("the sbatch option %s disagrees with the throttle %d; give one of them", given, o.throttle)
	}
	o.throttle = throttle
	return nil
}

// mayUse reports whether the options let a job go to a cluster.
func (o Options) mayUse(cluster string) bool {
	if cluster == defaultCluster {
		return len(o.clusters) == 0
	}
	return slices.Contains(o.clusters, cluster) || slices.Contains(o.clusters, "all")
}

// argument is an option as it was written. Any word that is no known option has the zero option.
type argument struct {
	option   option
	value    string
	switches string // the letters before its own, as the H of -HMname
	words    int
}

func nextArgument(words []string) argument {
	word := words[0]
	arg := argument{words: 1}
	var hasValue bool
	var matches func(option) bool
	switch {
	case strings.HasPrefix(word, "--"):
		var name string
		name, arg.value, hasValue = strings.Cut(word, "=")
		matches = func(o option) bool { return strings.HasPrefix(name, o.shortest) && strings.HasPrefix(o.long, name) }
	case strings.HasPrefix(word, "-"):
		rest := strings.TrimLeft(word[1:], switches)
		if rest == "" {
			return arg
		}
		arg.switches = strings.TrimSuffix(word[1:], rest)
		arg.value = rest[1:]
		hasValue = arg.value != ""
		matches = func(o option) bool { return o.letter != 0 && o.letter == rest[0] }
	default:
		return arg
	}
	index := slices.IndexFunc(knownOptions, matches)
	if index < 0 {
		return arg
	}
	arg.option = knownOptions[index]
	if !hasValue && len(words) > 1 {
		arg.value = words[1]
		arg.words++
	}
	return arg
}
