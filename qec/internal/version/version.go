// Package version says which build of this module is running.
package version

import (
	"runtime/debug"
	"sync"
)

const module = "github.com/proseqec/proseqec"

// unknown stands for a build that Go did not stamp, as under go run or from a replaced folder.
const unknown = "devel"

// Current returns the module's version, or else its commit, or else "devel".
var Current = sync.OnceValue(func() string {
	info, known := debug.ReadBuildInfo()
	if !known {
		return unknown
	}
	return of(info)
})

func of(info *debug.BuildInfo) string {
	if info.Main.Path == module {
		return tagOr(info.Main, commit(info.Settings))
	}
	// The commit in the settings is now that of the user's program, and says nothing of this module.
	for _, dependency := range info.Deps {
		if dependency.Path == module {
			return tagOr(*dependency, unknown)
		}
	}
	return unknown
}

func tagOr(m debug.Module, fallback string) string {
	if m.Replace != nil {
		m = *m.Replace
	}
	if m.Version == "" || m.Version == "(devel)" {
		return fallback
	}
	return m.Version
}

func commit(settings []debug.BuildSetting) string {
	revision, suffix := unknown, ""
	for _, setting := range settings {
		switch {
		case setting.Key == "vcs.revision":
			revision = setting.Value
		case setting.Key == "vcs.modified" && setting.Value == "true":
			suffix = "+dirty"
		}
	}
	return revision + suffix
}
