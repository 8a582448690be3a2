package version

import (
	"runtime/debug"
	"testing"
)

func TestTheVersionIsThatOfThisModule(t *testing.T) {
	edited := []debug.BuildSetting{{Key: "vcs.revision", Value: "abc123"}, {Key: "vcs.modified", Value: "true"}}
	user := debug.Module{Path: "example.org/lab", Version: "v9.0.0"}
	replaced := &debug.Module{Path: module, Version: "v0.0.0", Replace: &debug.Module{Path: "../clone"}}
	for want, info := range map[string]debug.BuildInfo{
		"v1.2.0":       {Main: debug.Module{Path: module, Version: "v1.2.0"}, Settings: edited},
		"abc123+dirty": {Main: debug.Module{Path: module, Version: "(devel)"}, Settings: edited},
		"abc123":       {Main: debug.Module{Path: module}, Settings: edited[:1]},
		"v1.3.0":       {Main: user, Deps: []*debug.Module{{Path: module, Version: "v1.3.0"}}, Settings: edited},
		"devel":        {Main: user, Deps: []*debug.Module{replaced}, Settings: edited},
	} {
		if got := of(&info); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
