package launch

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"sync"
	"syscall"

	"github.com/spillover-engine/spillover/supervision"
)

// mostLogBytes is how much of the end of a process's log is kept.
const mostLogBytes = 64 << 10

// A Process is a run of spillover serve or spillover node.
type Process struct {
	// URL is that of its routes, and Nodes where nodes join it, if it is a plant.
	URL, Nodes string

	cmd    *exec.Cmd
	exited chan struct{}

	mu  sync.Mutex
	log []byte
}

// Start runs a program, gives it the input, and returns once it is serving.
// Its standard input stays open for as long as this process lives.
func Start(program string, input []byte, args ...string) (*Process, error) {
	p := &Process{cmd: exec.Command(program, args...), exited: make(chan struct{})}
	p.cmd.Stderr = (*logOf)(p)
	stdin, err := p.cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	stdout, err := p.cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := p.cmd.Start(); err != nil {
		return nil, err
	}
	_, _ = stdin.Write(input) // A process that has ended shows below.
	for lines := bufio.NewScanner(stdout); p.URL == "" && lines.Scan(); {
		if address, ok := strings.CutPrefix(lines.Text(), "Nodes join at "); ok {
			p.Nodes = address
		} else if url, ok := strings.CutPrefix(lines.Text(), "Serving on "); ok {
			p.URL = url
		}
	}
	go func() {
		defer close(p.exited)
		_, _ = io.Copy(io.Discard, stdout)
		_ = p.cmd.Wait() // Wait tells the exit code.
	}()
	if p.URL == "" {
		return nil, fmt.Errorf("it ended with code %d: %s", p.Wait(), p.Log())
	}
	return p, nil
}

// Supervised is the other side of [Start]: it reads the restart policy from a
// node's input, and returns a context that ends with that input.
func Supervised(ctx context.Context, input io.Reader, policy *supervision.Policy) (context.Context, error) {
	if err := json.NewDecoder(input).Decode(policy); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(ctx)
	go func() {
		defer cancel()
		_, _ = io.Copy(io.Discard, input)
	}()
	return ctx, nil
}

// Wait returns the exit code, once there is one.
func (p *Process) Wait() int {
	<-p.exited
	return p.cmd.ProcessState.ExitCode()
}

// Kill ends the process with no warning, as kill -9 does.
func (p *Process) Kill() {
	_ = p.cmd.Process.Kill() // It may have ended already.
	<-p.exited
}

// Terminate sends SIGTERM, and waits for the process to end in good order.
func (p *Process) Terminate() error {
	if err := p.cmd.Process.Signal(syscall.SIGTERM); err != nil {
		return err
	}
	if code := p.Wait(); code != 0 {
		return fmt.Errorf("it ended with code %d: %s", code, p.Log())
	}
	return nil
}

// Log returns the end of what the process wrote to standard error.
func (p *Process) Log() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return string(bytes.TrimSpace(p.log))
}

type logOf Process

func (l *logOf) Write(data []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.log = append(l.log, data...)
	l.log = l.log[max(len(l.log)-mostLogBytes, 0):]
	return len(data), nil
}
