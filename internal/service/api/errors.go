package api

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"

	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// A refusal is an error as a client gets it.
type refusal struct {
	status  int
	Message string         `json:"error"`
	Code    string         `json:"code"`
	Faults  []source.Fault `json:"faults,omitempty"`
	Choices []choice       `json:"choices,omitempty"`
	input   *lotsize.InputError
}

func (r *refusal) Error() string { return r.Message }

func refuse(status int, code, format string, args ...any) *refusal {
	return &refusal{status: status, Code: code, Message: fmt.Sprintf(format, args...)}
}

func badRequest(format string, args ...any) *refusal {
	return refuse(http.StatusBadRequest, "bad_input", format, args...)
}

var (
	errNotReady = refuse(http.StatusServiceUnavailable, "not_ready", "the agents are still making the first plan")
	errNoRoute  = refuse(http.StatusNotFound, "not_found", "there is no such route; /api/v1/openapi.yaml lists them")
)

var plantErrors = []struct {
	error
	status int
	code   string
}{
	{service.ErrNoFaults, http.StatusForbidden, "faults_off"},
	{service.ErrRefused, http.StatusConflict, "refused"},
	{service.ErrStale, http.StatusPreconditionFailed, "stale"},
	{service.ErrKeyReused, http.StatusUnprocessableEntity, "key_reused"},
	{service.ErrBusy, http.StatusTooManyRequests, "busy"},
	{service.ErrUnavailable, http.StatusServiceUnavailable, "unavailable"},
	{service.ErrNotStored, http.StatusInsufficientStorage, "not_stored"},
}

func asRefusal(err error) *refusal {
	if r, ok := errors.AsType[*refusal](err); ok {
		return r
	}
	if errors.Is(err, service.ErrNoRevision) {
		return refuse(http.StatusNotFound, "not_found", "%v", err)
	}
	for _, known := range plantErrors {
		if errors.Is(err, known.error) {
			return refuse(known.status, known.code, "nothing was changed: %v", err)
		}
	}
	if input, ok := errors.AsType[*lotsize.InputError](err); ok {
		r := badRequest("%v", err)
		r.Faults, r.input = input.Faults, input
		return r
	}
	return refuse(http.StatusInternalServerError, "internal", "%v", err)
}

func (r *refusal) write(w http.ResponseWriter) {
	if r.status == http.StatusTooManyRequests || r.status == http.StatusServiceUnavailable {
		w.Header().Set("Retry-After", "1")
	}
	_ = writeJSON(w, r.status, r) // Text always encodes.
}

func writeJSON(w http.ResponseWriter, status int, value any) error {
	body, err := json.Marshal(value)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_, _ = w.Write(append(body, '\n'))
	return nil
}
