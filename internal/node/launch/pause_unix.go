//go:build unix

package launch

import "syscall"

// Pause freezes the process until the function that it returns is called.
func (p *Process) Pause() (resume func() error, err error) {
	return func() error { return p.cmd.Process.Signal(syscall.SIGCONT) }, p.cmd.Process.Signal(syscall.SIGSTOP)
}
