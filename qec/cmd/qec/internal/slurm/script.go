package slurm

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

const (
	onlySearches = " -only searches"
	quoted       = `'(?:[^']|'\\'')*'`
)

// scriptPattern matches the scripts of this release and the first. Its groups are the flag for the
// searches, and the study.
var scriptPattern = regexp.MustCompile(`\nexec ` + quoted + ` run -save ` + quoted + `(` + onlySearches + `)?` +
	` -shard "\$SLURM_ARRAY_TASK_ID/\d+" (` + quoted + `)\n`)

func (a Array) script(program string, s step) string {
	const template = `#!/bin/sh
export GOMAXPROCS="${SLURM_CPUS_ON_NODE:-1}"
exec %s run -save %s%s -shard "$SLURM_ARRAY_TASK_ID/%d" %s
`
	only := ""
	if s == searching {
		only = onlySearches
	}
	return fmt.Sprintf(template, quote(program), quote(a.Dir), only, a.Shards, quote(a.Study))
}

// stepOf returns what a job's script does, and whether it works on this study in this folder.
func (a Array) stepOf(script string) (step, bool) {
	groups := scriptPattern.FindStringSubmatch(script)
	if groups == nil {
		return "", false
	}
	only, study := groups[1], unquote(groups[2])
	if filepath.Base(study) != filepath.Base(a.Study) || !sameFolder(filepath.Dir(study), filepath.Dir(a.Study)) {
		return "", false
	}
	if only != "" {
		return searching, true
	}
	return sampling, true
}

// sameFolder sees through links, and other spellings of a path.
func sameFolder(first, second string) bool {
	a, errA := os.Stat(first)
	b, errB := os.Stat(second)
	return errA == nil && errB == nil && os.SameFile(a, b)
}

func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

func unquote(word string) string { return strings.ReplaceAll(word[1:len(word)-1], `'\''`, "'") }
