package task

import "github.com/proseqec/proseqec/qec/internal/protocol"

// Mean is one cycle's channel averaged over the noise, with its doubts.
type Mean struct {
	protocol.Channel
	Warnings []string
}
