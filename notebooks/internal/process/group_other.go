//go:build !unix

package process

import (
	"os"
	"syscall"
)

// Without process groups the launcher still has to compile, to tell the user what to do instead.

func ownGroup() *syscall.SysProcAttr { return nil }

func endGroup(leader *os.Process) error { return leader.Kill() }
