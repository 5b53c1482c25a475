package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/internal/service/api"
	"github.com/spillover-engine/spillover/internal/version"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/metrics"
)

type serveFlags struct {
	problem  problemFlags
	strategy strategyFlags
	log      logFlags
	nodes    nodePlantFlags
	faults   faultFlags
	calm     serveCalmFlags
	history  int
	access   api.Access
	state    string
	maxBody  int64
}

func newServeCommand() *cobra.Command {
	f := &serveFlags{strategy: strategyFlags{Options: actors.Options{Strategy: actors.Refined}}}
	cmd := &cobra.Command{
		Use:   "serve [PROBLEM]",
		Short: "Keep the agents alive, and take changes over HTTP",
		Long: `Serve keeps a plant's agents alive and replans as changes arrive. It has a live page
at /, an API under /api/v1 and Prometheus metrics at /metrics.

With --state, every change is on disk before it is answered. A plan found there
takes the place of PROBLEM, which may then be left out.`,
		Example: `  spillover serve plant.json --state plant-state
  spillover serve plant.json --listen :9464 --token-file token --tls-cert cert.pem --tls-key key.pem`,
		Args: cobra.MaximumNArgs(1),
		RunE: f.run,
	}
	f.add(cmd)
	return cmd
}

func (f *serveFlags) add(cmd *cobra.Command) {
	f.strategy.add(cmd)
	f.problem.add(cmd)
	f.log.add(cmd)
	f.nodes.add(cmd)
	f.faults.add(cmd)
	f.calm.add(cmd)
	flags := cmd.Flags()
	flags.IntVar(&f.history, "history", service.DefaultHistory, "keep this `number` of revisions")
	flags.StringVar(&f.state, "state", "", "keep the problem and the plan in this `folder`, and resume from it")
	flags.StringVar(&f.access.Listen, "listen", "127.0.0.1:9464", "`address` to listen on; any but loopback needs a token")
	flags.StringVar(&f.access.TokenFile, "token-file", "", "ask for the bearer token in this `file` (default: $"+api.TokenVariable+")")
	flags.StringVar(&f.access.CertFile, "tls-cert", "", "serve HTTPS with the certificate in this PEM `file`")
	flags.StringVar(&f.access.KeyFile, "tls-key", "", "PEM `file` with the certificate's key")
	flags.StringSliceVar(&f.access.Hosts, "allow-host", nil, "further host `names` by which clients reach the server")
	flags.Int64Var(&f.maxBody, "max-body", api.DefaultMaxBody, "largest request body, in `bytes`")
}

func (f *serveFlags) validate() (*api.Endpoint, error) {
	if f.maxBody < 1 || f.maxBody > lotsize.MaxFileBytes {
		return nil, badUsage("--max-body %d: give from 1 to %d bytes", f.maxBody, lotsize.MaxFileBytes)
	}
	if f.history < 1 {
		return nil, badUsage("--history %d: keep at least 1, the current revision", f.history)
	}
	endpoint, err := f.access.Check()
	if err != nil {
		return nil, badUsage("%w", err)
	}
	return endpoint, f.strategy.validate()
}

func (f *serveFlags) run(cmd *cobra.Command, _ []string) error {
	endpoint, err := f.validate()
	if err != nil {
		return err
	}
	opts := service.Options{
		Engine: f.strategy.Options, State: &service.State{}, Log: f.log.logger(cmd), AllowFaults: f.faults.allowed, History: f.history,
		Metrics: metrics.New(metrics.Options{Version: version.String(), Routes: api.Routes(), FaultKinds: faultKinds()}),
	}
	if f.state != "" {
		if opts.State, err = service.OpenState(f.state); err != nil {
			return err
		}
		// Every save was synced, so a failure to close loses nothing.
		defer opts.State.Close()
	}
	if stored := opts.State.Snapshot; stored != nil && !cmd.Flags().Changed("strategy") {
		opts.Engine.Strategy = actors.Strategy(stored.Plan.Strategy)
	}
	problem, nodes, err := f.admitNodes(cmd, &opts)
	if err != nil {
		return err
	}
	if nodes != nil {
		defer nodes.Close()
	}
	if problem, err = f.settleProblem(cmd, problem, &opts); err != nil {
		return err
	}
	if err := vet(problem, cmd.Flags().Arg(0), &opts); err != nil {
		return err
	}
	if opts.Calm, err = f.calm.settle(cmd, problem, opts.State); err != nil {
		return err
	}
	listener, url, err := endpoint.Listen(opts.Log)
	if err != nil {
		return err
	}
	defer listener.Close()
	plant, err := service.Start(problem, opts)
	if err != nil {
		return err
	}
	fmt.Fprintln(cmd.OutOrStdout(), "Serving on", url)
	return api.Serve(cmd.Context(), listener, plant, api.Options{Token: endpoint.Token, Hosts: endpoint.Hosts, MaxBody: f.maxBody, Log: opts.Log})
}

// settleProblem returns the problem to start from, and reads it unless that has been done.
func (f *serveFlags) settleProblem(cmd *cobra.Command, problem *lotsize.Problem, opts *service.Options) (_ *lotsize.Problem, err error) {
	path := cmd.Flags().Arg(0)
	if f.faults.experiment != "" {
		problem, err = f.loop(cmd, opts)
	} else if problem == nil && path != "" {
		problem, err = f.problem.loadFor(cmd, path, opts.Engine.Strategy, func(p *lotsize.Problem) bool { return opts.State.Snapshot != nil && opts.State.StemsFrom(p) })
	}
	switch {
	case err != nil:
		return nil, err
	case opts.State.Snapshot == nil && problem == nil:
		return nil, badUsage("missing PROBLEM: it may be left out only when --state holds a plan")
	case problem != nil && opts.Partner == nil && !opts.State.StemsFrom(problem):
		opts.Log.Warn("PROBLEM is not the one that the state began with, and the stored problem stays in use. "+
			"To replace it, and with it every change made since, PUT the JSON from `spillover convert PROBLEM -o problem.json` to /api/v1/problem",
			"file", path, "state", f.state)
	}
	return problem, nil
}

// vet refuses a problem that the strategy cannot plan, and warns of rules that cannot be met.
func vet(problem *lotsize.Problem, path string, opts *service.Options) error {
	if stored := opts.State.Snapshot; stored != nil {
		problem, path = stored.Plan.Problem, "the stored problem"
	}
	for _, warning := range report.Obstacles(problem) {
		opts.Log.Warn(warning)
	}
	return inFile(path, opts.Engine.Strategy.Check(problem))
}
