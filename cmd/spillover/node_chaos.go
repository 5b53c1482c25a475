package main

import "github.com/spillover-engine/spillover/internal/node/launch"

func init() { launchNodes = launch.Cluster }
