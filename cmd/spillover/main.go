// Spillover plans the production of firms that share a factory, without a
// central solver. Run "spillover help" for its commands.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"
)

func main() {
	ctx := interruptible()
	os.Exit(execute(ctx, newRoot()))
}

// interruptible returns a context that the first Ctrl-C or SIGTERM cancels, so
// that a command can save its work. The second ends the process at once.
func interruptible() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		fmt.Fprintln(os.Stderr, "spillover: stopping; press Ctrl-C again to quit at once")
		cancel()
		<-signals
		os.Exit(exitInterrupted)
	}()
	return ctx
}
