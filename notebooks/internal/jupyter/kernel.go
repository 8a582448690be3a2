package jupyter

import (
	_ "embed" // for the script
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/janpfeifer/gonb/gonbui/protocol"
)

// kernelName is that of a stock GoNB, so that the notebooks also open in a user's own Jupyter.
const kernelName = "gonb"

//go:embed go.sh
var goScript []byte

// A kernelSpec is the file kernel.json, which tells Jupyter how to start a kernel.
type kernelSpec struct {
	Argv          []string          `json:"argv"`
	DisplayName   string            `json:"display_name"`
	Language      string            `json:"language"`
	InterruptMode string            `json:"interrupt_mode"`
	Env           map[string]string `json:"env"`
	Metadata      kernelMetadata    `json:"metadata"`
}

type kernelMetadata struct {
	Ours bool `json:"proseqec"`
}

// writeKernel completes the spec of a kernel whose cells import the library, and writes it into dir
// with the stand-in for go. The program takes the arguments of gonb.
func writeKernel(dir, program, library string, spec kernelSpec) error {
	if strings.Contains(library, ",") {
		return fmt.Errorf("the Go kernel cannot use a path with a comma; move %s", library)
	}
	spec.Argv = []string{program, "--kernel", "{connection_file}", "--go_work=" + library, "--raw_error"}
	spec.Language, spec.InterruptMode, spec.Metadata.Ours = "go", "message", true
	spec.Env["PROSEQEC_LIBRARY"] = library // for go.sh
	spec.Env["GOWORK"] = ""                // the kernel's own go.work, whatever the user has set
	// Inherited from an outer notebook, it would make a headless run look like a browser.
	spec.Env[protocol.GONB_JUPYTER_KERNEL_ID_ENV] = ""
	data, err := json.MarshalIndent(spec, "", " ")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile(filepath.Join(dir, "go"), goScript, 0o700),
		os.WriteFile(filepath.Join(dir, "kernel.json"), data, 0o600))
}
