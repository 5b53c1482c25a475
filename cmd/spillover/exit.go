package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spillover-engine/spillover/lotsize"
)

// The exit codes that scripts rely on.
const (
	exitCheckFailed = 1
	exitBadInput    = 2
	exitUnfinished  = 3
	exitInterrupted = 130
)

// An exitError is an error that chooses its exit code.
type exitError struct {
	error
	code int
}

func (e exitError) Unwrap() error { return e.error }

// checkFailed reports a check, an invariant or an expectation that failed.
func checkFailed(format string, args ...any) error {
	return exitError{fmt.Errorf(format, args...), exitCheckFailed}
}

// badUsage reports flags or arguments that cannot work.
func badUsage(format string, args ...any) error {
	return exitError{fmt.Errorf(format, args...), exitBadInput}
}

// interrupted reports a run that a signal cut short.
func interrupted(format string, args ...any) error {
	return exitError{fmt.Errorf("interrupted: "+format, args...), exitInterrupted}
}

func exitCode(err error) int {
	if chosen, ok := errors.AsType[exitError](err); ok {
		return chosen.code
	}
	if _, ok := errors.AsType[*lotsize.InputError](err); ok {
		return exitBadInput
	}
	if errors.Is(err, context.Canceled) {
		return exitInterrupted
	}
	return exitUnfinished
}
