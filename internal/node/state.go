package node

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/spillover-engine/spillover/internal/node/core"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/internal/service/store"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// stateVersion is that of a firm's records. testdata holds a folder of each version.
const stateVersion = 1

// A plant's state has records of these names too, so neither takes the other's folder for an empty one.
const (
	headRecord    = "head"
	problemRecord = "problem"
	// sealsRecord has the seals of each version, and "earlier-N" the versions before the last.
	sealsRecord = "seals"
)

// A State keeps the changes that a firm has acknowledged.
type State struct {
	firm  string
	store *store.Store
	// versions are as last saved, and nil if the firm's items were never changed.
	versions []core.Version
}

func head(firm string) []byte { return []byte("firm " + firm) }

// OpenState takes a firm's state folder for this process. Close releases it.
func OpenState(dir, firm string) (*State, error) {
	folder, records, err := store.Open(dir, stateVersion)
	if err != nil {
		return nil, err
	}
	s := &State{firm: firm, store: folder}
	switch {
	case len(records) == 0:
	case !bytes.Equal(records[headRecord], head(firm)):
		err = source.Errorf(source.Place{}, "state folder %s belongs to a plant or another firm, and not to %s", dir, firm)
	default:
		if s.versions, err = readVersions(records); err != nil {
			err = fmt.Errorf("state folder %s: %w: %s", dir, store.ErrDamaged, err.Error())
		}
	}
	if err != nil {
		return nil, errors.Join(err, folder.Close())
	}
	return s, nil
}

// Close releases the folder.
func (s *State) Close() error { return s.store.Close() }

func recordOf(version, versions int) string {
	if version == versions-1 {
		return problemRecord
	}
	return fmt.Sprint("earlier-", version)
}

func readVersions(records store.Records) ([]core.Version, error) {
	// A folder without seals has one version, whose seals can be worked out.
	seals := [][]uint64{nil}
	if data := records[sealsRecord]; data != nil {
		if err := json.Unmarshal(data, &seals); err != nil || len(seals) == 0 {
			return nil, errors.New("its seals cannot be read")
		}
	}
	versions := make([]core.Version, len(seals))
	for i := range versions {
		problem, err := lotsize.ReadProblem(bytes.NewReader(records[recordOf(i, len(seals))]), "problem.json")
		if err != nil {
			return nil, err
		}
		if versions[i] = (core.Version{Problem: problem, Seals: seals[i]}); seals[i] != nil && len(seals[i]) != len(problem.Items) {
			return nil, errors.New("its seals do not match its items")
		}
	}
	return versions, nil
}

func (s *State) save(versions []core.Version) error {
	records, seals := store.Records{headRecord: head(s.firm)}, [][]uint64{}
	var err error
	for i, v := range versions {
		var text bytes.Buffer
		err = errors.Join(err, lotsize.WriteProblem(&text, v.Problem))
		records[recordOf(i, len(versions))], seals = text.Bytes(), append(seals, v.Seals)
	}
	if err == nil {
		// Whole numbers always encode.
		records[sealsRecord], _ = json.Marshal(seals)
		err = s.store.Save(records)
	}
	if err != nil {
		return fmt.Errorf("%w: %w", service.ErrNotStored, err)
	}
	return nil
}
