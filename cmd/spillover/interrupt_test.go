//go:build unix

package main

import (
	"bufio"
	"context"
	"errors"
	"io"
	"net"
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
			awaitPlan(t, strings.TrimPrefix(run.await("metrics at http://127.0.0.1:"), "metrics at "))
			run.signal(signal)
			run.await("the best plan so far was written to plan.json")
			run.exits(exitInterrupted)
			spawn(t, folder, "check", "plant.json", "plan.json").exits(0)
		})
	}
}

// awaitPlan scrapes a run until it has published a plan.
func awaitPlan(t *testing.T, url string) {
	t.Helper()
	for range time.Tick(20 * time.Millisecond) {
		response, err := http.Get(url)
		if err != nil {
			t.Fatal(err)
		}
		page, err := io.ReadAll(response.Body)
		if err := errors.Join(err, response.Body.Close()); err != nil {
			t.Fatal(err)
		}
		if strings.Contains(string(page), "\nspillover_plan_total_cost ") {
			return
		}
	}
}

// interruptReading runs a command that reads the pipe "input", and presses
// Ctrl-C while it waits for data.
func interruptReading(t *testing.T, folder string, args ...string) (process, *os.File) {
	t.Helper()
	if err := syscall.Mkfifo(folder+"/input", 0o600); err != nil {
		t.Fatal(err)
	}
	run := spawn(t, folder, args...)
	// Opening a pipe waits for its reader.
	pipe, err := os.OpenFile(folder+"/input", os.O_WRONLY, 0)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = pipe.Close() })
	run.signal(os.Interrupt)
	run.await("press Ctrl-C again")
	return run, pipe
}

func TestASecondCtrlCEndsAtOnce(t *testing.T) {
	run, _ := interruptReading(t, t.TempDir(), "plan", "input")
	run.signal(os.Interrupt)
	run.exits(exitInterrupted)
}

func TestAnInterruptedReplanSavesAPlanOfTheChangedProblem(t *testing.T) {
	folder := t.TempDir()
	spawn(t, folder, "generate", "--items", "9", "-o", "plant.json").exits(0)
	spawn(t, folder, "plan", "plant.json", "--strategy", "standing", "-o", "plan.json").exits(0)
	run, pipe := interruptReading(t, folder, "replan", "plant.json", "plan.json", "input", "-o", "plan.json", "--problem-out", "cut.json")
	_, err := pipe.WriteString(`{"changes": [{"kind": "capacity", "period": 2, "set": 0}]}`)
	if err := errors.Join(err, pipe.Close()); err != nil {
		t.Fatal(err)
	}
	run.exits(exitInterrupted)
	spawn(t, folder, "check", "cut.json", "plan.json").exits(0)
}

func TestATakenMetricsPortEndsTheRun(t *testing.T) {
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	run := spawn(t, "../../examples/replanning", "plan", "plant.json", "--metrics-addr", taken.Addr().String())
	run.await("address already in use")
	run.exits(exitUnfinished)
}
