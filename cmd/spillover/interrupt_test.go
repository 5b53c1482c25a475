//go:build unix

package main

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"
)

// A process is a spillover whose standard error a test can wait on.
type process struct {
	*exec.Cmd
	t      *testing.T
	stderr *bufio.Scanner
}

func spawn(t *testing.T, folder string, args ...string) process {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, "spillover", args...)
	cmd.Dir = folder
	stderr, err := cmd.StderrPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	return process{cmd, t, bufio.NewScanner(stderr)}
}

// await returns the next line of standard error that holds the text.
func (p process) await(text string) string {
	p.t.Helper()
	var seen []string
	for p.stderr.Scan() {
		if seen = append(seen, p.stderr.Text()); strings.Contains(p.stderr.Text(), text) {
			return p.stderr.Text()
		}
	}
	p.t.Fatalf("%v ended without saying %q: %q", p.Args, text, seen)
	return ""
}

func (p process) signal(signal os.Signal) {
	p.t.Helper()
	if err := p.Process.Signal(signal); err != nil {
		p.t.Fatal(err)
	}
}

func (p process) exits(want int) {
	p.t.Helper()
	var said []string
	for p.stderr.Scan() {
		said = append(said, p.stderr.Text())
	}
	if err := p.Wait(); p.ProcessState.ExitCode() != want {
		p.t.Fatalf("%v: %v, want exit code %d: %q", p.Args, err, want, said)
	}
}

func TestASignalSavesTheBestPlanSoFar(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			spawn(t, folder, "generate", "--items", "120", "-o", "plant.json").exits(0)
			run := spawn(t, folder, "plan", "plant.json", "--steps", "1000000000", "-o", "plan.json", "--metrics-addr", "0")
			url := strings.TrimPrefix(run.await("metrics at http://127.0.0.1:"), "metrics at ")
			run.await(", cost ")
			expectMetrics(t, url)
			// The port is taken, which another run finds out before it plans.
			spawn(t, folder, "plan", "plant.json", "--metrics-addr", strings.Split(url, "/")[2]).exits(exitUnfinished)

			run.signal(signal)
			run.await("the best plan so far was written to plan.json")
			run.exits(exitInterrupted)
			spawn(t, folder, "check", "plant.json", "plan.json").exits(0)
		})
	}
}

func expectMetrics(t *testing.T, url string) {
	t.Helper()
	response, err := http.Get(url)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if page, err := io.ReadAll(response.Body); !strings.Contains(string(page), "\nspillover_plan_total_cost ") {
		t.Errorf("the metrics lack the plan's cost (%v):\n%s", err, page)
	}
}

func TestASecondCtrlCEndsAtOnce(t *testing.T) {
	folder := t.TempDir()
	if err := syscall.Mkfifo(folder+"/plant.json", 0o600); err != nil {
		t.Fatal(err)
	}
	// Opening a pipe waits for its reader, which then waits for ever for data.
	run := spawn(t, folder, "plan", "plant.json")
	pipe, err := os.OpenFile(folder+"/plant.json", os.O_WRONLY, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer pipe.Close()
	run.signal(os.Interrupt)
	run.await("press Ctrl-C again")
	run.signal(os.Interrupt)
	run.exits(exitInterrupted)
}
