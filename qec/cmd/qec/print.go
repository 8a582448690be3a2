package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"github.com/proseqec/proseqec/plotting"
)

// Standard output holds only what another program reads. All that is for people goes to standard error.

var tableWriters = map[string]func(io.Writer, dataframe.DataFrame) error{
	"csv":  plotting.WriteCSV,
	"json": plotting.WriteJSON,
}

// answer is a result, a ranking or a comparison.
type answer interface {
	DataFrame() dataframe.DataFrame
	Plot() *plotting.Figure
}

// present prints the table before it draws, so that a plot that fails loses no numbers.
func (c *command) present(a answer, warnings []string) error {
	c.warn(warnings)
	if err := c.printTable(a.DataFrame()); err != nil {
		return err
	}
	if c.file == "" {
		return nil
	}
	return onDisk(a.Plot().Save(c.file))
}

func (c *command) printTable(df dataframe.DataFrame) error {
	write := tableWriters[cmp.Or(c.format, "csv")]
	return onDisk(write(c.stdout, df))
}

func (c *command) warn(warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintln(c.stderr, "warning:", warning)
	}
}

// advise prints an answer's advice without the notes that end it, which are printed as warnings.
func (c *command) advise(a fmt.Stringer) {
	advice, _, _ := strings.Cut(a.String(), "\nNote: ")
	fmt.Fprintln(c.stderr, advice)
}
