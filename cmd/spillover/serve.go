package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/internal/service/api"
	"github.com/spillover-engine/spillover/internal/version"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/metrics"
)

func init() { register(newServeCommand) }

// A serveHook adds flags to serve. What it returns is called once the state is
// open, and before the plant starts.
type serveHook func(*cobra.Command) func(*serving) error

// serveHooks are the parts of serve that live in other files, which add to them from init.
var serveHooks []serveHook

// serving is a service that is being put together.
type serving struct {
	cmd   *cobra.Command
	flags *serveFlags
	// path is PROBLEM. Unless a hook has set problem, it is read from there.
	path    string
	problem *lotsize.Problem
	plant   service.Options
	web     api.Options
	// started are called once the plant is there, and cleanups as serve ends, last first.
	started  []func(*service.Plant) error
	cleanups []func()
}

type serveFlags struct {
	problem  problemFlags
	strategy strategyFlags
	log      serveLogFlags
	access   api.Access
	state    string
	maxBody  int64
}

func newServeCommand() *cobra.Command {
	f := &serveFlags{strategy: strategyFlags{strategy: string(actors.Refined)}}
	var hooks []func(*serving) error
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
		RunE: func(cmd *cobra.Command, args []string) error {
			s := &serving{cmd: cmd, flags: f}
			if len(args) > 0 {
				s.path = args[0]
			}
			return s.run(hooks)
		},
	}
	f.add(cmd)
	for _, hook := range serveHooks {
		hooks = append(hooks, hook(cmd))
	}
	return cmd
}

func (f *serveFlags) add(cmd *cobra.Command) {
	f.strategy.add(cmd)
	f.problem.add(cmd)
	f.log.add(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.state, "state", "", "keep the problem and the plan in this `folder`, and resume from it")
	flags.StringVar(&f.access.Listen, "listen", "127.0.0.1:9464", "`address` to listen on; any but loopback needs a token")
	flags.StringVar(&f.access.TokenFile, "token-file", "", "ask for the bearer token in this `file` (default: $"+api.TokenVariable+")")
	flags.StringVar(&f.access.CertFile, "tls-cert", "", "serve HTTPS with the certificate in this PEM `file`")
	flags.StringVar(&f.access.KeyFile, "tls-key", "", "PEM `file` with the certificate's key")
	flags.StringSliceVar(&f.access.Hosts, "allow-host", nil, "further host `names` by which clients reach the server")
	flags.Int64Var(&f.maxBody, "max-body", api.DefaultMaxBody, "largest request body, in `bytes`")
}

func (f *serveFlags) validate() (*api.Door, error) {
	if f.maxBody < 1 || f.maxBody > lotsize.MaxFileBytes {
		return nil, badUsage("--max-body %d: give from 1 to %d bytes", f.maxBody, lotsize.MaxFileBytes)
	}
	door, err := f.access.Check()
	if err != nil {
		return nil, badUsage("%w", err)
	}
	return door, f.strategy.validate()
}

func (s *serving) run(hooks []func(*serving) error) error {
	defer func() {
		for _, cleanup := range slices.Backward(s.cleanups) {
			cleanup()
		}
	}()
	door, err := s.flags.validate()
	if err != nil {
		return err
	}
	log := s.flags.log.logger(s.cmd)
	s.plant = service.Options{Engine: s.flags.strategy.options(), State: &service.State{}, Log: log}
	s.plant.Metrics = metrics.New(metrics.Options{Version: version.String(), Routes: api.Routes(), FaultKinds: servedFaultKinds()})
	s.web = api.Options{Token: door.Token, Hosts: door.Hosts, MaxBody: s.flags.maxBody, Log: log}
	if err := s.prepare(hooks); err != nil {
		return err
	}
	listener, url, err := door.Listen(log)
	if err != nil {
		return err
	}
	defer listener.Close()
	plant, err := service.Start(s.problem, s.plant)
	if err != nil {
		return err
	}
	for _, started := range s.started {
		if err := started(plant); err != nil {
			return errors.Join(err, plant.Close())
		}
	}
	fmt.Fprintln(s.cmd.OutOrStdout(), "Serving on", url)
	return api.Serve(s.cmd.Context(), listener, plant, s.web)
}

// prepare opens the state, lets the hooks have their say, and settles on a problem.
func (s *serving) prepare(hooks []func(*serving) error) (err error) {
	if s.flags.state != "" {
		if s.plant.State, err = service.OpenState(s.flags.state); err != nil {
			return err
		}
		// Every save was synced, so a failure to close loses nothing.
		s.cleanups = append(s.cleanups, func() { _ = s.plant.State.Close() })
	}
	stored := s.plant.State.Snapshot
	if stored != nil && !s.cmd.Flags().Changed("strategy") {
		s.plant.Engine.Strategy = actors.Strategy(stored.Plan.Strategy)
	}
	for _, hook := range hooks {
		if err := hook(s); err != nil {
			return err
		}
	}
	if s.problem == nil && s.path != "" {
		if s.problem, err = s.flags.problem.load(s.cmd, s.path); err != nil {
			return err
		}
	}
	switch {
	case stored == nil && s.problem == nil:
		return badUsage("missing PROBLEM: it may be left out only when --state holds a plan")
	case s.problem != nil && s.plant.Partner == nil && !s.plant.State.StemsFrom(s.problem):
		s.plant.Log.Warn("PROBLEM is not the one that the state began with, and the stored problem stays in use. "+
			"To replace it, and with it every change made since, PUT the JSON from `spillover convert PROBLEM -o problem.json` to /api/v1/problem",
			"file", s.path, "state", s.flags.state)
	}
	return nil
}
