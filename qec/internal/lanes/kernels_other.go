//go:build !amd64 && !arm64

package lanes

func vectorKernels() []kernels { return nil }
