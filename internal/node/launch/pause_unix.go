//go:build unix

package launch

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"syscall"
	"time"
)

// Pause freezes the process until the function that it returns is called.
func (p *Process) Pause() (resume func() error, err error) {
	err = p.cmd.Process.Signal(syscall.SIGSTOP)
	// On a busy machine the other threads go on until one of them has taken the signal.
	for end := time.Now().Add(time.Second); err == nil && runs(p.cmd.Process.Pid) && time.Now().Before(end); {
		time.Sleep(time.Millisecond)
	}
	return func() error { return p.cmd.Process.Signal(syscall.SIGCONT) }, err
}

var running = regexp.MustCompile(`(?m)^State:\s+[RSD]`)

// runs reports whether any thread of a process has yet to stop, where the system tells.
func runs(pid int) bool {
	threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/status", pid))
	return slices.ContainsFunc(threads, func(path string) bool {
		status, _ := os.ReadFile(filepath.Clean(path))
		return running.Match(status)
	})
}
