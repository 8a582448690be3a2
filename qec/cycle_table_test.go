package qec_test

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/proseqec/proseqec/qec"
)

// narrowerKernels has, for each architecture, the values of GODEBUG that turn off one more set of kernels each.
var narrowerKernels = map[string][]string{
	"amd64": {"cpu.avx512f=off", "cpu.avx512f=off,cpu.avx2=off"},
	"arm64": {"cpu.asimd=off"},
}

// cycleTimes is what BenchmarkSurfaceCycle prints with one set of kernels.
type cycleTimes struct {
	kernels string
	output  string
}

// timeCycles runs BenchmarkSurfaceCycle in a process of its own, since the kernels are chosen at start-up.
func timeCycles(b *testing.B, debug, pattern string, short bool) cycleTimes {
	command := exec.CommandContext(b.Context(), qec.Must(os.Executable()),
		"-test.run=^$", "-test.bench="+pattern, "-test.benchtime=1x", fmt.Sprint("-test.short=", short))
	command.Env = append(os.Environ(), "GODEBUG="+debug)
	output, err := command.CombinedOutput()
	kernels := regexp.MustCompile(`kernels: (\w+)`).FindSubmatch(output)
	if err != nil || kernels == nil {
		b.Fatalf("%v\n%s", err, output)
	}
	return cycleTimes{kernels: string(kernels[1]), output: string(output)}
}

func (c cycleTimes) metric(distance, cores int, unit string) float64 {
	line := regexp.MustCompile(fmt.Sprintf(`/d=%d/cores=%d\b.*\s(\S+) %s`, distance, cores, unit))
	return qec.Must(strconv.ParseFloat(line.FindStringSubmatch(c.output)[1], 64))
}

// BenchmarkCycleTable prints the first table of docs/performance.md, with a column for each set of kernels that this
// processor runs. A cell has the time of a cycle on one core, and its ratio to the direct sum.
func BenchmarkCycleTable(b *testing.B) {
	const oneCore, noCase = "SurfaceCycle//cores=1", "SurfaceCycle/none"
	columns := []cycleTimes{timeCycles(b, "", "SurfaceCycle", testing.Short())}
	for _, debug := range narrowerKernels[runtime.GOARCH] {
		kernels := timeCycles(b, debug, noCase, true).kernels
		if !slices.ContainsFunc(columns, func(c cycleTimes) bool { return c.kernels == kernels }) {
			columns = append(columns, timeCycles(b, debug, oneCore, testing.Short() || kernels == "go"))
		}
	}
	header := "| d | Engine |"
	for _, column := range columns {
		header += " " + column.kernels + " |"
	}
	fmt.Printf("\n%s Two cores are faster by |\n|%s\n", header, strings.Repeat("---|", len(columns)+3))
	for _, size := range surfaceSizes {
		d := size.distance
		row := fmt.Sprintf("| %d | %s |", d, estimate(correlated(named(fmt.Sprint("surface:", d)), 32)).Engine)
		for _, column := range columns {
			microseconds := column.metric(d, 1, "ns/cycle") / 1000
			row += fmt.Sprintf(" %.3g µs (%.3g) |", microseconds, column.metric(d, 1, "sums/cycle"))
		}
		fmt.Printf("%s %.2f |\n", row, columns[0].metric(d, 1, "ns/cycle")/columns[0].metric(d, 2, "ns/cycle"))
	}
}
