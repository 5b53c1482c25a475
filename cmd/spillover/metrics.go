package main

import (
	"errors"
	"io"
	"net"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/internal/files"
	"github.com/spillover-engine/spillover/internal/files/atomicfile"
	"github.com/spillover-engine/spillover/internal/version"
	"github.com/spillover-engine/spillover/metrics"
)

// metricsFlags expose the metrics of a run that ends.
type metricsFlags struct {
	addr, path string
	// historyPath is for experiments, since a simulated run cannot be scraped in its own time.
	historyPath string
	// collector is nil unless a flag asks for metrics.
	collector *metrics.Collector
}

func (f *metricsFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.addr, "metrics-addr", "", "serve Prometheus metrics on this `address` during the run; a bare port is on loopback")
	cmd.Flags().StringVar(&f.path, "metrics-file", "", "write the final metrics to this `file`, for node_exporter's textfile collector")
}

// validate refuses a device, which the rename of an atomic write would replace.
func (f *metricsFlags) validate() error {
	if info, err := os.Stat(f.path); atomicfile.IsStdout(f.path) || err == nil && !info.Mode().IsRegular() {
		return badUsage("--metrics-file %s: give a regular file", f.path)
	}
	return nil
}

func (f *metricsFlags) output() atomicfile.File {
	return atomicfile.File{Kind: "metrics", Path: f.path, Save: f.save}
}

// save goes by way of a scratch file, since the collector would replace a link and a file's mode.
func (f *metricsFlags) save(path string) error {
	folder, err := os.MkdirTemp("", "spillover-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	scratch := filepath.Join(folder, "metrics")
	if err := f.collector.WriteFile(scratch); err != nil {
		return err
	}
	return files.Write(path, func(w io.Writer) error {
		text, err := os.ReadFile(scratch)
		if err == nil {
			_, err = w.Write(text)
		}
		return err
	})
}

// start makes the collector and its server, if they are wanted.
func (f *metricsFlags) start(cmd *cobra.Command, faultKinds ...string) (stop func(), err error) {
	if f.addr != "" || f.path != "" || f.historyPath != "" {
		f.collector = metrics.New(metrics.Options{Version: version.String(), FaultKinds: faultKinds})
	}
	if f.addr == "" {
		return func() {}, nil
	}
	server, err := f.collector.Serve(f.addr)
	if _, malformed := errors.AsType[*net.AddrError](err); malformed {
		return nil, badUsage("--metrics-addr: %w", err)
	} else if err != nil {
		return nil, err
	}
	cmd.PrintErrln("metrics at", server.URL())
	return func() { _ = server.Close() }, nil
}
