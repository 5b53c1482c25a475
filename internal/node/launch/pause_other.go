//go:build !unix

package launch

import "errors"

// Pause needs a signal that this system lacks.
func (p *Process) Pause() (resume func() error, err error) {
	return nil, errors.New("a process cannot be paused on this system: partition the node instead")
}
