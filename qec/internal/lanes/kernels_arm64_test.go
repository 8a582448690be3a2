package lanes

import "testing"

// Without this, the other tests would pass by comparing plain Go with itself.
func TestNEONIsActive(t *testing.T) {
	if Kernels() != "neon" {
		t.Errorf("the active kernels are %s; does GODEBUG turn cpu.asimd off?", Kernels())
	}
}
