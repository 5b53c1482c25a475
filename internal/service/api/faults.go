package api

import (
	"net/http"

	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/internal/service"
)

func (s *server) listFaults(w http.ResponseWriter, _ *http.Request) error { return s.tellFaults(w, 0) }

// tellFaults names the victims of all hits but so many of the first.
func (s *server) tellFaults(w http.ResponseWriter, skip int) error {
	faults, err := s.plant.Faults()
	if err != nil {
		return err
	}
	victims, hits := s.plant.Victims(skip)
	return writeJSON(w, http.StatusOK, struct {
		Faults      []fault.Fault    `json:"faults"`
		Victims     []service.Victim `json:"victims,omitempty"`
		MoreVictims int              `json:"more_victims,omitzero"`
	}{append([]fault.Fault{}, faults...), victims, hits - skip - len(victims)})
}

func (s *server) injectFaults(w http.ResponseWriter, r *http.Request) error {
	if !s.plant.FaultsAllowed() {
		return service.ErrNoFaults
	}
	if _, err := query(r); err != nil {
		return err
	}
	body, err := s.body(w, r)
	if err != nil {
		return err
	}
	faults, err := fault.Read(body, body.name)
	if err != nil {
		return err
	}
	_, before := s.plant.Victims(0)
	if err := s.plant.Inject(faults); err != nil {
		return err
	}
	return s.tellFaults(w, before)
}

func (s *server) clearFaults(w http.ResponseWriter, _ *http.Request) error {
	if err := s.plant.ClearFaults(); err != nil {
		return err
	}
	_, before := s.plant.Victims(0)
	return s.tellFaults(w, before)
}
