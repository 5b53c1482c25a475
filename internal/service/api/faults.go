package api

import (
	"net/http"

	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/internal/service"
)

func (s *server) listFaults(w http.ResponseWriter, _ *http.Request) error {
	faults, err := s.plant.Faults()
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, map[string][]fault.Fault{"faults": append([]fault.Fault{}, faults...)})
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
	if err := s.plant.Inject(faults); err != nil {
		return err
	}
	return s.listFaults(w, r)
}

func (s *server) clearFaults(w http.ResponseWriter, r *http.Request) error {
	if err := s.plant.ClearFaults(); err != nil {
		return err
	}
	return s.listFaults(w, r)
}
