package api

import (
	"bytes"
	"testing"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/service"
)

func TestALostBuffersCapacityIsShownNowhere(t *testing.T) {
	stored := make(chan *service.Snapshot, 2)
	s := ready(t, service.Options{OnStored: func(now *service.Snapshot) { stored <- now }}, Options{})
	s.plant.Engine().Strike(protocol.BufferAt(2), actors.Loss)
	<-stored
	plan := (<-stored).Plan
	s.want(200, "GET /api/v1/status", "").mentions(t, `"status":"degraded"`, `{"label":"W3","capacity":0,"load":0}`, "Lost the buffer in period W3")
	s.want(200, "GET /metrics", "").mentions(t, "spillover_plant_capacity 1000\n")
	series := loadChart(plan, nil, false).Series
	equal(t, "drawn capacity", series[len(series)-1].Y, []float64{200, 200, 0, 200, 200, 200})
}

func TestAFaultNamesItsVictims(t *testing.T) {
	s := ready(t, service.Options{AllowFaults: true}, Options{})
	s.want(200, "POST /api/v1/changes", closeWeek)
	type told struct{ Victims []service.Victim }
	equal(t, "one victim", decoded[told](t, s.want(200, "POST /api/v1/faults", `faults: [{kind: crash, target: liquid, item: gear, period: 2}]`)).Victims,
		[]service.Victim{{Kind: "crash", Role: "liquid", Item: "gear", Period: 2, Label: "W3"}})
	half := s.want(200, "POST /api/v1/faults", `faults: [{kind: crash, target: buffer, fraction: 0.5}]`)
	equal(t, "named buffers", bytes.Count(half.body, []byte(`"role":"buffer","period"`)), 3)
	equal(t, "all victims", len(decoded[told](t, s.want(200, "GET /api/v1/faults", "")).Victims), 4)
}
